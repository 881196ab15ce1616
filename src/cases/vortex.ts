import { levelSetTransport, Mesh } from "meniscus";
import { defineCase } from "./case.js";

export const vortex = defineCase({
  name: "vortex",
  title: "A vortex winds a disc into a spiral",
  description:
    "A level set on a mesh that follows it. The flow reverses at half the period, when the spiral " +
    "is longest, and at the full period the disc is back.",
  parameters: { period: 4, cells: 16, refine: 2, dt: 0.0125, until: 2 },
  conserved: ["volume"],
  field: "levelSet",
  start({ period, cells, refine, dt }) {
    const { PI, sin, cos, hypot } = Math;
    return levelSetTransport({
      mesh: Mesh.box({ min: [0, 0], max: [1, 1], cells: [cells, cells] }),
      levelSet: ({ x, y }) => hypot(x - 0.5, y - 0.75) - 0.15,
      velocity: ({ x, y, t }) => [
        -(sin(PI * x) ** 2) * sin(2 * PI * y) * cos((PI * t) / period),
        sin(PI * y) ** 2 * sin(2 * PI * x) * cos((PI * t) / period),
      ],
      preserveVolume: true,
      refine,
      dt,
    });
  },
});
