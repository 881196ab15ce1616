import { Mesh, twoPhaseFlow } from "meniscus";
import { defineCase } from "./case.js";

export const coatedDrop = defineCase({
  name: "coated-drop",
  title: "A rising drop sweeps its surfactant to the rear",
  description:
    "The rising bubble benchmark with an insoluble surfactant (Frachon and Zahedi, section 7.1). " +
    "The tension falls where the surfactant gathers, and its gradient slows the drop.",
  parameters: { elasticity: 0.5, diffusivity: 0.1, cells: 8, refine: 2, dt: 0.04, until: 3 },
  conserved: ["volume", "mass"],
  field: "surfactant",
  arrows: "velocity",
  start({ elasticity, diffusivity, cells, refine, dt }) {
    return twoPhaseFlow({
      mesh: Mesh.box({ min: [0, 0], max: [1, 2], cells: [cells, 2 * cells] }),
      levelSet: ({ x, y }) => Math.hypot(x - 0.5, y - 0.5) - 0.25,
      inside: { density: 100, viscosity: 1 },
      outside: { density: 1000, viscosity: 10 },
      surfaceTension: 24.5,
      surfactant: { initial: 1, elasticity, diffusivity },
      gravity: [0, -0.98],
      walls: { left: "slip", right: "slip" },
      refine,
      dt,
    });
  },
});
