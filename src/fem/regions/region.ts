import type { Pieces } from "../../engine/cut.js";
import { Curve } from "../../geometry/curve.js";
import { meshOfFront } from "../../geometry/mesh/front.js";
import { Mesh } from "../../geometry/mesh/mesh.js";
import { indicesOf, indicesWhere } from "../../geometry/mesh/selection.js";
import { Surface } from "../../geometry/surface.js";
import { MeniscusError } from "../../support/error.js";
import { lazy } from "../../support/lazy.js";
import { describe } from "../../support/wording.js";

export const PHASES = ["inside", "outside"] as const;
export type Phase = (typeof PHASES)[number];

/** A set at one instant. */
export interface Domain {
  /** What to integrate over, for an integrand of some degree. */
  pieces(degree: number): Pieces[];
  /** The same set, or nearly, with straight sides. */
  outline(): Pieces[];
  /** 1 for each cell that the set meets. */
  active(): Int32Array;
  /** 1 for each cell that it fills. */
  full(): Int32Array;
  /** The parts of some facets that lie in a set of cells or of parts of cells. */
  clip?(facets: Int32Array): Domain;
}

/** A domain with its place in a rule for time. */
export interface Layer {
  readonly domain: Domain;
  readonly time?: number;
  readonly weight: number;
}

export interface RegionParts {
  readonly mesh: Mesh;
  readonly kind: "cells" | "interface" | "boundary" | "facets" | "patches";
  readonly layers: readonly Layer[];
  readonly phase?: Phase;
  /** A second mesh, such as a front, whose functions can be used here. */
  readonly foreignMesh?: Mesh;
  /** The facets that the region consists of, or of parts of. */
  readonly facets?: Int32Array;
  /** The degree of the geometry. */
  readonly order?: number;
}

/** Something to integrate over: cells or parts of them, an interface, facets or patches. */
export class Region {
  /** @internal */
  readonly parts: RegionParts;
  readonly #active = lazy(() => this.combined((domain) => domain.active(), 1));
  readonly #full = lazy(() => this.combined((domain) => domain.full(), 0));
  readonly #cells = lazy(() => indicesOf(this.active, 1));

  private constructor(parts: RegionParts) {
    this.parts = parts;
  }

  /** @internal */
  static of(parts: RegionParts): Region {
    return new Region(parts);
  }

  /** The mesh that it lies in. */
  get mesh(): Mesh {
    return this.parts.mesh;
  }

  /** The numbers of the cells that the region meets. Treat them as read-only. */
  get cells(): Int32Array {
    return this.#cells();
  }

  /** @internal 1 for each cell that the region meets at some time. */
  get active(): Int32Array {
    return this.#active();
  }

  /** @internal 1 for each cell that it fills at all times. */
  get full(): Int32Array {
    return this.#full();
  }

  /** @internal A region of the same phase, at the same times. */
  derive(parts: Pick<RegionParts, "kind" | "facets">, domainOf: (own: Domain) => Domain): Region {
    const { mesh, phase, order } = this.parts;
    const domains = new Map<Domain, Domain>();
    const layers = this.parts.layers.map((layer) => {
      const domain = domains.get(layer.domain) ?? domainOf(layer.domain);
      domains.set(layer.domain, domain);
      return { ...layer, domain };
    });
    return new Region({ mesh, phase, order, layers, ...parts });
  }

  /** Where the layers differ, the mark is `prevailing`. */
  private combined(marksOf: (domain: Domain) => Int32Array, prevailing: 0 | 1): Int32Array {
    const all = [...new Set(this.parts.layers.map(({ domain }) => marksOf(domain)))];
    if (all.length === 1) return all[0];
    const result = all[0].slice();
    for (const marks of all.slice(1)) {
      for (let cell = 0; cell < result.length; cell++) {
        if (marks[cell] !== result[cell]) result[cell] = prevailing;
      }
    }
    return result;
  }
}

/** A mesh stands for all its cells, and a curve or surface for all its edges or triangles. */
export type Place = Region | Mesh | Curve | Surface;

/** Both sides of an interface. */
export interface Phases {
  readonly inside: Region;
  readonly outside: Region;
}

export function isPhases(value: unknown): value is Phases {
  return PHASES.every((phase) => Object(value)[phase] instanceof Region);
}

export function wholeCells(mesh: Mesh, cells: Int32Array): Pieces {
  return { layout: "whole", shape: mesh.shape, cells };
}

/** 1 for each cell that is in some list. */
export function marksOf(mesh: Mesh, ...lists: (Int32Array | undefined)[]): Int32Array {
  const marks = new Int32Array(mesh.cellCount);
  for (const list of lists) {
    for (let k = 0; list && k < list.length; k++) if (list[k] >= 0) marks[list[k]] = 1;
  }
  return marks;
}

/** A domain with straight sides that fills no cell. */
export function thinDomain(mesh: Mesh, makePieces: () => Pieces[]): Domain {
  const pieces = lazy(makePieces);
  return {
    pieces,
    outline: pieces,
    active: lazy(() => marksOf(mesh, ...pieces().flatMap((own) => [own.cells, own.neighbours]))),
    full: lazy(() => new Int32Array(mesh.cellCount)),
  };
}

/** The items that pass a test. */
export function filterPieces(pieces: Pieces, keep: (item: number) => unknown): Pieces {
  const count = pieces.cells.length;
  const kept = indicesWhere(count, keep);
  if (kept.length === count) return pieces;
  const pick = <T extends Int32Array | Float64Array>(array: T): T => {
    const stride = array.length / count;
    const picked = array.slice(0, stride * kept.length) as T;
    for (let k = 0; k < kept.length; k++) {
      for (let c = 0; c < stride; c++) picked[stride * k + c] = array[stride * kept[k] + c];
    }
    return picked;
  };
  const { records, neighbours, foreignCells } = pieces;
  return {
    ...pieces,
    cells: pick(pieces.cells),
    neighbours: neighbours && pick(neighbours),
    foreignCells: foreignCells && pick(foreignCells),
    records: records && pick(records),
  };
}

export function checkRegion(name: string, value: unknown): Region {
  if (value instanceof Region) return value;
  throw new MeniscusError(
    "invalid-option",
    `${name} must be a region, a Mesh, a Curve or a Surface, but is ${describe(value)}.` +
      (isPhases(value) ? " Take its inside, its outside or its interface." : ""),
  );
}

/** The mesh that a place stands for, if it is not a region. */
export function meshOf(name: string, place: unknown): Mesh | undefined {
  if (place instanceof Curve || place instanceof Surface) return meshOfFront(name, place);
  return place instanceof Mesh ? place : undefined;
}
