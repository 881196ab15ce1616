import { Surface, surfaceDiffusion } from "meniscus";
import { defineCase } from "./case.js";

type Bar = {
  length: number;
  cellsAcross: number;
  dt: number;
};

function bar({ length, cellsAcross, dt }: Bar): { shape: Surface; dt: number } {
  const cells = [Math.round(length * cellsAcross), cellsAcross, cellsAcross];
  return { shape: Surface.cuboid({ size: [length, 1, 1], cells }), dt };
}

export const cuboid = defineCase({
  name: "cuboid",
  title: "A short bar becomes a sphere",
  description: "Surface diffusion of a 4 by 1 by 1 cuboid. Bao and Zhao (2021), Fig. 4.10.",
  parameters: { length: 4, cellsAcross: 4, dt: 1.25e-3, until: 0.35 },
  conserved: ["volume"],
  start: (parameters) => surfaceDiffusion(bar(parameters)),
});

export const pinchOff = defineCase({
  name: "pinch-off",
  title: "A long bar pinches off, and ends as two drops",
  description: "An 8 by 1 by 1 cuboid. Bao and Zhao (2021), Fig. 4.12, follow it until it parts.",
  parameters: { length: 8, cellsAcross: 4, dt: 2e-3, until: 0.7 },
  conserved: ["volume"],
  start: (parameters) => surfaceDiffusion({ ...bar(parameters), remesh: true, topology: true }),
});
