import { Curve, Mesh, Surface, twoPhaseFlow, type TwoPhaseFlowOptions } from "meniscus";
import { CASES, meridian, quarterSphere, Series, TANK } from "../bubbles.js";
import { atMost, type Figure, near, type Paper } from "./paper.js";

type Variant = Pick<TwoPhaseFlowOptions<Curve>, "pressure" | "cutCells">;

/** A(k, l), on the right half of the box. Mesh and solution are symmetric, so nothing is lost. */
function rise(which: 1 | 2, k: number, l: number, variant: Variant): Series {
  const n = 2 ** (l - 1);
  const flow = twoPhaseFlow({
    ...CASES[which],
    ...TANK,
    ...variant,
    mesh: Mesh.box({ min: [0, 0], max: [0.5, 2], cells: [n, 4 * n], diagonals: "alternating" }),
    shape: meridian(0.5, () => 0.25, 2 ** (k - 1)),
    refine: k - l,
    scheme: "stable",
    dt: 1e-3,
  });
  return new Series(flow, 3, 10);
}

/** `row` has the least circularity, its time, the greatest speed, its time, and the last height. */
function* firstCase(name: string, series: Series, row: number[], slack: number): Iterable<Figure> {
  const least = series.extreme("circularity", -1);
  const fastest = series.extreme("cellRiseVelocity", 1);
  const within = (absolute: number): { absolute: number } => ({ absolute: slack * absolute });
  yield near(`${name}: least circularity`, least.value / Math.SQRT2, row[0], within(2e-3));
  yield near(`${name}: its time`, least.time, row[1], within(0.03));
  yield near(`${name}: greatest rise velocity`, fastest.value, row[2], within(1e-3));
  yield near(`${name}: its time`, fastest.time, row[3], within(0.03));
  yield near(`${name}: height at t = 3`, series.last("centroidY"), row[4], within(2e-3));
  yield atMost(
    `${name}: change of area`,
    Math.abs(series.change("volume")),
    slack * 5e-4,
    "published",
  );
}

const BUTANOL = {
  inside: { density: 8.454e-4, viscosity: 3.281e-5 },
  outside: { density: 9.865e-4, viscosity: 1.388e-5 },
  surfaceTension: 1.63e-3,
  walls: { left: "slip", right: "slip" },
  refine: 3,
  cutCells: "fraction",
  scheme: "stable",
  dt: 5e-4,
} as const;

export const bgnTwoPhase: Paper = {
  name: "bgn-two-phase",
  title: "Two-phase flow: the energy-stable scheme",
  citation:
    "J. W. Barrett, H. Garcke and R. Nürnberg, A stable parametric finite element discretization of two-phase Navier-Stokes flow, J. Sci. Comput. 63 (2015).",
  checks: [
    {
      id: "bgn2p-polygon",
      description:
        "Regular polygons at rest, at ten places on the mesh, after five steps. The speed is relative to γ / μ, and the jump of the pressure to γ / (R cos(π / N)).",
      *run() {
        const mesh = Mesh.box({
          min: [0, 0],
          max: [1, 1],
          cells: [8, 8],
          diagonals: "alternating",
        });
        for (const scheme of ["stable", "conservative", "sharp"] as const) {
          let [speed, jump] = [0, 0];
          for (let k = 0; k < 10; k++) {
            const center = [0.5 + 0.15 * Math.sin(7 * k), 0.5 + 0.15 * Math.sin(11 * k)];
            const vertices = 8 + 3 * k;
            const shape = Curve.circle({ center, radius: 0.25, vertices });
            const flow = twoPhaseFlow({
              ...CASES[1],
              mesh,
              shape,
              refine: k % 3,
              scheme,
              dt: 0.01,
            });
            flow.run({ steps: 5 });
            const { pressure } = flow.fields;
            const found = pressure.at(center) - pressure.at([0.01, 0.02]);
            speed = Math.max(speed, (flow.measure().maxSpeed * 10) / 24.5);
            jump = Math.max(
              jump,
              Math.abs((found * 0.25 * Math.cos(Math.PI / vertices)) / 24.5 - 1),
            );
          }
          yield atMost(`${scheme}: greatest speed`, speed, 1e-10);
          if (scheme !== "sharp") yield atMost(`${scheme}: error of the jump`, jump, 1e-10);
        }
      },
    },
    {
      id: "bgn2p-2d-1-coarse",
      description:
        "Tables 2 and 3 at A(5,2), on half the box. The tolerances are three times those at A(7,3). The rise velocity is that of the cells, (7.1).",
      *run() {
        const mean = rise(1, 5, 2, { cutCells: "mean" });
        yield* firstCase("P1, mean", mean, [0.9136, 2.076, 0.2478, 0.947, 1.0906], 3);
        const enriched = rise(1, 5, 2, { pressure: "linear-plus-constant" });
        yield* firstCase("P1+P0, fraction", enriched, [0.9007, 1.941, 0.2417, 0.925, 1.0873], 3);
      },
    },
    {
      id: "bgn2p-2d-1",
      description: "Table 2 at A(7,3), on half the box.",
      run: () =>
        firstCase(
          "P1, mean",
          rise(1, 7, 3, { cutCells: "mean" }),
          [0.9068, 1.943, 0.2415, 0.936, 1.0823],
          1,
        ),
    },
    {
      id: "bgn2p-2d-2",
      description:
        "Table 5 at A(7,3), with P1 and the mean on cut cells, on half the box. The tolerances are those of the axisymmetric case 2.",
      *run() {
        const series = rise(2, 7, 3, { cutCells: "mean" });
        const peak = (span: [number, number]): number =>
          series.extreme("cellRiseVelocity", 1, span).value;
        yield near("circularity at t = 3", series.last("circularity") / Math.SQRT2, 0.5192, {
          absolute: 1e-2,
        });
        yield near("first peak of the rise velocity", peak([0, 1.2]), 0.248, { absolute: 2e-3 });
        yield near("second peak", peak([1.6, 3]), 0.2305, { absolute: 2e-3 });
        yield near("height at t = 3", series.last("centroidY"), 1.1238, { absolute: 3e-3 });
        yield atMost("change of area", Math.abs(series.change("volume")), 5e-4, "published");
      },
    },
    {
      id: "bgn2p-static-drop",
      description:
        "An icosphere of 642 vertices at rest, with the fluids of case 1, at t = 1, after ten steps by the iterative solver. It is not quite the discrete equilibrium, and relaxes towards that.",
      *run() {
        const center = [0.51, 0.48, 0.5];
        const flow = twoPhaseFlow({
          ...CASES[1],
          mesh: Mesh.box({ min: [0, 0, 0], max: [1, 1, 1], cells: [4, 4, 4] }),
          shape: Surface.sphere({ center, radius: 0.25, subdivisions: 3 }),
          refine: 2,
          scheme: "conservative",
          dt: 0.1,
        });
        const series = new Series(flow, 1);
        const { pressure } = flow.fields;
        const gains = series.rows
          .slice(1)
          .map(({ energy }, k) => energy / series.rows[k].energy - 1);
        const jump = pressure.at(center) - pressure.at([0.1, 0.1, 0.1]);
        yield near("jump of the pressure", jump, (2 * 24.5) / 0.25, { relative: 0.01 }, "theory");
        yield atMost("greatest speed, over γ / μ", (series.last("maxSpeed") * 10) / 24.5, 1e-3);
        yield atMost("change of volume", Math.abs(series.change("volume")), 1e-10);
        yield atMost("greatest gain of energy in a step", Math.max(...gains), 0);
      },
    },
    {
      id: "bgn2p-butanol-1",
      description:
        "A butanol drop of radius 1 mm in water at 2·A(5,2), on a quarter of the box, with fractions on cut cells. The second run is our axisymmetric one, with as fine a mesh in a cylinder of the same cross-section. The published figures are from 2·A(7,3).",
      long: true,
      *run() {
        const diagonals = "alternating";
        const solid = twoPhaseFlow({
          ...BUTANOL,
          mesh: Mesh.box({ min: [0, 0, 0], max: [0.6, 0.6, 3], cells: [2, 2, 10], diagonals }),
          shape: quarterSphere(0.3, 0.1, 8),
          gravity: [0, 0, -981],
          walls: { ...BUTANOL.walls, front: "slip", back: "slip" },
        });
        const revolved = twoPhaseFlow({
          ...BUTANOL,
          mesh: Mesh.grid({
            lines: [
              [0, 0.3, 1.2 / Math.sqrt(Math.PI)],
              Array.from({ length: 11 }, (_, k) => 0.3 * k),
            ],
            diagonals,
          }),
          shape: meridian(0.3, () => 0.1, 32),
          gravity: [0, -981],
          axisymmetric: true,
        });
        const [own, other] = [solid, revolved].map((flow) => new Series(flow, 0.5, 10));
        const share = { relative: 0.05 };
        for (const t of [0.1, 0.3, 0.5]) {
          const [speed, height] = [other.at("riseVelocity", t), other.at("centroidY", t)];
          yield near(
            `rise velocity at t = ${t}`,
            own.at("riseVelocity", t),
            speed,
            share,
            "independent",
          );
          yield near(`height at t = ${t}`, own.at("centroidZ", t), height, share, "independent");
        }
        yield near("rise velocity at t = 0.5", own.last("riseVelocity"), 5.33, share);
        yield near("height at t = 0.5", own.last("centroidZ"), 2.69, share);
      },
    },
  ],
};
