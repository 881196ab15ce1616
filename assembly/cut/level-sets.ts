import { largest3 } from "../dense/vector3";
import { Arena, closeScope, openScope } from "../memory/arena";
import { NONE } from "../memory/integers";
import { createList } from "../memory/list";
import { Floats, Ints, Ptr } from "../memory/pointer";
import { CellMap } from "../mesh/cell-map";
import { Lattice } from "../mesh/lattice";
import { Mesh } from "../mesh/mesh";
import { Combination } from "./combination";
import { Cutter, INSIDE, OUTSIDE, UNSURE } from "./cutter";

/** Values above this share of their cell's largest are never taken for rounding error. */
const SURELY_NOT_ZERO = 1e-5;

/** Level sets as continuous piecewise polynomials, one cell at a time. */
@final
export class LevelSets {
  lattice: Lattice;
  combination: Combination;
  map: CellMap;
  nodes: Ints;
  /** The values of each level set at the nodes of the cell that is loaded. */
  local: Ptr<Floats>;
  /** All values of the first level set, then those of the second, and so on. */
  private values: Floats;

  static of(
    arena: Arena,
    mesh: Mesh,
    degree: i32,
    nodes: Ints,
    values: Floats,
    count: i32,
    program: Ints,
  ): LevelSets {
    const self = arena.create<LevelSets>();
    self.lattice = Lattice.of(arena, mesh.shape, degree);
    self.combination = Combination.of(arena, program, count);
    self.map = CellMap.create(arena, mesh);
    self.nodes = nodes;
    self.values = values;
    self.local = arena.vectors(count, self.lattice.size);
    return self;
  }

  get count(): i32 {
    return this.local.length;
  }

  load(cell: i32): void {
    for (let k = 0; k < this.count; k++) {
      const local = this.local[k];
      const first = k * (this.values.length / this.count);
      for (let i = 0, n = local.length; i < n; i++) {
        local[i] = this.values[first + this.nodes[cell * n + i]];
      }
    }
  }

  /** The error that rounded coordinates cause in level set k, on the cell that is loaded. */
  noise(cell: i32, k: i32): f64 {
    const map = this.map;
    map.load(cell);
    const local = this.local[k];
    let rise = 0.0;
    for (let i = 1; i < local.length; i++) rise = max(rise, abs(local[i] - local[0]));
    return min(SURELY_NOT_ZERO, 8 * f64.EPSILON * (1 + largest3(map.origin) / map.extent())) * rise;
  }

  /** Makes zeros of the values that differ from zero by rounding alone. */
  snapToZero(): void {
    const scope = openScope();
    const zeros = createList<i32>(scope);
    const kept = scope.array<bool>(this.values.length).clear();
    const n = this.lattice.size;
    for (let cell = 0; cell < this.map.mesh.count; cell++) {
      this.load(cell);
      for (let k = 0; k < this.count; k++) {
        if (!hasSmallValue(this.local[k])) continue;
        const noise = this.noise(cell, k);
        const isSliver = this.isSliverAtWall(cell, this.local[k], noise);
        for (let i = 0; i < n; i++) {
          if (abs(this.local[k][i]) > noise) continue;
          const at = k * (this.values.length / this.count) + this.nodes[cell * n + i];
          if (isSliver) kept[at] = true;
          else zeros.push(at);
        }
      }
    }
    for (let z = 0; z < zeros.length; z++) if (!kept[zeros[z]]) this.values[zeros[z]] = 0;
    closeScope(scope);
  }

  /** Such a sliver would vanish with its interface, since no cell beyond can take that over. */
  private isSliverAtWall(cell: i32, local: Floats, noise: f64): bool {
    const mesh = this.map.mesh;
    for (let f = 0; f < mesh.shape.facets; f++) {
      let fits = true;
      for (let i = 0; fits && i < local.length; i++) {
        fits = this.lattice.depth(i, f) == 0 ? local[i] < 0 : local[i] > noise;
      }
      if (fits && mesh.cellBeyond(cell, f) == NONE) return true;
    }
    return false;
  }
}

function hasSmallValue(values: Floats): bool {
  let least = Infinity;
  let largest = 0.0;
  for (let i = 0; i < values.length; i++) {
    const size = abs(values[i]);
    if (size > 0 && size < least) least = size;
    if (size > largest) largest = size;
  }
  return least <= 2 * SURELY_NOT_ZERO * largest;
}

/** The sign of all the values, or 0 if they differ. Nothing but zeros counts as positive. */
export function commonSign(values: Floats): i32 {
  let negative = 0;
  let positive = 0;
  for (let i = 0; i < values.length; i++) {
    negative += i32(values[i] < 0);
    positive += i32(values[i] > 0);
  }
  if (negative == values.length) return -1;
  return i32(positive == values.length || positive + negative == 0);
}

/** What the linear and the curved cutter share. */
export abstract class LevelSetCutter extends Cutter {
  levelSets: LevelSets;

  /** Loads a cell, and returns numbers that bound each level set on it. */
  abstract bounds(cell: i32): Ptr<Floats>;

  survey(states: Ints): void {
    for (let cell = 0; cell < this.mesh.count; cell++) {
      this.load(cell);
      const sign = this.levelSets.combination.sign(1);
      states[cell] = sign < 0 ? INSIDE : sign > 0 ? OUTSIDE : UNSURE;
    }
  }

  /** Sets the signs that hold on the whole cell. */
  load(cell: i32): void {
    const bounds = this.bounds(cell);
    const signs = this.levelSets.combination.signs;
    for (let k = 0; k < signs.length; k++) signs[k] = commonSign(bounds[k]);
  }

  /**
   * Names the cell beyond a part of the zero set, which lies on a facet or, for `NONE`, within the
   * cell. False if that is all inside: then the level set only touches zero, or has a kink.
   */
  leadsOutside(cell: i32, facet: i32, states: Ints): bool {
    const beyond = facet == NONE ? cell : this.mesh.cellBeyond(cell, facet);
    this.surface.neighbour = beyond;
    return facet == NONE || beyond == NONE || states[beyond] != INSIDE;
  }
}
