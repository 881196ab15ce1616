// A region as straight cells with values at their corners, which is what pictures and files need.
import { Assembly } from "../engine/assembly.js";
import type { Pieces } from "../engine/cut.js";
import { type CellShape, latticeOf } from "../engine/mesh.js";
import { withSharedEngine } from "../engine/shared.js";
import { MeniscusError } from "../support/error.js";
import { position } from "./forms/calculus.js";
import { cellsOn, sample } from "./forms/evaluation.js";
import { Context, type Expression } from "./forms/expression.js";
import { Graph, isAtom, nodesBelow } from "./forms/graph.js";
import { filterPieces, type Region } from "./regions/region.js";

/** Cells of one shape. Each piece of the region has points of its own, so values may jump. */
export interface Drawing {
  readonly shape: CellShape;
  readonly cells: Int32Array;
  /** For each point, its coordinates and then the entries of each expression. */
  readonly samples: Float64Array;
  /** The shape of the position, and of each expression. */
  readonly shapes: readonly (readonly number[])[];
}

/** By default each piece is subdivided by the highest degree among the fields. */
export function draw(
  region: Region,
  expressions: readonly Expression[],
  options: { subdivisions?: number; time?: number },
): Drawing[] {
  const { layers } = region.parts;
  if (layers.length > 1) {
    const message = "A region that spans a slab cannot be drawn. Draw the cut at one time.";
    throw new MeniscusError("invalid-option", message);
  }
  const context = new Context(new Graph(), region.parts);
  const tensors = [position, ...expressions].map((expression) => context.expand(expression));
  const outputs = tensors.flatMap(({ entries }) => entries);
  const atoms = nodesBelow(outputs)
    .map(({ leaf }) => leaf)
    .filter(isAtom);
  const subdivisions =
    options.subdivisions ?? Math.max(1, ...atoms.map(({ slot }) => slot.space.degree));
  const isTwoSided = atoms.some(({ side }) => side === "neighbour");
  const time = options.time ?? layers[0].time;

  const drawPieces = (pieces: Pieces): Drawing => {
    const { steps, subcells } = latticeOf(pieces.shape, subdivisions);
    const points = Float64Array.from(steps.flat(), (step) => step / subdivisions);
    const rule = { points, weights: new Float64Array(steps.length) };
    const cells = new Int32Array(pieces.cells.length * subcells.length);
    for (let at = 0, first = 0; at < cells.length; first += steps.length) {
      for (let k = 0; k < subcells.length; k++) cells[at++] = first + subcells[k];
    }
    return {
      shape: pieces.shape,
      cells,
      samples: withSharedEngine((engine, scope) =>
        sample(new Assembly(engine, scope), { region: region.parts, pieces, rule, time }, outputs),
      ),
      shapes: tensors.map(({ shape }) => shape),
    };
  };
  // Straight sides can reach into a cell that the curved region only touches.
  const isActive = (pieces: Pieces) => (item: number) =>
    region.active[pieces.cells[item]] &&
    (!isTwoSided || region.active[cellsOn(pieces, "neighbour")[item]]);
  return layers[0].domain
    .outline()
    .map((pieces) => drawPieces(filterPieces(pieces, isActive(pieces))));
}
