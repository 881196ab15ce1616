// The extended finite elements of Gross and Reusken (2011), section 7.9. To the hat function q of a
// vertex they add q^Γ, which is q on the far side of the interface and zero on the vertex's own.
import { MeniscusError } from "../../support/error.js";
import { Options } from "../../support/options.js";
import { callUser } from "../../support/callback.js";
import type { Expression } from "../forms/expression.js";
import { integral } from "../forms/integral.js";
import { assemble } from "../problems/assemble.js";
import { Dirichlet } from "../problems/dirichlet.js";
import { indicesWhere } from "../../geometry/mesh/selection.js";
import { regionOf } from "../regions/cells.js";
import { isPhases } from "../regions/region.js";
import type { Nodes } from "../spaces/nodes.js";
import { Space } from "../spaces/space.js";
import type { Cut } from "./cut.js";

/** The options of `enrichment`. */
export interface EnrichmentOptions {
  /**
   * A function q^Γ is kept if ‖q^Γ‖ > cutoff ‖q‖ on some cell. The cutoff may depend on the size h
   * of that cell. By default it is 0.
   */
  cutoff?: number | ((h: number) => number);
  /** Whether those are the norms of the values, `"l2"` and the default, or of the gradients. */
  norm?: "l2" | "h1";
}

/** What is added to continuous linear elements so that they can jump at an interface. */
export interface Enrichment {
  readonly space: Space<0>;
  /** The number of functions that are kept. */
  readonly size: number;
  /** The term of a form that holds all others at zero. It takes the trial function of `space`. */
  condition(trial: Expression<0>): Dirichlet;
}

/** A function with less than this has no support but for rounding. */
const LEAST_CUTOFF = 1e-10;

export function readCutoff(read: Options<"cutoff">): (h: number) => number {
  const given = read.raw("cutoff") ?? 0;
  const checked = (value: unknown): number => {
    if (typeof value === "number" && value >= 0) return Math.max(value, LEAST_CUTOFF);
    throw read.invalid("cutoff", "a number, at least 0, or a function of h that gives one");
  };
  if (typeof given === "function")
    return (h) =>
      checked(
        callUser(
          () => `${read.owner}: cutoff`,
          () => given(h),
        ),
      );
  const constant = checked(given);
  return () => constant;
}

/** The extended linear functions of a cut, which jump at its interface. */
export function enrichment(parts: Cut, options: EnrichmentOptions = {}): Enrichment {
  const read = new Options("enrichment", options, ["cutoff", "norm"]);
  const cutoff = readCutoff(read);
  const norm = read.choice("norm", ["l2", "h1"], "l2");
  if (!isPhases(parts) || !("levelSet" in parts) || parts.inside.mesh.shape.isBox) {
    throw new MeniscusError("invalid-option", "enrichment takes a cut of a mesh of simplices.");
  }
  const space = Space.continuous(parts);
  const { values } = parts.levelSet();
  const dropped = new Map(
    space.parts.copies.map((nodes, side) => {
      const isBeyond = (vertex: number): boolean => values[vertex] < 0 !== (side === 0);
      const kept = markKept(nodes, isBeyond, cutoff, norm);
      return [nodes, indicesWhere(kept.length, (node) => !kept[node])];
    }),
  );
  const everywhere = regionOf("enrichment", parts.inside.mesh);
  return {
    space,
    size: [...dropped.values()].reduce((size, { length }) => size - length, space.size),
    condition: (trial) => new Dirichlet(trial, everywhere, 0, dropped),
  };
}

/** Marks the nodes of one phase that lie beyond it, and whose functions count within it. */
function markKept(
  { region, table }: Nodes,
  isBeyond: (vertex: number) => boolean,
  cutoff: (h: number) => number,
  norm: "l2" | "h1",
): Uint8Array {
  const { cells, cellMeasures, dimension: d } = region.mesh;
  const kept = new Uint8Array(table.count);
  if (table.count === 0) return kept;
  const broken = Space.discontinuous(region, { degree: norm === "l2" ? 1 : 0 });
  const own = broken.parts.copies[0].table;
  const { matrix } = assemble(broken, (p, q) => integral(region, p.times(q)));
  // The mean of q² over a simplex. A gradient is constant, so for it only the volumes count.
  const meanSquare = norm === "l2" ? 2 / ((d + 1) * (d + 2)) : 1;
  for (const cell of region.cells) {
    for (let k = 0; k <= d; k++) {
      if (!isBeyond(cells[(d + 1) * cell + k])) continue;
      const row = own.nodes[own.perCell * cell + (k % own.perCell)];
      const share = Math.sqrt(matrix.get(row, row) / (meanSquare * cellMeasures[cell]));
      const h = ([1, 2, 6][d - 1] * cellMeasures[cell]) ** (1 / d);
      if (share > cutoff(h)) kept[table.nodes[(d + 1) * cell + k]] = 1;
    }
  }
  return kept;
}
