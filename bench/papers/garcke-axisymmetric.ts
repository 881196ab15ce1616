import { type Curve, Mesh, twoPhaseFlow, type TwoPhaseFlowOptions } from "meniscus";
import { CASES, fitOscillation, meridian, Series, TANK } from "../bubbles.js";
import { atMost, type Check, type Figure, near, type Paper, unreproduced } from "./paper.js";

type Scheme = NonNullable<TwoPhaseFlowOptions<Curve>["scheme"]>;
/** The least sphericity, the greatest rise velocity, and the last height. */
type Row = [scheme: Scheme, sphericity: number, speed: number, height: number];

/** A(k, l), with cells of the size 1 / 2^k at the front, and 2^k edges. */
function discretization(k: number, l: number): Pick<TwoPhaseFlowOptions<Curve>, "mesh" | "refine"> {
  const cells = [2 ** (l - 1), 2 ** (l + 1)];
  return {
    mesh: Mesh.box({ min: [0, 0], max: [0.5, 2], cells, diagonals: "alternating" }),
    refine: k - l,
  };
}

function* rise(which: 1 | 2, k: 5 | 7, [scheme, sphericity, speed, height]: Row): Iterable<Figure> {
  const isCoarseStable = k === 5 && which === 1 && !scheme.startsWith("equi");
  const flow = twoPhaseFlow({
    ...CASES[which],
    ...TANK,
    ...discretization(k, k === 7 || isCoarseStable ? 3 : 2),
    shape: meridian(0.5, () => 0.25, 2 ** k),
    axisymmetric: true,
    refineFront: false,
    scheme,
    dt: 1e-3,
  });
  const series = new Series(flow, which === 1 ? 3 : 1.5, 10);
  const slack = k === 5 ? 3 : 1;
  const within = (absolute: number): { absolute: number } => ({ absolute: slack * absolute });
  const least = series.extreme("sphericity", -1).value;
  const fastest = series.extreme("cellRiseVelocity", 1).value;
  const loss = Math.abs(series.change("volume"));
  yield near(`${scheme}: least sphericity`, least, sphericity, within(which === 1 ? 3e-3 : 1e-2));
  yield near(`${scheme}: greatest rise velocity`, fastest, speed, within(2e-3));
  yield near(`${scheme}: centroid of the section`, flow.shape.centroid[1], height, within(3e-3));
  yield unreproduced(`${scheme}: centroid of the body`, series.last("centroidY"), height);
  yield atMost(`${scheme}: change of volume`, loss, scheme.endsWith("conservative") ? 1e-10 : 5e-4);
}

const READINGS =
  " Here and in the other tables, the rise velocity is that of the cells, and the cells at the front have the size 1 / 2^k." +
  " The published height agrees with the centroid of the plane section, and not with that of the body, which the paper defines.";

function bubble(id: string, which: 1 | 2, k: 5 | 7, long: boolean, rows: Row[]): Check {
  return {
    id,
    description: `Table ${which} at k = ${k}${k === 5 ? ", with three times the tolerances of k = 7" : ""}.${id === "axi-bubble-2" ? READINGS : ""}`,
    long,
    *run() {
      for (const row of rows) yield* rise(which, k, row);
    },
  };
}

export const garckeAxisymmetric: Paper = {
  name: "garcke-axisymmetric",
  title: "Two-phase flow about an axis",
  citation:
    "H. Garcke, R. Nürnberg and Q. Zhao, Unfitted finite element methods for axisymmetric two-phase flow.",
  checks: [
    bubble("axi-bubble-1", 1, 5, false, [["conservative", 0.963, 0.3686, 1.4835]]),
    bubble("axi-bubble-2", 2, 5, false, [["conservative", 0.8108, 0.3633, 0.9831]]),
    {
      id: "axi-droplet",
      description:
        'Section 5.2 with "equidistributing" at A(6,3) and dt = 2e-3, where the paper has 2·A(9,4). Frequency and damping are fitted to the top of the drop over two periods. The damping must lie between 0.095 and 0.125, and this mesh misses that by far. The pressure can jump only by a constant, so the varying part of the tension drives a leak that dissipates energy in proportion to the cell size. Fitted over one period, the damping is 0.83, 0.51 and 0.34 at k = 5, 6 and 7 with dt = 5e-3, and 0.23 and 0.19 at k = 8 and 9 with dt = 2e-3. It is, with the pressure "linear-plus-constant", 0.23 and 0.18 at k = 6 and 7.',
      *run() {
        const epsilon = 0.08;
        const radius = (latitude: number): number =>
          0.3 * (1 + (epsilon * (3 * Math.sin(latitude) ** 2 - 1)) / 2 - epsilon ** 2 / 5);
        const flow = twoPhaseFlow({
          ...discretization(6, 3),
          shape: meridian(1, radius, 64),
          inside: { density: 1000, viscosity: 2 },
          outside: { density: 1, viscosity: 0.01 },
          surfaceTension: 40,
          walls: TANK.walls,
          axisymmetric: true,
          scheme: "equidistributing",
          dt: 2e-3,
        });
        const top = (): { top: number } => ({
          top: flow.shape.points[flow.shape.points.length - 1],
        });
        const { omega, lambda } = fitOscillation(new Series(flow, 3.65, 5, top), "top", 3.65, 3.4);
        yield near("frequency", omega, 3.44265, { relative: 0.02 }, "theory");
        yield near("damping", lambda, 0.11, { absolute: 0.015 }, "theory");
      },
    },
    bubble("axi-schemes-2", 2, 5, true, [
      ["stable", 0.8117, 0.3621, 0.9833],
      ["equidistributing", 0.8014, 0.363, 0.9817],
      ["equidistributing-conservative", 0.8013, 0.3629, 0.9817],
    ]),
    bubble("axi-schemes-1", 1, 5, true, [
      ["stable", 0.963, 0.3687, 1.4834],
      ["equidistributing", 0.9603, 0.3681, 1.4815],
      ["equidistributing-conservative", 0.9603, 0.3683, 1.4815],
    ]),
    bubble("axi-fine-2", 2, 7, true, [["conservative", 0.7873, 0.3693, 0.99]]),
    bubble("axi-fine-1", 1, 7, true, [["conservative", 0.9536, 0.364, 1.4848]]),
  ],
};
