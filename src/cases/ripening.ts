import { Curve, Mesh, mullinsSekerka } from "meniscus";
import { defineCase } from "./case.js";

/** Fractions that are spread evenly, but in no pattern. */
const scattered = (k: number, root: number): number => (k * k * Math.sqrt(root)) % 1;

export const ripening = defineCase({
  name: "ripening",
  title: "Ostwald ripening",
  description:
    "Large particles grow at the cost of small ones by Mullins-Sekerka flow, and the total area stays the same.",
  parameters: { across: 10, refine: 3, dt: 5e-4, until: 0.15 },
  conserved: ["area"],
  field: "potential",
  start({ across, refine, dt }) {
    const discs = Array.from({ length: across ** 2 }, (_, k) => {
      const center = [
        (k % across) + 0.35 + 0.3 * scattered(k, 2),
        Math.floor(k / across) + 0.35 + 0.3 * scattered(k, 3),
      ];
      return Curve.circle({ center, radius: 0.12 + 0.12 * scattered(k, 5), vertices: 24 });
    });
    const mesh = Mesh.box({ min: [0, 0], max: [across, across], cells: [2 * across, 2 * across] });
    const shape = Curve.fromLoops(discs.map(({ points }) => points));
    return mullinsSekerka({ mesh, shape, refine, refineFront: true, dt });
  },
});
