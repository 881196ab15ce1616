// Turns what knives do to a mesh into the three domains of a cut. Nothing is cut before it is needed.
import {
  BOTH,
  type Cutter,
  INSIDE,
  type Knife,
  OUTSIDE,
  type Pieces,
  UNSURE,
  wholeFacets,
  withCutter,
} from "../../engine/cut.js";
import type { Mesh } from "../../geometry/mesh/mesh.js";
import { indicesOf } from "../../geometry/mesh/selection.js";
import { lazy, lazyFor } from "../../support/lazy.js";
import { cellOfFacet, regionOf } from "./cells.js";
import {
  type Domain,
  marksOf,
  type Phases,
  Region,
  type RegionParts,
  thinDomain,
  wholeCells,
} from "./region.js";

export interface Knives {
  /** Makes straight pieces. */
  readonly straight: Knife;
  /**
   * If the interface is curved: the knife for an integrand of some degree, or else one that just
   * finds the cells. It is told how many may be cut. Knives that are alike must be one object.
   */
  readonly curved?: (degree: number | undefined, unsure: number) => Knife;
}

/** Curved pieces with more points than this are made in portions, and are not kept. */
const PORTION = 500_000;

/** Cuts some cells or facets. */
type Cut = (cutter: Cutter, targets: Int32Array) => Pieces;

type CutRegions = Phases & { readonly interface: Region };

/** The functions of `front` can be used on the interface. */
export function regionsOfCut(
  mesh: Mesh,
  knives: Knives,
  { order = 1, time, front }: { order?: number; time?: number; front?: Mesh },
): CutRegions {
  const cutting = new Cutting(mesh, knives);
  const regionOn = (
    domain: Domain,
    parts: Pick<RegionParts, "kind" | "phase" | "foreignMesh">,
  ): Region => Region.of({ mesh, order, layers: [{ domain, time, weight: 1 }], ...parts });
  return {
    inside: regionOn(cutting.phase(0), { kind: "cells", phase: "inside" }),
    outside: regionOn(cutting.phase(1), { kind: "cells", phase: "outside" }),
    interface: regionOn(cutting.interface(), { kind: "interface", foreignMesh: front }),
  };
}

/** With the front as it is oriented, and no checks. */
export function cutByFront(mesh: Mesh, front: Mesh): CutRegions {
  return regionsOfCut(mesh, { straight: { kind: "front", front } }, { front });
}

class Cutting {
  private readonly survey = lazy((): { states: Int32Array; unsure: Int32Array } => {
    const states = withCutter(this.mesh, this.finder(0), (cutter) => cutter.survey());
    return { states, unsure: indicesOf(states, UNSURE) };
  });

  /** Which cells lie in which phase is settled once, so that all rules agree on it. */
  private readonly settled = lazy(() => {
    const { states, unsure } = this.survey();
    return withCutter(this.mesh, this.finder(), (cutter) => cutter.cutCells(unsure, states));
  });

  private readonly surface = lazy((): Pieces => {
    const { mesh, knives } = this;
    if (knives.straight.kind !== "front") {
      return withCutter(mesh, this.finder(), (cutter) =>
        this.cutSurface(cutter, this.survey().unsure),
      );
    }
    // A front's own pieces do not depend on the phases, which are costly to settle.
    const all = regionOf("cut", mesh).cells;
    return withCutter(mesh, knives.straight, (cutter) =>
      cutter.cutSurfaces(all, new Int32Array(0)),
    );
  });

  private readonly cutSurface: Cut = (cutter, cells) =>
    cutter.cutSurfaces(cells, this.settled().states);

  constructor(
    private readonly mesh: Mesh,
    private readonly knives: Knives,
  ) {}

  interface(): Domain {
    const cells = (): Int32Array => Int32Array.from(new Set(this.surface().cells));
    return {
      ...thinDomain(this.mesh, () => [this.surface()]),
      ...this.piecesOf(() => [], this.surface, cells, this.cutSurface),
    };
  }

  /** The inside (0) or the outside (1). */
  phase(side: 0 | 1): Domain {
    const { mesh } = this;
    const within = (state: number): Int32Array => indicesOf(this.settled().states, state);
    const whole = lazy(() => [wholeCells(mesh, within(side === 0 ? INSIDE : OUTSIDE))]);
    const found = (): Pieces => this.settled().pieces[side];
    const cut: Cut = (cutter, cells) => cutter.cutPhase(cells, this.settled().states, side);
    return {
      ...this.piecesOf(whole, found, () => within(BOTH), cut),
      // A cell is active beside any part of the interface, even if its own part rounds to nothing.
      active: lazy(() => {
        const beside = side === 0 ? this.surface().cells : this.surface().neighbours;
        return marksOf(mesh, whole()[0].cells, found().cells, beside);
      }),
      full: lazy(() => marksOf(mesh, whole()[0].cells)),
      clip: (facets) => this.clip(facets, side),
    };
  }

  private clip(facets: Int32Array, side: 0 | 1): Domain {
    const { mesh } = this;
    const within = (state: number): Int32Array => {
      const { states } = this.survey();
      return facets.filter((facet) => states[cellOfFacet(mesh, facet)] === state);
    };
    const whole = lazy(() => [wholeFacets(mesh, within(side === 0 ? INSIDE : OUTSIDE))]);
    const cut: Cut = (cutter, own) => cutter.cutFacets(own, side);
    const found = lazy(() =>
      withCutter(mesh, this.finder(), (cutter) => cut(cutter, within(UNSURE))),
    );
    return {
      ...thinDomain(mesh, () => [...whole(), found()]),
      ...this.piecesOf(whole, found, () => within(UNSURE), cut),
    };
  }

  /** `found` is what the finder made of the targets. If it is straight, that is all there is to do. */
  private piecesOf(
    whole: () => Pieces[],
    found: () => Pieces,
    makeTargets: () => Int32Array,
    cut: Cut,
  ): Pick<Domain, "pieces" | "outline"> {
    const { straight, curved } = this.knives;
    if (!curved)
      return { pieces: () => [...whole(), found()], outline: () => [...whole(), found()] };
    const targets = lazy(makeTargets);
    const cutWith = (knife: Knife, some: Int32Array): Pieces =>
      withCutter(this.mesh, knife, (cutter) => cut(cutter, some));
    const refined = lazyFor((knife: Knife): Pieces => {
      const { cells, shape } = found();
      const perItem = knife.kind === "curved" ? knife.gauss.weights.length ** shape.dimension : 1;
      if (cells.length === 0) return found();
      const step = Math.ceil((PORTION * targets().length) / (perItem * cells.length));
      function* portions(): Generator<Pieces> {
        for (let at = 0; at < targets().length; at += step) {
          yield cutWith(knife, targets().subarray(at, at + step));
        }
      }
      return {
        ...found(),
        stream: step < targets().length ? portions : lazy(() => [...portions()]),
      };
    });
    return {
      pieces: (degree) => [...whole(), refined(curved(degree, this.survey().unsure.length))],
      outline: () => [...whole(), cutWith(straight, targets())],
    };
  }

  private finder(unsure = this.survey().unsure.length): Knife {
    return this.knives.curved?.(undefined, unsure) ?? this.knives.straight;
  }
}
