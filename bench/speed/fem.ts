import {
  assemble,
  cut,
  dot,
  errorNorms,
  ghostPenalty,
  grad,
  integral,
  interpolate,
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

/** The peer's mesh, elements and penalties. The time runs from the mesh to the solution. */
export const cutPoissonComparison: Comparison = defineComparison({
  name: "cut-poisson",
  peer: "deal.II",
  variants: () => [["cut-poisson/run.sh", "9"]],
  target: 2,
  prepare: () => () => {
    const mesh = cube("quadrilateral", 512);
    const { inside, interface: rim } = cut(mesh, ({ x, y }) => Math.sqrt(x * x + y * y) - 1);
    return solve(Space.continuous(inside), (u, v) => [
      integral(inside, dot(grad(u), grad(v))),
      integral(inside, v.times(exact).times(-13)),
      nitsche(rim, u, v, { value: exact }),
      ghostPenalty(inside, u, v, { method: "face" }),
    ]);
  },
  compare: (u, peer) => [
    { name: "error ratio", value: errorNorms(u, exact).l2 / peer.l2_error, most: 1.02 },
  ],
});
