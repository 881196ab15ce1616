import fc from "fast-check";
import { meanCurvatureFlow, Network, surfaceDiffusion } from "meniscus";
import { expect, it } from "vitest";
import { expectClose, powersOfTen } from "../helpers.js";
import { after, edgeLengths, expectFalling, FRONT_SCHEMES, rowsOf, twoLobes } from "./helpers.js";

const tenths = (min, max) => fc.integer({ min, max }).map((count) => count / 10);
const lobes = fc
  .tuple(
    fc.integer({ min: 4, max: 16 }),
    fc.tuple(tenths(5, 25), tenths(5, 25)),
    fc.tuple(tenths(8, 13), tenths(8, 13), tenths(8, 13)),
  )
  .map((parts) => twoLobes(...parts));

/** A central cell of `count` sides, in a ring of as many bubbles. */
function rosette(count, vertices) {
  const polar = (r, k) => [Math.cos, Math.sin].map((f) => r * f((2 * Math.PI * k) / count));
  const sampled = (path) => Array.from({ length: vertices }, (_, i) => path(i / (vertices - 1)));
  const curves = Array.from({ length: count }, (_, k) => [
    sampled((s) => polar(1, k + s)),
    sampled((s) => polar(1 + 1.5 * s, k)),
    sampled((s) => polar(2.5, k + 1 - s)),
  ]);
  return Network.fromCurves(curves.flat());
}

/** The values at the first and last vertex of each curve, of a network with equal curves. */
function atEnds(values, curves) {
  const count = values.length / curves;
  return [0, count - 1].map((i) => Array.from({ length: curves }, (_, k) => values[k * count + i]));
}

it.each([
  ["surface diffusion", surfaceDiffusion, {}],
  ["mean curvature flow", meanCurvatureFlow, { preserveVolume: true }],
])("%s keeps each area and lowers the energy for any dt", (_, model, options) => {
  fc.assert(
    fc.property(lobes, powersOfTen(-6, 4), (shape, dt) => {
      const flow = model({ shape, dt, ...options });
      expectFalling(flow, 3, () => expectClose(flow.shape.areas, shape.areas, 1e-13));
    }),
    { numRuns: 25 },
  );
});

it("dissipates dt |∂(σκ)|² in a linear step, whose flux round each bubble is nil", () => {
  fc.assert(
    fc.property(lobes, powersOfTen(-6, 1), (shape, dt) => {
      const flow = surfaceDiffusion({ shape, dt, scheme: "linear" });
      const { energy } = flow.measure();
      fc.pre(after(flow, { steps: 1 }).measure().substeps === 1);
      const [old, moved, mu] = [rowsOf(shape), rowsOf(flow.shape), flow.fields.curvature.values];
      let dissipation = 0;
      const fluxes = shape.components.map((curve, k) =>
        edgeLengths(curve).reduce((flux, length, edge) => {
          const i = k * curve.vertexCount + edge;
          dissipation += (mu[i + 1] - mu[i]) ** 2 / length;
          const shift = (c) => moved[i][c] - old[i][c] + moved[i + 1][c] - old[i + 1][c];
          return (
            flux + shift(0) * (old[i + 1][1] - old[i][1]) - shift(1) * (old[i + 1][0] - old[i][0])
          );
        }, 0),
      );
      expect(flow.measure().energy + dt * dissipation).toBeLessThanOrEqual(energy * (1 + 1e-12));
      expect(Math.max(...fluxes) - Math.min(...fluxes)).toBeLessThan(1e-11);
    }),
    { numRuns: 25 },
  );
});

it.each(FRONT_SCHEMES)("%s holds the ends together, and balances σκ there", (scheme) => {
  const shape = twoLobes(9, [2, 1], [1, 1.3, 0.8]);
  const flow = after(surfaceDiffusion({ shape, dt: 0.01, scheme }), { steps: 5 });
  for (const [first, ...others] of atEnds(rowsOf(flow.shape), 3)) {
    expect(others).toEqual([first, first]);
  }
  for (const [a, b, c] of atEnds(flow.fields.curvature.values, 3)) {
    expect(Math.abs(a + b + c)).toBeLessThan(1e-14);
  }
});

it("meets Young's law to first order in the edge length", () => {
  const errors = [33, 65].map((vertices) => {
    const flow = surfaceDiffusion({ shape: twoLobes(vertices, [1, 1], [1, 1, 1.5]), dt: 0.02 });
    const [{ curves, angles }] = after(flow, { until: 3 }).shape.junctions;
    return angles[curves.indexOf(0)] - Math.acos(-0.75);
  });
  expect(Math.abs(errors[1])).toBeLessThan(0.06);
  expectClose(errors[0] / errors[1], 2, 0.15);
});

it("brings equal areas to the standard double bubble", () => {
  const flow = after(surfaceDiffusion({ shape: twoLobes(41, [2, 2]), dt: 0.05 }), { until: 8 });
  const radius = Math.sqrt(flow.shape.areas[0] / ((2 * Math.PI) / 3 + Math.sqrt(3) / 4));
  expectClose(flow.shape.length, radius * ((8 * Math.PI) / 3 + Math.sqrt(3)), 1e-3);
});

it("keeps the areas of seven bubbles, whichever way their curves run", () => {
  const shape = rosette(6, 6);
  const flow = surfaceDiffusion({ shape, dt: 0.05 });
  expectFalling(flow, 30);
  expect(shape.areas).toHaveLength(7);
  expectClose(flow.shape.areas, shape.areas, 1e-12);
});

it.each([4, 6, 8])("changes the area of a cell of %s sides by von Neumann's law", (sides) => {
  const flow = meanCurvatureFlow({ shape: rosette(sides, 17), dt: 2e-3, scheme: "bdf2" });
  const [early, late] = [0.1, 0.2].map((until) => after(flow, { until }).shape.areas[0]);
  expect(Math.abs((late - early) / 0.1 - (Math.PI / 3) * (sides - 6))).toBeLessThan(0.03);
});

it("ends when a bubble vanishes, at the rate 4π/3", () => {
  const shape = Network.doubleBubble({ radii: [1.5, 0.6], vertices: 90 });
  const { status, time } = meanCurvatureFlow({ shape, dt: 0.002, scheme: "bdf2" }).run({
    until: 1,
  });
  expect(status).toBe("vanished");
  expectClose(time, shape.areas[1] / ((4 * Math.PI) / 3), 0.02);
});

it("ends when a wall that costs too much brings its junctions together", () => {
  const shape = Network.doubleBubble({ radii: [1, 1], vertices: 60, weights: [1, 3, 1] });
  const flow = surfaceDiffusion({ shape, dt: 0.01 });
  expect(flow.run({ until: 20 }).status).toBe("contact");
  expectClose(flow.shape.areas, shape.areas, 1e-12);
});
