import {
  assemble,
  cut,
  dot,
  errorNorms,
  ghostPenalty,
  grad,
  integral,
  interpolate,
  type Field,
  type LinearSystem,
  Mesh,
  nitsche,
  type Point,
  solve,
  Space,
} from "meniscus/fem";
import { cube } from "../unfitted.js";
import { type Comparison, defineComparison } from "./comparison.js";

/** Spaces are made ahead, as the peer's is, and each finds its pattern anew. */
const FRESH_SPACES = 60;

function assembly(cells: number[], degree: number, keepsPattern: boolean): Comparison {
  const d = cells.length;
  return defineComparison({
    name: `${keepsPattern ? "reassembly" : "assembly"}-p${degree}-${d}d`,
    description: `A P${degree} stiffness matrix on ${cells.join(" × ")} cells, ${keepsPattern ? "again" : "with its pattern"}`,
    peer: "FreeFEM",
    variants: () => ["0", "1"].map((half) => ["assembly.sh", "-dim", `${d}`, "-sym", half]),
    target: keepsPattern ? 2 : 1,
    prepare() {
      const mesh = Mesh.box({ min: cells.map(() => 0), max: cells.map(() => 1), cells });
      const make = (): Space<0> => Space.continuous(mesh, { degree });
      const spaces = Array.from({ length: keepsPattern ? 1 : FRESH_SPACES }, make);
      const run = (space: Space<0>): LinearSystem<Space<0>> & { space: Space<0> } => ({
        space,
        ...assemble(space, (u, v) => integral(mesh, dot(grad(u), grad(v)))),
      });
      if (keepsPattern) run(spaces[0]);
      return () => run(keepsPattern ? spaces[0] : (spaces.pop() ?? make()));
    },
    compare({ space, matrix }, { energy }) {
      const u = interpolate(space, ({ x, y }) => x + 2 * y).values;
      const ours = matrix.multiply(u).reduce((sum, value, i) => sum + value * u[i], 0);
      return [{ name: "gap in energy", value: Math.abs(ours - energy), most: 1e-8 }];
    },
  });
}

export const assemblyComparisons: Comparison[] = [false, true].flatMap((keepsPattern) => [
  assembly([256, 256], 2, keepsPattern),
  assembly([32, 32, 32], 1, keepsPattern),
]);

const exact = ({ x, y }: Point): number => Math.sin(2 * x) * Math.cos(3 * y);

/** Poisson's equation on the unit disc, from the mesh to the solution. Degree 1 is the peer's method. */
export function solveCutPoisson(cells: number, degree: number): Field<0> {
  const mesh = cube("quadrilateral", cells);
  const disc = cut(mesh, ({ x, y }) => Math.sqrt(x * x + y * y) - 1, { order: degree });
  return solve(Space.continuous(disc.inside, { degree }), (u, v) => [
    integral(disc.inside, dot(grad(u), grad(v))),
    integral(disc.inside, v.times(exact).times(-13)),
    nitsche(disc.interface, u, v, { value: exact }),
    ghostPenalty(disc.inside, u, v, { method: degree === 1 ? "face" : "patch" }),
  ]);
}

export function cutPoissonError(u: Field<0>): number {
  return errorNorms(u, exact).l2;
}

function cutPoisson(cells: number, degree: number, target: number): Comparison {
  return defineComparison({
    name: `cut-poisson-q${degree}`,
    description: `Poisson's equation on a cut disc, with degree ${degree} on ${cells} × ${cells} cells`,
    peer: "deal.II",
    variants: () => [["cut-poisson/run.sh", "9"]],
    target,
    prepare: () => () => solveCutPoisson(cells, degree),
    compare: (u, peer) => [
      { name: "error ratio", value: cutPoissonError(u) / peer.l2_error, most: 1.02 },
    ],
  });
}

export const cutPoissonComparisons = [cutPoisson(26, 3, 10), cutPoisson(512, 1, 2)];
