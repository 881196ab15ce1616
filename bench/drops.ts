// Planar flows that try the sharp scheme away from the benchmark on which it was tuned.
import { Curve, Mesh, type TwoPhaseFlowOptions } from "meniscus";
import { disc } from "./bubbles.js";

/** Numbers between 0 and 1: a counter, scrambled by the finaliser of MurmurHash3. */
export function seeded(seed: number): () => number {
  let counter = seed << 16;
  return () => {
    let x = Math.imul(++counter, 0x9e3779b9);
    x = Math.imul(x ^ (x >>> 16), 0x85ebca6b);
    x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
    return ((x ^ (x >>> 16)) >>> 0) / 2 ** 32;
  };
}

/** The benchmark's box, with vertices that are shaken and diagonals that are drawn by lot. */
export function roughTank(n: number, seed: number): Mesh {
  const random = seeded(seed);
  const shaken = (k: number, count: number): number =>
    (k + (k % count === 0 ? 0 : 0.5 * random() - 0.25)) / n;
  const points = Array.from({ length: (n + 1) * (2 * n + 1) }, (_, k) => [
    shaken(k % (n + 1), n),
    shaken(Math.floor(k / (n + 1)), 2 * n),
  ]);
  const cells = Array.from({ length: 2 * n * n }).flatMap((_, k) => {
    const a = k + Math.floor(k / n);
    const [b, c, d] = [a + 1, a + n + 2, a + n + 1];
    return random() < 0.5 ? [a, b, c, a, c, d] : [a, b, d, b, c, d];
  });
  return Mesh.fromCells(points, cells, {
    cellType: "triangle",
    boundaries: { left: ({ x }) => x < 1e-9, right: ({ x }) => x > 1 - 1e-9 },
  });
}

/**
 * An ellipse of diameter about 1 that rises or falls. The outer density is 1, and so is the speed
 * sqrt(g D |Δρ| / max ρ), unless the densities are nearly equal. The Reynolds number is the outer
 * fluid's, and the Weber number the denser fluid's.
 */
export function randomProblem(seed: number): TwoPhaseFlowOptions<Curve> {
  const random = seeded(seed);
  const between = (low: number, high: number): number => low * (high / low) ** random();
  const [density, ratio] = [between(1e-3, 1e3), between(1e-2, 1e2)];
  const [reynolds, weber, stretch] = [between(1, 100), between(0.2, 10), between(0.85, 1.18)];
  const heavier = Math.max(1, density);
  const gravity = Math.min(heavier / Math.abs(density - 1), 10);
  const center = [1.3 + 0.4 * random(), (density > 1 ? 3.3 : 1.3) + 0.4 * random()];
  return {
    mesh: Mesh.box({ min: [0, 0], max: [3, 5], cells: [6, 10] }),
    refine: 1 + Math.floor(2 * random()),
    shape: Curve.ellipse({
      center,
      radii: [stretch / 2, 0.5 / stretch],
      vertices: Math.round(between(24, 96)),
    }),
    inside: { density, viscosity: ratio / reynolds },
    outside: { density: 1, viscosity: 1 / reynolds },
    surfaceTension: heavier / weber,
    gravity: [0, -gravity],
    walls: random() < 0.5 ? "slip" : "no-slip",
    dt: between(0.04, 0.2),
  };
}

/** A bubble of diameter 1 mm in water, in SI units. */
export function airInWater(dt: number, refine: number): TwoPhaseFlowOptions<Curve> {
  return {
    mesh: Mesh.box({ min: [0, 0], max: [8e-3, 16e-3], cells: [8, 16], diagonals: "alternating" }),
    refine,
    shape: disc([4e-3, 4e-3], 0.5e-3, 48),
    inside: { density: 1.2, viscosity: 1.8e-5 },
    outside: { density: 998, viscosity: 1e-3 },
    surfaceTension: 0.072,
    gravity: [0, -9.81],
    walls: "slip",
    dt,
  };
}

/** (L - B) / (L + B) for the greatest and least distance of a vertex from the centroid. */
export function deformation({ points, centroid, vertexCount }: Curve): number {
  const radii = Array.from({ length: vertexCount }, (_, v) =>
    Math.hypot(points[2 * v] - centroid[0], points[2 * v + 1] - centroid[1]),
  );
  const [long, broad] = [Math.max(...radii), Math.min(...radii)];
  return (long - broad) / (long + broad);
}
