import { item, setItem } from "../dense/small";
import { Arena } from "../memory/arena";
import { NONE } from "../memory/integers";
import { Floats, Ints, Ptr } from "../memory/pointer";
import { RISING } from "./combination";
import { facetNormal } from "./facets";
import { LevelSetCutter, LevelSets } from "./level-sets";
import { NEGATIVE, Polytope, POSITIVE } from "./polytope";
import { Simplex } from "./simplex";
import { Triangulation } from "./triangulation";

const normal = memory.data(24, 8);

/** Cuts with level sets that are linear on the simplices between their nodes. */
@final
export class LinearCutter extends LevelSetCutter {
  private triangulation: Triangulation;
  private simplex: Simplex;
  /** The four corner values of each level set, and how near to zero they count as zero. */
  private functions: Floats;
  private tolerances: Floats;

  private cell: i32;
  private states: Ints;
  /** The level set whose zero set is being split, or `NONE` for a cell or facet. */
  private target: i32;
  /** A corner ahead of the plane of what is being split, or `NONE` for a cell. */
  private ahead: i32;
  private liesOnFacet: bool;
  private cellFacet: i32;

  static create(arena: Arena, levelSets: LevelSets): LinearCutter {
    const cutter = arena.create<LinearCutter>();
    cutter.prepare(arena, levelSets.map.mesh);
    cutter.levelSets = levelSets;
    cutter.triangulation = Triangulation.of(arena, levelSets.lattice);
    cutter.simplex = Simplex.create(arena, cutter.mesh.dimension);
    cutter.functions = arena.floats(4 * levelSets.count).clear();
    cutter.tolerances = arena.floats(levelSets.count).clear();
    return cutter;
  }

  bounds(cell: i32): Ptr<Floats> {
    this.levelSets.load(cell);
    return this.levelSets.local;
  }

  cutCell(cell: i32): void {
    this.enter(cell);
    for (let s = 0; s < this.triangulation.count; s++) {
      this.loadSimplex(s);
      this.split(this.simplex.whole(this.work), 0);
    }
  }

  cutFacet(cell: i32, facet: i32): void {
    this.enter(cell);
    facetNormal(this.mesh.shape, facet, normal);
    for (let s = 0; s < this.triangulation.count; s++) {
      for (let corner = 0; corner <= this.simplex.dimension; corner++) {
        if (this.triangulation.cellFacet(s, corner) != facet) continue;
        this.loadSimplex(s);
        this.ahead = corner;
        this.split(this.simplex.facet(this.work, corner), 0);
      }
    }
  }

  cutSurface(cell: i32, states: Ints): void {
    this.enter(cell);
    this.states = states;
    const signs = this.levelSets.combination.signs;
    for (let s = 0; s < this.triangulation.count; s++) {
      this.loadSimplex(s);
      for (let k = 0; k < signs.length; k++) if (signs[k] == 0) this.cutZeroSet(s, k);
    }
  }

  private cutZeroSet(s: i32, k: i32): void {
    const simplex = this.simplex;
    const f = this.functions.at(4 * k);
    let zeros = 0;
    this.ahead = 0;
    for (let corner = 0; corner <= simplex.dimension; corner++) {
      zeros += i32(abs(item(f, corner)) <= this.tolerances[k]);
      if (abs(item(f, corner)) > abs(item(f, this.ahead))) this.ahead = corner;
    }
    this.target = k;
    this.liesOnFacet = zeros == simplex.dimension;
    this.cellFacet = this.liesOnFacet ? this.triangulation.cellFacet(s, this.ahead) : NONE;
    const whole = simplex.whole(this.work);
    if (this.liesOnFacet) this.split(simplex.facet(this.work, this.ahead), 0);
    else if (whole.signs(f, this.tolerances[k]) == (NEGATIVE | POSITIVE)) {
      this.split(whole.section(f, this.tolerances[k]), 0);
    }
  }

  /** Splits by the level sets from k on, until each part has all the signs that matter. */
  private split(polytope: Polytope, k: i32): void {
    const combination = this.levelSets.combination;
    const signs = combination.signs;
    if (combination.sign(-1) != 0 && combination.sign(1) != 0) return this.add(polytope);
    while (signs[k] != 0) k++;
    const f = this.functions.at(4 * k);
    const tolerance = this.tolerances[k];
    const found = k == this.target ? 0 : polytope.signs(f, tolerance);
    if (found == (NEGATIVE | POSITIVE)) {
      for (let sign = -1; sign <= 1; sign += 2) {
        signs[k] = sign;
        this.split(polytope.clip(f, tolerance, sign), k + 1);
      }
    } else {
      signs[k] = found == 0 ? this.signOfZero(k) : found == NEGATIVE ? -1 : 1;
      // Of level sets that share a part of their zero sets, the first adds that part.
      if (abs(signs[k]) != RISING || k >= this.target) this.split(polytope, k + 1);
    }
    signs[k] = 0;
  }

  private signOfZero(k: i32): i32 {
    const ahead = this.ahead == NONE ? 0 : this.functions[4 * k + this.ahead];
    return abs(ahead) <= this.tolerances[k] ? 1 : ahead > 0 ? RISING : -RISING;
  }

  private add(polytope: Polytope): void {
    const combination = this.levelSets.combination;
    if (this.target == NONE) {
      const pieces = combination.signHere() < 0 ? this.inside : this.outside;
      return this.simplex.addPieces(polytope, pieces, this.cell, this.ahead == NONE ? 0 : normal);
    }
    const signAhead = combination.sign(1);
    // If an earlier level set has settled the signs, the two sides agree.
    if (signAhead == combination.sign(-1) || (this.liesOnFacet && signAhead > 0)) return;
    if (!this.leadsOutside(this.cell, this.cellFacet, this.states)) return;
    const f = this.functions.at(4 * this.target);
    this.simplex.unitGradient(f, signAhead * Math.sign(item(f, this.ahead)), normal);
    this.simplex.addPieces(polytope, this.surface, this.cell, normal);
  }

  private enter(cell: i32): void {
    const levelSets = this.levelSets;
    const numbers = this.triangulation.numbers;
    this.load(cell);
    this.cell = cell;
    this.target = NONE;
    this.ahead = NONE;
    numbers.copyRange(0, levelSets.nodes, cell * numbers.length, numbers.length);
    this.triangulation.update();
    // One level set needs no tolerance. Two may share a plane up to rounding.
    if (levelSets.count == 1) return;
    for (let k = 0; k < levelSets.count; k++) this.tolerances[k] = levelSets.noise(cell, k);
  }

  private loadSimplex(s: i32): void {
    const levelSets = this.levelSets;
    for (let corner = 0; corner <= this.simplex.dimension; corner++) {
      const node = this.triangulation.node(s, corner);
      levelSets.lattice.position(node, this.simplex.corner(corner));
      for (let k = 0; k < levelSets.count; k++) {
        setItem(this.functions.at(4 * k), corner, levelSets.local[k][node]);
      }
    }
  }
}
