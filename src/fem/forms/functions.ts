// Test functions, trial functions and fields as expressions.
import type { Slot } from "../spaces/space.js";
import { type Context, invalidForm, type Tensor } from "./expression.js";
import type { Atom, SideName } from "./graph.js";
import { phaseOf, sideOf } from "./sides.js";

/** Whether the functions of a space can be used in a region without searching for cells. */
export function isAtHome({ nodes }: Slot, { region }: Context): boolean {
  return !nodes || nodes.region.mesh === region.mesh || nodes.region.mesh === region.foreignMesh;
}

function sideFor({ nodes }: Slot, context: Context): SideName {
  const { region, side } = context;
  if (!nodes) return "own";
  if (nodes.region.mesh !== region.mesh) return "foreign";
  // Where an interface lies on facets, a space of the outside has only the cell beyond.
  const isBeyond = !side && region.kind === "interface" && nodes.region.parts.phase === "outside";
  return isBeyond ? "neighbour" : sideOf(context);
}

/** `slots` are the copies of one space. */
export function expandFunction(
  context: Context,
  kind: Atom["kind"],
  slots: readonly Slot[],
  values?: Float64Array,
): Tensor {
  const { graph, dimension, region } = context;
  const slot = slots[slots.length > 1 && phaseOf(context) === "outside" ? 1 : 0];
  if (!isAtHome(slot, context)) {
    throw invalidForm(
      `A ${kind} function is used on a region of another mesh. The functions of a curve or ` +
        "surface can be used on itself, and on the interface of a cut by that very object.",
    );
  }
  if (region.kind === "facets" && !context.side && slot.nodes?.isContinuous === false) {
    throw invalidForm(
      "A discontinuous function has two values on a facet. Take its interior, exterior, jump or mean.",
    );
  }
  const { rank, components } = slot.space.parts;
  const derivative = new Array<number>(dimension).fill(0);
  const side = sideFor(slot, context);
  const entries = Array.from({ length: components }, (_, component) =>
    graph.leaf({ kind, slot, values, component, side, derivative, rate: 0, isProjected: false }),
  );
  return { shape: rank === 0 ? [] : [components], entries };
}
