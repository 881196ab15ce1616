import { acoustics, Mesh } from "meniscus";
import { defineCase } from "./case.js";

export const lens = defineCase({
  name: "lens",
  title: "A slow disc focuses a pulse of sound",
  description:
    "A plane pulse runs down a rigid channel, and meets a disc that the mesh does not follow. " +
    "Cut DG of Fu, Frachon, Kreiss and Zahedi (2022).",
  parameters: { soundSpeed: 0.6, cells: 32, degree: 2, until: 1.7 },
  conserved: ["strain"],
  field: "pressure",
  start({ soundSpeed, cells, degree }) {
    const pulse = ({ x }: { x: number }): number => Math.exp(-(((x + 0.95) / 0.12) ** 2));
    return acoustics({
      mesh: Mesh.box({ min: [-1.5, -1], max: [1.5, 1], cells: [Math.round(1.5 * cells), cells] }),
      levelSet: ({ x, y }) => Math.hypot(x + 0.1, y) - 0.45,
      inside: { density: 1, soundSpeed },
      outside: { density: 1, soundSpeed: 1 },
      initial: { pressure: pulse, velocity: (point) => [pulse(point), 0] },
      walls: "rigid",
      degree,
      dt: 0.6 / (cells * (2 * degree + 1) * Math.max(soundSpeed, 1)),
    });
  },
});
