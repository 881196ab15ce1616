// What no paper runs, with every default as a user gets it.
import {
  bulkSurfaceTransport,
  convectionDiffusion,
  type ConvectionDiffusionOptions,
  type Mesh,
  surfaceTransport,
  type SurfaceTransportOptions,
} from "meniscus";
import { errorNorms } from "meniscus/fem";
import { meshFor, type Problem, stretchingEllipse, swellingBall } from "../moving/bulk.js";
import { massError, runTo } from "../moving/runs.js";
import { expandingSphere, solubleSurfactant } from "../moving/surface.js";
import { atLeast, atMost, type Figure, order, type Paper } from "./paper.js";

/** Two meshes, by their cells along the first axis, and the number of steps on each. */
interface Study {
  readonly cells: readonly number[];
  readonly steps: readonly number[];
  readonly until: number;
  readonly cellType?: Mesh["cellType"];
}

function observedOrder(
  box: Pick<Problem, "min" | "max">,
  { cells, steps, until, cellType }: Study,
  errorOf: (mesh: Mesh, dt: number) => number,
): number {
  const [coarse, fine] = cells.map((n, k) =>
    errorOf(meshFor(box, (box.max[0] - box.min[0]) / n, cellType), until / steps[k]),
  );
  return order(coarse, fine, cells[1] / cells[0]);
}

function bulkOrder(
  problem: Problem,
  study: Study,
  options: Partial<ConvectionDiffusionOptions>,
): number {
  return observedOrder(problem, study, (mesh, dt) => {
    const simulation = convectionDiffusion({ ...problem.statement, mesh, dt, ...options });
    return runTo(simulation, study.until).error(problem.exact).l2;
  });
}

function surfaceOrder(d: number, study: Study, options: Partial<SurfaceTransportOptions>): number {
  const problem = expandingSphere(d);
  return observedOrder(problem, study, (mesh, dt) => {
    const simulation = surfaceTransport({ ...problem.statement, mesh, dt, ...options });
    return runTo(simulation, study.until).error(problem.exact).l2;
  });
}

function* inSpace(): Iterable<Figure> {
  const ball = swellingBall(3, 0.8, 1);
  const study = { cells: [12, 24], steps: [3, 6], until: 0.25 };
  for (const cellType of ["tetrahedron", "hexahedron"] as const) {
    for (const scheme of ["space-time", "eulerian"] as const) {
      const observed = bulkOrder(ball, { ...study, cellType }, { scheme });
      yield atLeast(`order, ${scheme}, ${cellType} cells`, observed, 1.7);
    }
  }
  const quadratic = { cells: [6, 12], steps: [1, 2], until: 0.15, cellType: "hexahedron" } as const;
  yield atLeast(
    "order, degree 2, hexahedron cells",
    bulkOrder(ball, quadratic, { degree: 2 }),
    2.7,
  );
  const mesh = meshFor(ball, 0.2);
  const run = convectionDiffusion({ ...ball.statement, mesh, dt: 0.05, monitor: { supply: true } });
  yield atMost("mass error", massError(run, 0.25), 1e-11);
}

function* conditions(): Iterable<Figure> {
  const study = { cells: [12, 36], steps: [4, 12], until: 0.4 };
  for (const condition of ["value", "flux"] as const) {
    const problem = stretchingEllipse(condition);
    for (const degree of [1, 2, 3]) {
      const observed = bulkOrder(problem, study, { degree });
      yield atLeast(`order, ${condition}, space-time, degree ${degree}`, observed, degree + 0.7);
    }
    const observed = bulkOrder(problem, study, { scheme: "eulerian" });
    yield atLeast(`order, ${condition}, Eulerian`, observed, 1.7);
  }
}

function* eulerianQuadratic(): Iterable<Figure> {
  const study = { cells: [10, 40], steps: [8, 64], until: 0.4 };
  const problems = { value: stretchingEllipse("value"), "no flux": swellingBall(2, 0.7, 1) };
  for (const [name, problem] of Object.entries(problems)) {
    yield atLeast(
      `order, ${name}`,
      bulkOrder(problem, study, { scheme: "eulerian", degree: 2 }),
      2.7,
    );
  }
}

function* henry(): Iterable<Figure> {
  const problem = solubleSurfactant(2, 3, Infinity);
  const study = { cells: [15, 45], steps: [6, 18], until: 0.1 };
  for (const name of ["bulk", "surface"] as const) {
    const observed = observedOrder(problem, study, (mesh, dt) => {
      const { fields } = runTo(bulkSurfaceTransport({ ...problem.statement, mesh, dt }), 0.1);
      return errorNorms(fields[name], problem.exact[name]).l2;
    });
    yield atLeast(`order, ${name}`, observed, 1.7);
  }
  const options = { mesh: meshFor(problem, 0.05), dt: 0.02, monitor: { supply: true } };
  const simulation = bulkSurfaceTransport({ ...problem.statement, ...options });
  yield atMost("mass error", massError(simulation, 0.5), 1e-11);
}

function* expanding(): Iterable<Figure> {
  const plane = { cells: [15, 60], steps: [5, 20], until: 0.5 };
  const space = { cells: [12, 24], steps: [3, 6], until: 0.4 };
  for (const scheme of ["space-time", "space-time-nonconservative"] as const) {
    yield atLeast(`order, circle, ${scheme}`, surfaceOrder(2, plane, { scheme }), 1.7);
    yield atLeast(`order, sphere, ${scheme}`, surfaceOrder(3, space, { scheme }), 1.7);
  }
  const quadratic = { degree: 2, scheme: "space-time-nonconservative" } as const;
  yield atLeast(
    "order, circle, degree 2, non-conservative",
    surfaceOrder(2, plane, quadratic),
    2.7,
  );
}

export const movingDomains: Paper = {
  name: "moving-domains",
  title: "Moving domains and surfaces: exact solutions",
  citation:
    "Our own exact solutions, for what the papers do not run. Orders are those of the L² error at " +
    "the end, with the default penalties and rules.",
  checks: [
    { id: "moving-3d", description: "A growing ball, with div w = 3.", run: inSpace },
    {
      id: "moving-conditions",
      description: "Values or fluxes on an ellipse that drifts and stretches, on triangles.",
      run: conditions,
    },
    {
      id: "moving-eulerian-quadratic",
      description: "Eulerian steps with elements of degree 2, and dt in proportion to h^1.5.",
      run: eulerianQuadratic,
    },
    {
      id: "moving-henry",
      description: "The coupled example of Myrbäck and Zahedi, with the exchange 2 u_B - 3 u_S.",
      run: henry,
    },
    {
      id: "moving-expanding",
      description: "A circle and a sphere that expand, so that div_Γ w dilutes the field.",
      run: expanding,
    },
  ],
};
