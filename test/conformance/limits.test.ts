// Each of these would take gigabytes, or hours, if it were not refused first.
import {
  Anisotropy,
  convectionDiffusion,
  Curve,
  levelSetTransport,
  Mesh,
  Network,
  readShape,
  spaceTimeDiffusion,
  stefan,
  Surface,
  surfaceDiffusion,
  twoPhaseFlow,
} from "meniscus";
import { Slab } from "meniscus/fem";
import { readMatrixMarket, SparseMatrix } from "meniscus/linalg";
import { expect, it } from "vitest";
import { expectError } from "../helpers.js";

const box = (...cells) => Mesh.box({ min: cells.map(() => -1), max: cells.map(() => 1), cells });
const mesh = box(4, 4);
const shape = Curve.circle({ radius: 0.5, vertices: 16 });
const levelSet = ({ x, y }) => Math.hypot(x, y) - 0.45;
const fluid = { density: 1, viscosity: 1 };
const HUGE = 2e9;

it.each(
  Object.entries({
    curve: () => Curve.circle({ radius: 1, vertices: HUGE }),
    rectangle: () => Curve.rectangle({ size: [1, 1], vertices: HUGE }),
    sphere: () => Surface.sphere({ radius: 1, subdivisions: 12 }),
    cuboid: () => Surface.cuboid({ size: [1, 1, 1], cells: [1e4, 1e4, 1e4] }),
    torus: () => Surface.torus({ radii: [2, 1], cells: [1e5, 1e5] }),
    network: () => Network.tripleBubble({ radius: 1, vertices: HUGE }),
    "Wulff shape": () =>
      Anisotropy.kFold({ folds: 4, strength: 0.01 }).wulffShape({ vertices: HUGE }),
    box: () => box(1000, 1000, 1000),
    line: () => box(HUGE),
    refinement: () => mesh.refine(undefined, { times: 40 }),

    slab: () => Slab.between(0, 1, { points: HUGE }),
    remeshing: () => surfaceDiffusion({ shape, dt: 1, remesh: { edgeLength: 1e-10 } }),
    crystal: () => stefan({ mesh, shape, refine: 23, dt: 1 }),
    drop: () => twoPhaseFlow({ mesh, shape, inside: fluid, outside: fluid, refine: 23, dt: 1 }),
    "level set": () => levelSetTransport({ mesh, levelSet, velocity: [1, 0], refine: 23, dt: 1 }),
    "rule in time": () => convectionDiffusion({ mesh, levelSet, timePoints: HUGE, dt: 1 }),
    "all times": () => spaceTimeDiffusion({ mesh, levelSet, until: 1, dt: 1e-9 }),
    matrix: () =>
      SparseMatrix.fromTriplets({ rows: HUGE, columns: HUGE, i: [], j: [], values: [] }),
    "Matrix Market": () =>
      readMatrixMarket(`%%MatrixMarket matrix coordinate real general\n${HUGE} ${HUGE} 0\n`),
  }),
)("refuses a huge %s before it allocates", (_, action) => {
  const before = process.memoryUsage().rss;
  expectError(action, "too-large", /limit/);
  expect(process.memoryUsage().rss - before).toBeLessThan(200e6);
});

it("refuses a huge file before it reads it", () => {
  expectError(() => readShape(new Uint8Array(500_000_001)), "too-large", /limit/);
});
