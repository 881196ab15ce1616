import { advection, Mesh } from "meniscus";
import { defineCase } from "./case.js";

export const crossing = defineCase({
  name: "crossing",
  title: "A wave crosses a moving interface",
  description:
    "The speed falls from 2 to 1 at a point that moves, where the wave grows shorter and taller. " +
    "After Fu, Frachon, Kreiss and Zahedi (2022), Fig. 13.",
  parameters: { cells: 200, scheme: "locally-implicit", until: 0.6 },
  conserved: ["balance"],
  field: "concentration",
  start: ({ cells, scheme }) =>
    advection({
      mesh: Mesh.box({ min: [-1], max: [1], cells: [cells] }),
      levelSet: ({ x, t }) => x + 0.499 - 0.3004 * Math.sin(t),
      inside: { velocity: 2 },
      outside: { velocity: 1 },
      initial: ({ x }) => Math.exp(-(((x + 0.1) / 0.1) ** 2)),
      inflow: ({ t }) => Math.sin(8 * Math.PI * t),
      scheme: scheme as "locally-implicit" | "space-time",
      dt: 0.3 / cells,
    }),
});
