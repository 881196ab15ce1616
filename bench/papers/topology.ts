import fs from "node:fs";
import {
  Curve,
  dewetting,
  type FrontSimulation,
  meanCurvatureFlow,
  readShape,
  Surface,
  surfaceDiffusion,
  symmetricDifferenceArea,
} from "meniscus";
import { mergingBubbles } from "../../src/cases/drops.js";
import { atLeast, atMost, type Figure, near, type Paper } from "./paper.js";

const exactly = (label: string, ours: number, expected: number): Figure =>
  near(label, ours, expected, { absolute: 0 }, "theory");
const countOf = (flow: FrontSimulation<Curve | Surface>, kind: string): number =>
  flow.events.filter((event) => event.kind === kind).length;
const sphericity = ({ area, volume }: Surface): number =>
  Math.cbrt(36 * Math.PI * volume ** 2) / area;

/** The shapes of the flower at the times of Bao and Zhao's Figure 4.5, and the steps that it took. */
function flower(options: { dt: number; tolerance?: number; scheme?: "bdf2" }): {
  shapes: Curve[];
  steps: number;
} {
  const path = (s: number): number[] =>
    [Math.cos, Math.sin].map((axis) => (2 + Math.cos(12 * Math.PI * s)) * axis(2 * Math.PI * s));
  const flow = surfaceDiffusion({ shape: Curve.parametric({ path, vertices: 512 }), ...options });
  const shapes = [0.01, 0.03, 0.06, 0.08, 0.15, 2].map((until) => {
    flow.run({ until });
    return flow.shape;
  });
  return { shapes, steps: flow.steps };
}

function* stepControl(): Generator<Figure> {
  const reference = flower({ dt: 1e-8, tolerance: 2e-8 }).shapes;
  const errorOf = (shapes: Curve[]): number =>
    Math.max(...shapes.map((shape, k) => symmetricDifferenceArea(shape, reference[k])));
  const runs = [1e-3, 1e-4, 1e-5].map((tolerance) => ({
    tolerance,
    ...flower({ dt: 1e-4, tolerance }),
  }));
  for (const [k, { tolerance, shapes, steps }] of runs.entries()) {
    const bound = k > 0 ? errorOf(runs[k - 1].shapes) / 2 : 1;
    yield atMost(
      `tolerance ${tolerance.toExponential()}, ${steps} steps: error`,
      errorOf(shapes),
      bound,
    );
  }
  const { shapes, steps } = runs[1];
  const last = shapes[shapes.length - 1];
  yield near(
    "roundness at the end",
    last.length ** 2 / (4 * Math.PI * last.area),
    1,
    { absolute: 1e-4 },
    "theory",
  );
  const excess = errorOf(flower({ dt: 2 / (10 * steps) }).shapes) / errorOf(shapes);
  yield atLeast("error of ten times as many equal steps, over that of 1e-4", excess, 1);
}

function* bars(): Generator<Figure> {
  for (const [length, necks] of [
    [8, 1],
    [16, 2],
  ]) {
    const shape = Surface.cuboid({ size: [length, 1, 1], cells: [4 * length, 4, 4] });
    const flow = surfaceDiffusion({
      shape,
      dt: 1e-3,
      tolerance: 2e-4,
      remesh: true,
      topology: true,
    });
    flow.run({ until: 3 });
    yield exactly(
      `${length} by 1 by 1: pinch-offs, the first at t = ${flow.events[0]?.time.toFixed(3)}`,
      countOf(flow, "pinch-off"),
      necks,
    );
    yield exactly(`${length} by 1 by 1: drops`, flow.shape.components.length, necks + 1);
    yield atLeast(
      `${length} by 1 by 1: least sphericity`,
      Math.min(...flow.shape.components.map(sphericity)),
      0.99,
    );
    yield atMost(
      `${length} by 1 by 1: change of the volume`,
      Math.abs(flow.shape.volume / length - 1),
      1e-6,
    );
  }
}

function* dumbbell(): Generator<Figure> {
  const { points, triangles } = Surface.sphere({ radius: 1, subdivisions: 3 });
  const squeezed = points.map((value, k) =>
    k % 3 === 0 ? 2 * value : value * (0.3 + 0.7 * Math.sin(2 * points[k - (k % 3)]) ** 2),
  );
  const flow = meanCurvatureFlow({
    shape: Surface.fromTriangles(squeezed, triangles),
    dt: 1e-3,
    remesh: true,
    topology: true,
  });
  const { status } = flow.run({ until: 1 });
  yield exactly("pinch-offs", countOf(flow, "pinch-off"), 1);
  yield exactly("halves that vanish", countOf(flow, "vanished") + Number(status === "vanished"), 2);
}

function leastAngle({ points, triangles }: Surface): number {
  const side = (k: number, ahead: number): number[] =>
    [0, 1, 2].map(
      (c) =>
        points[3 * triangles[k - (k % 3) + ((k + ahead) % 3)] + c] - points[3 * triangles[k] + c],
    );
  const cosines = Array.from(triangles, (_, k) => {
    const [u, v] = [side(k, 1), side(k, 2)];
    return u.reduce((sum, x, c) => sum + x * v[c], 0) / (Math.hypot(...u) * Math.hypot(...v));
  });
  return (180 / Math.PI) * Math.acos(cosines.reduce((a, b) => Math.max(a, b)));
}

function* spot(): Generator<Figure> {
  const shape = readShape(fs.readFileSync(`${process.env.MENISCUS_SPOT}`)) as Surface;
  const flow = surfaceDiffusion({ shape, dt: 1e-7, tolerance: 2e-3, remesh: true, topology: true });
  flow.run({ until: 0.2 });
  yield exactly("components", flow.shape.components.length, 1);
  yield atLeast("sphericity", sphericity(flow.shape), 0.995);
  yield atLeast("least angle, in degrees", leastAngle(flow.shape), 15);
  yield atMost("change of the volume", Math.abs(flow.shape.volume / shape.volume - 1), 1e-10);
}

function* film(): Generator<Figure> {
  const side = [0, 0.25, 0.5, 0.75];
  const top = Array.from({ length: 801 }, (_, k) => [k / 4 - 100, 1]);
  const points = [...side.map((y) => [-100, y]), ...top, ...side.map((y) => [100, 0.75 - y])];
  const shape = Curve.fromPoints(points, { closed: false });
  const flow = dewetting({
    shape,
    contactAngle: (5 * Math.PI) / 6,
    dt: 0.01,
    tolerance: 1e-4,
    topology: true,
  });
  let [energy, rise] = [flow.measure().energy, -Infinity];
  const onStep = (): void => {
    rise = Math.max(rise, flow.measure().energy / energy - 1);
    energy = flow.measure().energy;
  };
  flow.run({ until: 2e4, onStep });
  yield atLeast(
    `islands, from t = ${flow.events[0]?.time.toFixed(0)} on`,
    flow.shape.components.length,
    2,
  );
  yield atMost("change of the area", Math.abs(flow.shape.area / 200 - 1), 1e-8);
  yield atMost("largest relative rise of the energy in a step", rise, 0);
}

function* bubbles(): Generator<Figure> {
  const { start, parameters } = mergingBubbles;
  const flow = start(parameters) as FrontSimulation<Curve>;
  const { area } = flow.shape;
  flow.run({ until: parameters.until });
  yield exactly(`contacts, at t = ${flow.events[0]?.time.toFixed(2)}`, countOf(flow, "contact"), 1);
  yield exactly("bubbles at the end", flow.shape.components.length, 1);
  yield atMost("change of the area", Math.abs(flow.shape.area / area - 1), 1e-2);
}

export const topology: Paper = {
  name: "topology",
  title: "Step control, remeshing and changes of topology",
  citation: "The papers stop short of these runs. The checks are our own.",
  checks: [
    {
      id: "step-control",
      description:
        "The flower of BZ-5 until it is a circle, at t = 2. The error is the largest area between it and a run with the tolerance 2e-8, at six times. A controlled step takes three solves.",
      run: stepControl,
    },
    {
      id: "bars",
      description: "The cuboids of BZ-8 and BZ-9, through their pinch-offs to t = 3.",
      run: bars,
    },
    {
      id: "dumbbell",
      description: "Mean curvature flow of a dumbbell, to its end.",
      run: dumbbell,
    },
    {
      id: "film",
      description: "A film of 200 by 1 with a contact angle of 150 degrees.",
      run: film,
    },
    {
      id: "bubbles",
      description:
        "Two bubbles that rise in line, as in the case `merging-bubbles`. The sharp scheme keeps their area to its order only.",
      run: bubbles,
    },
    ...(process.env.MENISCUS_SPOT
      ? [
          {
            id: "spot",
            description:
              "Surface diffusion of Keenan Crane's cow Spot. It runs if MENISCUS_SPOT names the mesh's file.",
            run: spot,
          },
        ]
      : []),
  ],
};
