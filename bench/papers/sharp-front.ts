import fs from "node:fs";
import { Curve, Mesh, twoPhaseFlow } from "meniscus";
import { CASES, disc, fitOscillation, Series, TANK, tank } from "../bubbles.js";
import { airInWater, deformation, randomProblem, roughTank, seeded } from "../drops.js";
import { atLeast, atMost, type Figure, near, order, type Paper } from "./paper.js";

/** The least circularity, the greatest rise velocity and the last height, by group 3. */
const REFERENCE = [0.90125, 0.24166, 1.08175];
const LABELS = ["least circularity", "greatest rise velocity", "height at t = 3"];

function firstCase(mesh: Mesh, { refine = 2, dt = 0.05, until = 3 } = {}): Series {
  const shape = disc([0.5, 0.5], 0.25, 48);
  return new Series(twoPhaseFlow({ ...CASES[1], ...TANK, mesh, shape, refine, dt }), until);
}

function* worstOf(runs: Series[], absolute: number): Iterable<Figure> {
  const rows = runs.map((series) => [
    series.extreme("circularity", -1).value,
    series.extreme("riseVelocity", 1).value,
    series.last("centroidY"),
  ]);
  for (const [k, reference] of REFERENCE.entries()) {
    const values = rows.map((row) => row[k]);
    const worst = values.reduce((a, b) =>
      Math.abs(a - reference) > Math.abs(b - reference) ? a : b,
    );
    yield near(LABELS[k], worst, reference, { absolute });
  }
}

export const sharpFront: Paper = {
  name: "sharp-front",
  title: "Two-phase flow: the sharp scheme",
  citation:
    "The scheme is our own. The benchmark is that of S. Hysing, S. Turek, D. Kuzmin, N. Parolini, E. Burman, S. Ganesan and L. Tobiska, Quantitative benchmark computations of two-dimensional bubble dynamics, Int. J. Numer. Meth. Fluids 60 (2009), with the figures of their group 3.",
  checks: [
    {
      id: "rising-bubble",
      description:
        "Case 1 on 8 by 16 squares with `refine: 2`, 48 vertices and 60 steps. Each figure is the worst of ten meshes, whose inner lines are shifted by up to 0.45 squares.",
      *run() {
        const random = seeded(1);
        const shift = (k: number): number[] =>
          [0, 1].map(() => Math.sign(k) * 0.9 * (random() - 0.5));
        const runs = Array.from({ length: 10 }, (_, k) => firstCase(tank(8, shift(k))));
        yield* worstOf(runs, 5e-4);
        yield atMost("unknowns times steps", Math.max(...runs.map(({ work }) => work)), 400_000);
      },
    },
    {
      id: "rising-bubble-history",
      description:
        "The unshifted run against the whole series of group 3. It is skipped unless the environment variable `MENISCUS_BUBBLE` names the benchmark's file `c1g3l4.txt`.",
      *run() {
        const path = process.env.MENISCUS_BUBBLE;
        if (!path) return;
        const rows = fs
          .readFileSync(path, "utf8")
          .trim()
          .split("\n")
          .map((line) => line.trim().split(/\s+/).map(Number))
          .filter(([time]) => time <= 3);
        const series = firstCase(tank(8));
        for (const [k, name] of ["circularity", "centroidY", "riseVelocity"].entries()) {
          const gaps = rows.map((row) => Math.abs(series.at(name, row[0]) - row[2 + k]));
          yield atMost(`greatest gap in ${name}`, Math.max(...gaps), 1e-3, "published");
        }
      },
    },
    {
      id: "sharp-order",
      description:
        "Case 1 at t = 1 on a fixed mesh of 16 by 32 squares. The orders are those of the differences between runs with 10, 20 and 40 steps.",
      *run() {
        const runs = [10, 20, 40].map((steps) =>
          firstCase(tank(16), { refine: 0, dt: 1 / steps, until: 1 }),
        );
        for (const name of ["centroidY", "riseVelocity", "circularity"]) {
          const [a, b, c] = runs.map((series) => series.last(name));
          yield atLeast(`order of ${name}`, order(a - b, b - c), 1.8);
        }
      },
    },
    {
      id: "sharp-case-2",
      description:
        "Case 2 to t = 2 on 8 by 16 squares with `refine: 4`, 512 vertices and 200 steps.",
      *run() {
        const shape = disc([0.5, 0.5], 0.25, 512);
        const series = new Series(
          twoPhaseFlow({ ...CASES[2], ...TANK, mesh: tank(8), shape, refine: 4, dt: 0.01 }),
          2,
          2,
        );
        const within = { absolute: 3e-3 };
        yield near("circularity at t = 2", series.last("circularity"), 0.69009, within);
        yield near(
          "first peak of the rise velocity",
          series.extreme("riseVelocity", 1, [0, 1.2]).value,
          0.25022,
          within,
        );
        yield near("height at t = 2", series.last("centroidY"), 0.91535, within);
      },
    },
    {
      id: "sharp-rayleigh",
      description:
        "A drop of radius 1, stretched by 2 %, with a Reynolds number ω R² / ν of 1200, in a fluid a thousand times lighter. Rayleigh's frequency is ω² = 6 γ / ((ρ₋ + ρ₊) R³).",
      *run() {
        const flow = twoPhaseFlow({
          mesh: Mesh.box({ min: [-3, -3], max: [3, 3], cells: [9, 9] }),
          refine: 2,
          shape: Curve.ellipse({ radii: [1.02, 1 / 1.02], vertices: 64 }),
          inside: { density: 1, viscosity: 2e-3 },
          outside: { density: 1e-3, viscosity: 2e-5 },
          surfaceTension: 1,
          dt: 0.025,
        });
        const width = (): { width: number } => ({
          width: flow.shape.points[0] - flow.shape.points[64],
        });
        const rayleigh = Math.sqrt(6 / 1.001);
        const { omega } = fitOscillation(new Series(flow, 5, 1, width), "width", 5, rayleigh);
        yield near("frequency", omega, rayleigh, { relative: 0.01 }, "theory");
      },
    },
    {
      id: "sharp-shear",
      description:
        "A drop of radius 1 in creeping shear, between walls at ±16, with the capillary number 0.05. To first order, its steady deformation (L - B) / (L + B) equals that number for every ratio of the viscosities.",
      *run() {
        for (const ratio of [0.1, 1]) {
          const flow = twoPhaseFlow({
            mesh: Mesh.box({
              min: [-16, -16],
              max: [16, 16],
              cells: [8, 8],
              diagonals: "alternating",
            }),
            refine: 4,
            shape: disc([0, 0], 1, 64),
            inside: { density: 0, viscosity: ratio },
            outside: { density: 0, viscosity: 1 },
            surfaceTension: 1,
            walls: { velocity: ({ y }) => [0.05 * y, 0] },
            dt: 0.5,
          });
          flow.run({ until: 15 });
          yield near(
            `deformation, ratio ${ratio}`,
            deformation(flow.shape),
            0.05,
            { relative: 0.03 },
            "theory",
          );
        }
      },
    },
    {
      id: "sharp-unstructured",
      description:
        "Case 1 as above, on a mesh of 400 triangles with shaken vertices and random diagonals.",
      run: () => worstOf([firstCase(roughTank(10, 1))], 5e-4),
    },
    {
      id: "sharp-air-in-water",
      description:
        "A planar bubble of diameter 1 mm, in SI units, for 40 ms. It starts with the acceleration g (ρ₊ - ρ₋) / (ρ₊ + ρ₋) of potential flow, less about 2 % for the walls. The second run has half the step and half the cell size at the front.",
      *run() {
        const [coarse, fine] = [airInWater(1e-3, 3), airInWater(5e-4, 4)].map(
          (options) => new Series(twoPhaseFlow(options), 0.04),
        );
        const start = fine.at("riseVelocity", 1e-3) / 1e-3;
        yield near(
          "first acceleration",
          start,
          (9.81 * 996.8) / 999.2,
          { relative: 0.05 },
          "theory",
        );
        yield near(
          "last rise velocity, against the second run",
          coarse.last("riseVelocity"),
          fine.last("riseVelocity"),
          { relative: 0.03 },
          "independent",
        );
        yield atMost("change of area", Math.abs(coarse.change("volume")), 1e-3);
      },
    },
    {
      id: "sharp-random",
      description:
        "100 seeded problems of `bench/drops.ts`, to t = 2: density ratios from 1e-3 to 1e3, viscosity ratios from 0.01 to 100, Reynolds numbers from 1 to 100 and Weber numbers from 0.2 to 10, on coarse meshes. Speeds are relative to that of the fall, plus that of a capillary wave as long as the drop.",
      *run() {
        let [failures, speed, drift] = [0, 0, 0];
        for (let seed = 1; seed <= 100; seed++) {
          const options = randomProblem(seed);
          const { inside, outside, surfaceTension = 0 } = options;
          const scale =
            1 + Math.sqrt((2 * Math.PI * surfaceTension) / (inside.density + outside.density));
          try {
            const series = new Series(twoPhaseFlow(options), 2, 3);
            speed = Math.max(speed, ...series.rows.map(({ maxSpeed }) => maxSpeed / scale));
            drift = Math.max(drift, Math.abs(series.change("volume")));
          } catch (error) {
            console.error(`Seed ${seed}: ${String(error)}`);
            failures++;
          }
        }
        yield atMost("runs that stop early", failures, 0);
        yield atMost("greatest speed", speed, 3);
        yield atMost("greatest change of area", drift, 0.01);
      },
    },
  ],
};
