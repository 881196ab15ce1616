// The boundary of {φ < 0} within a mesh, by marching through the simplices between the nodes of φ.
import type { Lattice } from "../../engine/mesh.js";
import { pointAt } from "../../geometry/coordinates.js";
import { boxCorner, cornerCount, facetCount } from "../../geometry/mesh/cell-types.js";
import type { Contour, ContourVertex } from "../../geometry/welding.js";
import type { Field } from "../spaces/field.js";
import { basisAt, type Nodes } from "../spaces/nodes.js";

/** A crossing within this share of an edge from a node counts as lying at that node. */
const AT_NODE = 1e-6;
/** Steps of the method of false position, which put a crossing on a curved zero set. */
const REFINEMENTS = 4;

/** A node of one cell's lattice, and its number in the mesh. */
type Corner = { readonly local: number; readonly node: number };
/** A point between an inner and an outer corner, or an inner corner twice. */
type Crossing = readonly [inner: Corner, outer: Corner];

/** A zero counts as outside, so that the contour is a manifold whatever the values are. */
export function contourOf(levelSet: Field<0>, isCurved: boolean): Contour {
  return new March(levelSet.space.parts.copies[0], levelSet.values, isCurved).run();
}

class March {
  private readonly vertices: ContourVertex[] = [];
  private readonly cells: number[][] = [];
  private readonly numbers = new Map<number, number>();
  private readonly points: Float64Array;
  private readonly d: number;
  /** The nodes of the cell in hand. */
  private local: Int32Array = new Int32Array(0);

  constructor(
    private readonly nodes: Nodes,
    private readonly values: Float64Array,
    private readonly isCurved: boolean,
  ) {
    this.points = nodes.places().points;
    this.d = nodes.region.mesh.dimension;
  }

  run(): Contour {
    const { region, lattice, table } = this.nodes;
    const { cellCount, neighbours, shape } = region.mesh;
    const facets = facetCount(shape);
    for (let cell = 0; cell < cellCount; cell++) {
      let [inner, walls] = [0, 0];
      for (let k = 0; k < table.perCell; k++) {
        if (this.values[table.nodes[cell * table.perCell + k]] < 0) inner++;
      }
      for (let f = 0; f < facets; f++) if (neighbours[cell * facets + f] < 0) walls |= 1 << f;
      if (inner === 0 || (inner === table.perCell && walls === 0)) continue;
      this.local = table.nodes.subarray(cell * table.perCell, (cell + 1) * table.perCell);
      for (const simplex of simplicesOf(lattice, this.local)) {
        this.addZeroSet(simplex);
        for (const apex of simplex) {
          const facet = simplex.filter((corner) => corner !== apex);
          const common = facet.reduce((bits, { local }) => bits & lattice.facets[local], walls);
          if (common !== 0) this.addWall(facet, apex);
        }
      }
    }
    const { d: dimension, points: nodePoints, vertices, cells } = this;
    return { dimension, nodePoints, vertices, cells };
  }

  private isInner({ node }: Corner): boolean {
    return this.values[node] < 0;
  }

  private addZeroSet(simplex: Corner[]): void {
    const inner = simplex.filter((corner) => this.isInner(corner));
    const outer = simplex.filter((corner) => !this.isInner(corner));
    const polygon = inner.flatMap((from, k) =>
      (k === 1 ? outer.toReversed() : outer).map((to): Crossing => [from, to]),
    );
    this.addPolygon(polygon, inner[0]);
  }

  private addWall(facet: Corner[], apex: Corner): void {
    const polygon = facet.flatMap((corner, k) => {
      const next = facet[(k + 1) % facet.length];
      const own: Crossing[] = this.isInner(corner) ? [[corner, corner]] : [];
      const isClosing = this.d === 2 && k === 1;
      if (isClosing || this.isInner(corner) === this.isInner(next)) return own;
      return [...own, (this.isInner(corner) ? [corner, next] : [next, corner]) as Crossing];
    });
    this.addPolygon(polygon, apex);
  }

  /** The orientation is judged by the middles of the edges, which cannot fall together. */
  private addPolygon(polygon: Crossing[], behind: Corner): void {
    if (polygon.length === 0) return;
    const origin = this.pointOf(behind);
    const rays = polygon.map(([inner, outer]) => {
      const [p, q] = [this.pointOf(inner), this.pointOf(outer)];
      return Array.from(origin, (x, axis) => p[axis] - x + (q[axis] - x));
    });
    const vertices = polygon.map((crossing) => this.vertexAt(crossing));
    if (determinant(rays.slice(0, this.d)) < 0) vertices.reverse();
    this.cells.push(vertices.slice(0, this.d));
    if (vertices.length === 4) this.cells.push([vertices[0], vertices[2], vertices[3]]);
  }

  private pointOf({ node }: Corner): Float64Array {
    return pointAt(this.points, this.d, node);
  }

  private vertexAt([inner, outer]: Crossing): number {
    const key = inner.node * this.values.length + outer.node;
    const known = this.numbers.get(key);
    if (known !== undefined) return known;
    const exact = inner === outer ? 0 : this.shareOfEdge(inner, outer);
    const share = Math.min(Math.max(exact, AT_NODE), 1 - AT_NODE);
    const far = this.pointOf(outer);
    this.numbers.set(key, this.vertices.length);
    this.vertices.push({
      point: this.pointOf(inner).map((x, axis) => x + share * (far[axis] - x)),
      node: share === exact ? undefined : (exact < share ? inner : outer).node,
    });
    return this.vertices.length - 1;
  }

  private shareOfEdge(inner: Corner, outer: Corner): number {
    const { lattice } = this.nodes;
    const [from, to] = [inner, outer].map(({ local }) => lattice.steps[local]);
    let [low, high] = [0, 1];
    let [below, above] = [this.values[inner.node], this.values[outer.node]];
    for (let left = this.isCurved && above > 0 ? REFINEMENTS : 0; ; left--) {
      const share = low + ((high - low) * below) / (below - above);
      if (left === 0) return share;
      const xi = from.map((step, axis) => (step + share * (to[axis] - step)) / lattice.degree);
      const basis = new Float64Array(lattice.steps.length);
      basisAt(lattice, xi, 0, basis);
      const value = basis.reduce((sum, weight, k) => sum + weight * this.values[this.local[k]], 0);
      if (value < 0) [low, below] = [share, value];
      else [high, above] = [share, value];
    }
  }
}

/** The same simplices as in assembly/cut/triangulation.ts, which match those of the neighbours. */
function simplicesOf({ shape, subcells }: Lattice, nodes: Int32Array): Corner[][] {
  const count = cornerCount(shape);
  return Array.from({ length: subcells.length / count }, (_, k) =>
    Array.from(subcells.subarray(k * count, (k + 1) * count), (local) => ({
      local,
      node: nodes[local],
    })),
  ).flatMap((corners) =>
    shape.isBox ? conesOf(corners.map((_, bits) => corners[boxCorner(bits)])) : [corners],
  );
}

/** A box is the cone from its lowest node over its faces that lack that node. */
function conesOf(box: Corner[]): Corner[][] {
  if (box.length === 1) return [box];
  const apex = box.reduce((lowest, { node }, bits) => (node < box[lowest].node ? bits : lowest), 0);
  return [1, 2, 4]
    .filter((axis) => axis < box.length)
    .flatMap((axis) => conesOf(box.filter((_, bits) => (bits ^ apex) & axis)))
    .map((base) => [box[apex], ...base]);
}

function determinant([a, b, c]: number[][]): number {
  const minor = (i: number, j: number): number => a[i] * b[j] - a[j] * b[i];
  return c ? c[0] * minor(1, 2) + c[1] * minor(2, 0) + c[2] * minor(0, 1) : minor(0, 1);
}
