import { Curve, dewetting } from "meniscus";
import { defineCase } from "./case.js";

export const island = defineCase({
  name: "dewetting",
  title: "Half a flower dewets into an arc",
  description: "An island that meets its substrate at Young's angle. Gan, Teng and Wang, Fig. 9.",
  parameters: { degrees: 150, vertices: 501, dt: 2e-3, until: 5 },
  conserved: ["area"],
  start({ degrees, vertices, dt }) {
    const shape = Curve.parametric({
      vertices,
      closed: false,
      path(s) {
        const u = Math.PI * s;
        const radius = 2 + Math.cos(6 * u);
        return [radius * Math.cos(u), radius * Math.sin(u)];
      },
    });
    return dewetting({ shape, dt, contactAngle: (degrees * Math.PI) / 180, mobility: 100 });
  },
});
