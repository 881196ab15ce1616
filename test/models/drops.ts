// What the tests of flows with a level set are made of.
import { Mesh } from "meniscus";

export const square = (cells, s = 1) =>
  Mesh.box({ min: [-s, -s], max: [s, s], cells: [cells, cells] });
export const circle =
  (a, b, radius) =>
  ({ x, y }) =>
    Math.hypot(x - a, y - b) - radius;
export const fluid = { density: 1, viscosity: 0.1 };
export const creeping = { density: 0, viscosity: 1 };
