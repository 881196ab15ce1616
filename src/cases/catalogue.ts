import { astroid } from "./astroid.js";
import type { AnyCase } from "./case.js";
import { cuboid, pinchOff } from "./cuboid.js";
import { flower } from "./flower.js";
import { rectangle } from "./rectangle.js";

export const catalogue: readonly AnyCase[] = [flower, rectangle, astroid, cuboid, pinchOff];
