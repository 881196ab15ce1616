import { Mesh, spaceTimeDiffusion } from "meniscus";
import { defineCase } from "./case.js";

const ORBIT = 2 * Math.PI;

export const orbit = defineCase({
  name: "orbit",
  title: "Heat in an orbiting disc, at all times at once",
  description:
    "A heated disc with a cold rim goes round once in the time 1, and its warmth lags behind. " +
    "One linear system gives the whole turn. After Wang and Deng, Example 6.3.",
  parameters: { cells: 32, diffusivity: 0.08, until: 0.75 },
  conserved: [],
  field: "concentration",
  start: ({ cells, diffusivity }) =>
    spaceTimeDiffusion({
      mesh: Mesh.box({ min: [0, 0], max: [1, 1], cells: [cells, cells] }),
      levelSet: ({ x, y, t }) =>
        Math.hypot(x - 0.5 - 0.15 * Math.cos(ORBIT * t), y - 0.5 - 0.15 * Math.sin(ORBIT * t)) -
        0.26,
      diffusivity,
      source: 1,
      boundary: { value: 0 },
      until: 1,
      dt: 1 / cells,
    }).replay(),
});
