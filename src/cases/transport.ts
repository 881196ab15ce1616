import { bulkSurfaceTransport, convectionDiffusion, Mesh, surfaceTransport } from "meniscus";
import { defineCase } from "./case.js";

export const kite = defineCase({
  name: "kite",
  title: "Dye spreads in a disc that is sheared to a kite",
  description:
    "The velocity is (1 - y², 0), and no dye crosses the boundary. The domain is that of " +
    "Myrbäck and Zahedi (2024), section 7.2.",
  parameters: { diffusivity: 0.02, degree: 2, cells: 20, dt: 0.1, until: 1.5 },
  conserved: ["mass"],
  field: "concentration",
  start({ diffusivity, degree, cells, dt }) {
    const grid = { min: [-1.5, -1.25], max: [3.5, 1.25], cells: [2 * cells, cells] };
    return convectionDiffusion({
      mesh: Mesh.box({ ...grid, cellType: "quadrilateral" }),
      levelSet: ({ x, y, t }) => (x - (1 - y * y) * t) ** 2 + y * y - 1,
      velocity: ({ y }) => [1 - y * y, 0],
      initial: ({ x }) => Math.exp(-8 * x * x),
      diffusivity,
      degree,
      dt,
    });
  },
});

export const stretchedFilm = defineCase({
  name: "stretched-film",
  title: "Surfactant thins out on a surface that is stretched",
  description:
    "A sphere with an even coat is drawn out along x, and keeps its volume. The surfactant " +
    "gathers at the tips.",
  parameters: { diffusivity: 0.1, cells: 14, dt: 0.05, until: 0.6 },
  conserved: ["mass"],
  field: "concentration",
  start({ diffusivity, cells, dt }) {
    return surfaceTransport({
      mesh: Mesh.box({
        min: [-2.4, -1.2, -1.2],
        max: [2.4, 1.2, 1.2],
        cells: [2 * cells, cells, cells],
      }),
      levelSet: ({ x, y, z, t }) => x * x * Math.exp(-2 * t) + (y * y + z * z) * Math.exp(t) - 1,
      velocity: ({ x, y, z }) => [x, -y / 2, -z / 2],
      initial: 1,
      diffusivity,
      dt,
    });
  },
});

export const adsorption = defineCase({
  name: "adsorption",
  title: "The surface of a drop takes up a soluble surfactant",
  description:
    "A drop is carried round a circle, and its surface fills by Langmuir's law. The motion is " +
    "that of Myrbäck and Zahedi (2024), section 8.3.",
  parameters: { capacity: 0.05, diffusivity: 0.005, cells: 50, dt: 0.0125, until: 0.5 },
  conserved: ["mass"],
  field: "bulk",
  start({ capacity, diffusivity, cells, dt }) {
    const { PI, sin, cos, hypot } = Math;
    return bulkSurfaceTransport({
      mesh: Mesh.box({ min: [0, 0], max: [1, 1], cells: [cells, cells] }),
      levelSet: ({ x, y, t }) =>
        hypot(x - 0.5 - 0.28 * sin(PI * t), y - 0.5 + 0.28 * cos(PI * t)) - 0.17,
      velocity: ({ x, y }) => [PI * (0.5 - y), PI * (x - 0.5)],
      bulk: { diffusivity, initial: 1 },
      surface: { diffusivity: 0.1 },
      adsorption: 0.5,
      capacity,
      dt,
    });
  },
});
