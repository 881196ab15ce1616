import { Mesh, twoPhaseFlow, union } from "meniscus";
import { defineCase } from "./case.js";

export const mergingDrops = defineCase({
  name: "merging-drops",
  title: "A rising drop catches up with another, and they merge",
  description:
    "Two light drops, as one level set. The lower one rises faster in the wake of the upper one, " +
    "and the film between them breaks when the mesh no longer resolves it.",
  parameters: { surfaceTension: 6, cells: 10, refine: 2, dt: 0.02, until: 1.2 },
  conserved: ["volume"],
  field: "pressure",
  arrows: "velocity",
  start({ surfaceTension, cells, refine, dt }) {
    return twoPhaseFlow({
      mesh: Mesh.box({ min: [0, 0], max: [1, 2], cells: [cells, 2 * cells] }),
      levelSet: union(
        ({ x, y }) => Math.hypot(x - 0.5, y - 0.8) - 0.25,
        ({ x, y }) => Math.hypot(x - 0.5, y - 0.32) - 0.2,
      ),
      inside: { density: 100, viscosity: 1 },
      outside: { density: 1000, viscosity: 10 },
      gravity: [0, -0.98],
      walls: { left: "slip", right: "slip" },
      // The pressure in the thinnest slivers of cells would swamp the colours of a picture.
      enrichment: { cutoff: 0.03 },
      surfaceTension,
      refine,
      dt,
    });
  },
});
