import { type LevelSetFlowOptions, Mesh, type SurfactantFlow, twoPhaseFlow, union } from "meniscus";
import { atLeast, atMost, type Figure, near, order, type Paper } from "./paper.js";

type Sample = ReturnType<SurfactantFlow["measure"]> & { time: number };

function coating(
  elasticity: number,
  diffusivity: number,
): NonNullable<LevelSetFlowOptions["surfactant"]> {
  return { initial: 1, elasticity, diffusivity };
}

function history(flow: SurfactantFlow, until: number): Sample[] {
  const samples = [{ ...flow.measure(), time: flow.time }];
  flow.run({ until, onStep: () => void samples.push({ ...flow.measure(), time: flow.time }) });
  return samples;
}

function massError(samples: Sample[]): number {
  return Math.max(...samples.map(({ mass }) => Math.abs(mass / samples[0].mass - 1)));
}

/** The half or the quarter of the rising drop that lies beyond its planes of symmetry. */
function rising(
  d: 2 | 3,
  beta: number,
  { cells, ...changes }: { cells: number; dt: number } & Partial<LevelSetFlowOptions>,
): SurfactantFlow {
  const box = (across: number, up: number): number[] => [...Array(d - 1).fill(across), up];
  const sides = d === 2 ? ["left", "right"] : ["left", "right", "front", "back"];
  return twoPhaseFlow({
    mesh: Mesh.box({ min: box(0.5, 0), max: box(1, 2), cells: box(cells, 4 * cells) }),
    levelSet: ({ x, y, z }) => Math.hypot(x - 0.5, y - 0.5, d === 3 ? z - 0.5 : 0) - 0.25,
    inside: { density: 100, viscosity: 1 },
    outside: { density: 1000, viscosity: 10 },
    surfaceTension: 24.5,
    gravity: box(0, -0.98),
    walls: Object.fromEntries(sides.map((side) => [side, "slip" as const])),
    ...changes,
    surfactant: coating(beta, 0.1),
  });
}

/** The time of an extremum is that of the best parabola through the samples within 0.25 of it. */
function greatest(
  samples: Sample[],
  of: (sample: Sample) => number,
): [value: number, time: number] {
  const best = samples.reduce((a, b) => (of(b) > of(a) ? b : a));
  const around = samples.filter(({ time }) => Math.abs(time - best.time) < 0.25);
  const mean = (f: (sample: Sample) => number): number =>
    around.reduce((sum, sample) => sum + f(sample), 0) / around.length;
  const middle = mean(({ time }) => time);
  // The samples are evenly spaced, so these two polynomials are orthogonal.
  const line = ({ time }: Sample): number => time - middle;
  const spread = mean((sample) => line(sample) ** 2);
  const bow = (sample: Sample): number => line(sample) ** 2 - spread;
  const [slope, bend] = [line, bow].map((p) => mean((s) => p(s) * of(s)) / mean((s) => p(s) ** 2));
  return [of(best), middle - slope / (2 * bend)];
}

const TABLE_2 = [
  { name: "clean", beta: 0, least: [0.9015, 1.9016], most: [0.2417, 0.9203], height: 1.0817 },
  { name: "β = 0.5", beta: 0.5, least: [0.8632, 2.1125], most: [0.2239, 0.8969], height: 1.0473 },
];

function* risingInPlane(): Iterable<Figure> {
  for (const { name, beta, least, most, height } of TABLE_2) {
    for (const cells of [4, 6]) {
      const samples = history(rising(2, beta, { cells, refine: 2, dt: 0.1 / cells }), 3);
      const label = `${name}, h = 1/${8 * cells}`;
      const [roundness, roundAt] = greatest(
        samples,
        ({ circularity }) => -circularity / Math.SQRT2,
      );
      const [speed, fastAt] = greatest(samples, ({ riseVelocity }) => riseVelocity);
      const { centroidY } = samples[samples.length - 1];
      yield near(`${label}: least circularity`, -roundness, least[0], { absolute: 3e-3 });
      yield near(`${label}: its time`, roundAt, least[1], { absolute: 0.05 });
      yield near(`${label}: greatest rise velocity`, speed, most[0], { absolute: 2e-3 });
      yield near(`${label}: its time`, fastAt, most[1], { absolute: 0.05 });
      yield near(`${label}: height at t = 3`, centroidY, height, { absolute: 3e-3 });
      if (beta > 0) yield atMost(`${label}: mass error`, massError(samples), 1e-12);
    }
  }
}

function* inTime(): Iterable<Figure> {
  for (const timeDegree of [0, 1]) {
    const runs = [0.04, 0.02, 0.01].map((dt) =>
      history(rising(2, 0.5, { cells: 6, dt, timeDegree }), 0.48),
    );
    const [a, b, c] = runs.map((samples) => samples[samples.length - 1].riseVelocity);
    yield atLeast(`degree ${timeDegree}: order`, order(a - b, b - c), 0.9 * (timeDegree + 1));
    yield atMost(`degree ${timeDegree}: mass error`, Math.max(...runs.map(massError)), 1e-12);
  }
}

const TABLE_5 = [
  { name: "clean", beta: 0, least: 0.9513, most: 0.3816, height: 1.53815 },
  { name: "β = 0.5", beta: 0.5, least: 0.9279, most: 0.3147, height: 1.3985 },
];

function* risingInSpace(): Iterable<Figure> {
  const coarse = { cells: 3, refine: 1, dt: 0.05, timeDegree: 0, timePoints: 2 };
  const loosely = { relative: 0.05 };
  for (const { name, beta, least, most, height } of TABLE_5) {
    const samples = history(rising(3, beta, coarse), 3);
    const roundness = Math.min(...samples.map(({ sphericity }) => sphericity)) / Math.cbrt(4);
    const speed = Math.max(...samples.map(({ riseVelocity }) => riseVelocity));
    yield near(`${name}: least sphericity`, roundness, least, loosely);
    yield near(`${name}: greatest rise velocity`, speed, most, loosely);
    yield near(`${name}: height at t = 3`, samples[samples.length - 1].centroidZ, height, loosely);
    if (beta > 0) yield atMost(`${name}: mass error`, massError(samples), 1e-12);
  }
}

function* sheared(): Iterable<Figure> {
  const velocity = ({ y }: { y: number }): number[] => [0.5 * y, 0];
  const fluid = { density: 1, viscosity: 0.1 };
  let shorter = 2;
  for (const beta of [0, 0.25, 0.5]) {
    const flow = twoPhaseFlow({
      mesh: Mesh.box({ min: [-5, -2], max: [5, 2], cells: [20, 8] }),
      refine: 2,
      levelSet: ({ x, y }) => Math.hypot(x, y) - 1,
      inside: fluid,
      outside: fluid,
      surfaceTension: 0.2,
      surfactant: coating(beta, 0.1),
      initial: velocity,
      walls: { velocity },
      dt: 0.15,
    });
    const samples = history(flow, 12);
    const { points } = flow.shape;
    const reaches = points.map((x, k) => (k % 2 ? 0 : Math.hypot(x, points[k + 1])));
    const length = 2 * Math.max(...reaches);
    yield atLeast(`β = ${beta}: length, over that before`, length / shorter, 1.01, "published");
    yield atMost(`β = ${beta}: mass error`, massError(samples), 1e-12);
    shorter = length;
  }
}

function* pair(): Iterable<Figure> {
  const velocity = ({ y }: { y: number }): number[] => [y, 0];
  const meeting = (beta: number): SurfactantFlow =>
    twoPhaseFlow({
      mesh: Mesh.box({ min: [-4, -1], max: [4, 1], cells: [24, 6] }),
      refine: 3,
      levelSet: union(
        ({ x, y }) => Math.hypot(x + 1, y - 0.25) - 0.5,
        ({ x, y }) => Math.hypot(x - 1, y + 0.25) - 0.5,
      ),
      inside: { density: 2, viscosity: 0.1 },
      outside: { density: 1, viscosity: 0.05 },
      surfaceTension: 0.25,
      surfactant: coating(beta, 2.5),
      initial: velocity,
      walls: { velocity },
      timeDegree: 0,
      dt: 0.0625,
    });
  const exactly = { absolute: 0 };
  const clean = history(meeting(0), 12);
  yield near("clean: drops at t = 12", clean[clean.length - 1].components, 1, exactly);
  yield atMost("clean: mass error of a passive surfactant", massError(clean), 1e-12);
  const flow = meeting(0.6);
  const coated = history(flow, 10);
  const fewest = Math.min(...coated.map(({ components }) => components));
  yield near("β = 0.6: fewest drops up to t = 10", fewest, 2, exactly);
  const upper = flow.shape.components.map(({ centroid }) => centroid).find(([, y]) => y > 0);
  yield atLeast(
    "β = 0.6: x of the upper drop, which starts at -1",
    upper?.[0] ?? NaN,
    0,
    "published",
  );
  yield atMost("β = 0.6: mass error", massError(coated), 1e-12);
}

export const frachonZahediFlow: Paper = {
  name: "frachon-zahedi-flow",
  title: "Two-phase flow with a surfactant",
  citation:
    "T. Frachon and S. Zahedi, A cut finite element method for two-phase flows with insoluble " +
    "surfactants, section 7. Here h is the size of the cells at the interface, which the mesh follows. " +
    "Mass errors are the greatest of a run, relative to the mass.",
  checks: [
    {
      id: "surf-rise-time",
      description:
        "The drop of section 7.1 with β = 0.5 and h = 1/12: the order of its rise velocity at t = 0.48, " +
        "from dt = 0.04, 0.02 and 0.01. With longer steps the error of degree 1 levels off near 4e-4.",
      run: inTime,
    },
    {
      id: "surf-rise-2d",
      description:
        "Table 2, on the right half of the box, with dt = 0.8 h and cells of 4 h away from the " +
        "interface. The paper has h = 1/80 and dt = 1/160. The extrema are flat, so each time is that " +
        "of the best parabola through the steps within 0.25 of it.",
      long: true,
      run: risingInPlane,
    },
    {
      id: "surf-shear",
      description:
        "Section 7.2, with h = 1/8 and dt = 0.15: the drop's length at t = 12 grows with β. That of " +
        "the clean drop is compared with its diameter at the start.",
      long: true,
      run: sheared,
    },
    {
      id: "surf-pair",
      description:
        "Section 7.3, with h = 1/24, dt = 1/16 and degree 0 in time: clean drops merge, and coated " +
        "ones pass each other. The paper has h = 1/100. The moment of merging depends on the mesh.",
      long: true,
      run: pair,
    },
    {
      id: "surf-rise-3d",
      description:
        "Table 5, on a quarter of the box, with h = 1/12, dt = 0.05, degree 0 and two points in time. " +
        "The paper has h = 1/30 and dt = 0.02, so this coarse run is held to 5 %.",
      long: true,
      run: risingInSpace,
    },
  ],
};
