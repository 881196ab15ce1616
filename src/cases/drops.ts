import { Curve, Mesh, twoPhaseFlow } from "meniscus";
import { defineCase } from "./case.js";

export const risingBubble = defineCase({
  name: "rising-bubble",
  title: "The rising bubble",
  description:
    "Case 1 of the benchmark of Hysing et al. (2009). The bubble ends at the height 1.0817, and its least circularity is 0.9013.",
  parameters: { cells: 8, refine: 2, vertices: 48, dt: 0.05, until: 3 },
  conserved: [],
  field: "pressure",
  arrows: "velocity",
  start({ cells, refine, vertices, dt }) {
    // The polygon has the area of the circle.
    const angle = (2 * Math.PI) / vertices;
    const radius = 0.25 * Math.sqrt(angle / Math.sin(angle));
    return twoPhaseFlow({
      mesh: Mesh.box({
        min: [0, 0],
        max: [1, 2],
        cells: [cells, 2 * cells],
        diagonals: "alternating",
      }),
      refine,
      shape: Curve.circle({ center: [0.5, 0.5], radius, vertices }),
      inside: { density: 100, viscosity: 1 },
      outside: { density: 1000, viscosity: 10 },
      surfaceTension: 24.5,
      gravity: [0, -0.98],
      walls: { left: "slip", right: "slip" },
      dt,
    });
  },
});

export const shearedDrops = defineCase({
  name: "sheared-drops",
  title: "Two drops in shear",
  description: "Two drops between sliding walls meet, and roll over each other.",
  parameters: { capillaryNumber: 0.25, refine: 2, dt: 0.1, until: 6 },
  conserved: [],
  field: "pressure",
  arrows: "velocity",
  start: ({ capillaryNumber, refine, dt }) =>
    twoPhaseFlow({
      mesh: Mesh.box({ min: [-6, -3], max: [6, 3], cells: [16, 8], diagonals: "alternating" }),
      refine,
      shape: Curve.fromLoops(
        [-1, 1].map(
          (side) =>
            Curve.circle({ center: [2.5 * side, -0.8 * side], radius: 1, vertices: 64 }).points,
        ),
      ),
      inside: { density: 1, viscosity: 1 },
      outside: { density: 1, viscosity: 1 },
      surfaceTension: 1 / capillaryNumber,
      walls: { velocity: ({ y }) => [y, 0] },
      initial: ({ y }) => [y, 0],
      dt,
    }),
});

export const bubbleCap = defineCase({
  name: "bubble-cap",
  title: "A bubble in a tube",
  description:
    "A light bubble with little surface tension turns into a dimpled cap: case 2 of Garcke, Nürnberg and Zhao. The left edge is the axis.",
  parameters: { refine: 3, edges: 48, dt: 0.01, until: 1.5 },
  conserved: ["volume"],
  field: "pressure",
  arrows: "velocity",
  start: ({ refine, edges, dt }) =>
    twoPhaseFlow({
      axisymmetric: true,
      mesh: Mesh.box({ min: [0, 0], max: [0.5, 2], cells: [4, 16], diagonals: "alternating" }),
      refine,
      shape: Curve.parametric({
        path: (s) => [0.25 * Math.sin(Math.PI * s), 0.5 - 0.25 * Math.cos(Math.PI * s)],
        vertices: edges + 1,
        closed: false,
      }),
      inside: { density: 1, viscosity: 0.1 },
      outside: { density: 1000, viscosity: 10 },
      surfaceTension: 1.96,
      gravity: [0, -0.98],
      walls: { right: "slip" },
      cutCells: "fraction",
      dt,
    }),
});

export const mergingBubbles = defineCase({
  name: "merging-bubbles",
  title: "A bubble catches up with another",
  description: "The lower of two bubbles rises faster in the wake of the upper, and they merge.",
  parameters: { refine: 2, dt: 0.02, until: 3 },
  conserved: [],
  field: "pressure",
  arrows: "velocity",
  start: ({ refine, dt }) =>
    twoPhaseFlow({
      mesh: Mesh.box({ min: [-1, 0], max: [1, 3], cells: [10, 15], diagonals: "alternating" }),
      refine,
      shape: Curve.fromLoops([
        Curve.circle({ center: [0, 1], radius: 0.25, vertices: 48 }).points,
        Curve.circle({ center: [0, 0.5], radius: 0.2, vertices: 40 }).points,
      ]),
      inside: { density: 100, viscosity: 1 },
      outside: { density: 1000, viscosity: 10 },
      surfaceTension: 10,
      gravity: [0, -0.98],
      walls: { left: "slip", right: "slip" },
      topology: true,
      dt,
    }),
});
