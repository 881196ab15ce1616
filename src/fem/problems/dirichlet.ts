import { facetCount } from "../../geometry/mesh/cell-types.js";
import {
  type Coefficient,
  Context,
  type Expression,
  invalidForm,
  toExpression,
} from "../forms/expression.js";
import { type Atom, Graph } from "../forms/graph.js";
import { cellOfFacet, regionOf } from "../regions/cells.js";
import { clipFacets } from "../regions/facets.js";
import { type Phase, PHASES, type Place, type Region } from "../regions/region.js";
import { nodalValues } from "../spaces/nodal-values.js";
import type { Nodes } from "../spaces/nodes.js";

/** A term of a form that prescribes values at nodes. */
export class Dirichlet {
  /** @internal */
  constructor(
    /** @internal */ readonly unknown: Expression,
    /** @internal */ readonly region: Region,
    /** @internal */ readonly value: unknown,
    /** @internal For each copy of the space, the nodes to take in place of the region's. */
    readonly chosen?: ReadonlyMap<Nodes, Int32Array>,
  ) {}
}

/**
 * Gives a trial function, or one component of it, a value at its nodes on some facets or cells.
 * Where two conditions meet, the later one holds. The value is 0 by default.
 */
export function dirichlet<R extends 0 | 1>(
  unknown: Expression<R>,
  place: Place,
  value: Coefficient<R> | 0 = 0,
): Dirichlet {
  const region = regionOf("dirichlet: the region", place);
  if (region.parts.kind !== "cells" && !region.parts.facets) {
    throw invalidForm(
      "dirichlet takes facets or cells. An interface has no nodes: use nitsche there.",
    );
  }
  return new Dirichlet(toExpression("dirichlet", unknown), region, value);
}

/** Which values of a system are prescribed, and to what. */
export interface Fixed {
  readonly marks: Int32Array;
  readonly values: Float64Array;
}

export function applyDirichlet(
  condition: Dirichlet,
  fixed: Fixed,
  check: (atom: Atom) => void,
  time?: number,
): void {
  const { unknown, region, value, chosen } = condition;
  const done = new Set<Nodes>();
  for (const phase of region.parts.phase ? [region.parts.phase] : PHASES) {
    const { shape, atoms } = atomsOf(unknown, region, phase);
    const { slot } = atoms[0];
    const { nodes, width, first } = slot;
    check(atoms[0]);
    if (!nodes || done.has(nodes)) continue;
    done.add(nodes);
    const wanted = chosen
      ? chosen.get(nodes)
      : nodesIn(region, nodes, slot.space.parts.copies.length > 1);
    if (!wanted)
      throw invalidForm(
        "The condition of an enrichment takes the trial function of its own space.",
      );
    const basis = slot.space.parts.time;
    const request = {
      owner: "dirichlet",
      nodes,
      wanted,
      shape,
      basis,
      time: region.parts.layers[0].time ?? time,
    };
    const values = nodalValues(request, value);
    const modes = (basis?.degree ?? 0) + 1;
    values.forEach((own, k) => {
      const node = wanted[Math.floor(k / (modes * atoms.length))];
      const { component } = atoms[Math.floor(k / modes) % atoms.length];
      const at = first + node * width + component * modes + (k % modes);
      fixed.marks[at] = 1;
      fixed.values[at] = own;
    });
  }
}

function atomsOf(
  unknown: Expression,
  { mesh }: Region,
  phase: Phase,
): { shape: readonly number[]; atoms: Atom[] } {
  const { shape, entries } = new Context(new Graph(), { mesh, phase, kind: "cells" }).expand(
    unknown,
  );
  const atoms = entries.map(({ leaf }) => leaf as Atom | undefined);
  const isPlain = (atom?: Atom): atom is Atom =>
    atom?.kind === "trial" &&
    atom.slot === atoms[0]?.slot &&
    atom.slot.nodes !== undefined &&
    atom.rate + Math.max(...atom.derivative) === 0;
  if (atoms.every(isPlain)) return { shape, atoms };
  throw invalidForm(
    "dirichlet takes a trial function on the mesh, or components of one, as they are.",
  );
}

/** Of two phases, each is held only where it reaches the facets itself. */
function nodesIn(
  region: Region,
  { region: own, lattice, table }: Nodes,
  isPhase: boolean,
): Int32Array {
  const { mesh, facets, phase } = region.parts;
  const found = new Set<number>();
  const add = (cell: number, isWanted: (node: number) => unknown): void =>
    table.nodes
      .subarray(cell * table.stride, (cell + 1) * table.stride)
      .forEach((node, i) => node >= 0 && isWanted(i) && found.add(node));
  if (!facets) region.cells.forEach((cell) => add(cell, () => true));
  if (facets && lattice.degree === 0) {
    throw invalidForm(
      "dirichlet: a space of degree 0 has no nodes on facets. Impose the value weakly.",
    );
  }
  const clipper = isPhase && !phase ? own : undefined;
  for (const facet of facets ? reached(region, facets, clipper) : []) {
    add(
      cellOfFacet(mesh, facet),
      (i) => lattice.facets[i] & (1 << (facet % facetCount(mesh.shape))),
    );
  }
  return Int32Array.from(found);
}

/** The facets of the cells in which the region, or the clipper if there is one, reaches some. */
function reached(region: Region, facets: Int32Array, clipper?: Region): Int32Array {
  const clipped = clipper ? clipFacets("dirichlet", clipper, "boundary", facets) : region;
  const { mesh, layers } = clipped.parts;
  const cells = new Set(
    layers.flatMap(({ domain }) => domain.pieces(0).flatMap((pieces) => [...pieces.cells])),
  );
  return facets.filter((facet) => cells.has(cellOfFacet(mesh, facet)));
}
