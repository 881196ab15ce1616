import { Arena } from "../memory/arena";
import { Floats, Ints } from "../memory/pointer";
import { Children } from "../mesh/level-set/children";

export { marchFast } from "../mesh/level-set/marching";
export {
  addVolumes,
  greatestInCells,
  labelComponents,
  shiftLevels,
  surveySlopes,
  zeroSetCorners,
} from "../mesh/level-set/survey";

export function createChildren(
  arena: Arena,
  d: i32,
  points: Floats,
  table: Ints,
  perCell: i32,
  pattern: Ints,
): Children {
  return Children.of(arena, d, points, table, perCell, pattern);
}
