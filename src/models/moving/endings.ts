// Tells when a moving domain or surface has vanished, or leaves the mesh.
import { dot, max, norm, vector } from "../../fem/forms/algebra.js";
import { normal } from "../../fem/forms/calculus.js";
import type { Expression } from "../../fem/forms/expression.js";
import { integrate } from "../../fem/problems/integrate.js";
import { cellOfFacet } from "../../fem/regions/cells.js";
import type { Phase } from "../../fem/regions/region.js";
import { type Cut, hasInside } from "../../fem/unfitted/cut.js";
import { wallFacets } from "../../geometry/mesh/selection.js";
import type { Ending } from "../../simulation/types.js";
import { wetted } from "./conditions.js";

/** The share of the velocity that must point out of a wall. A polygonal wall may cause less. */
const OUTWARD = 0.05;

export function isEmpty(cut: Cut, hasSurface: boolean): boolean {
  return !hasInside(cut.levelSet()) || (hasSurface && cut.interface.cells.length === 0);
}

/**
 * A domain that starts clear of the walls leaves the mesh when it meets one. A domain that starts at
 * walls may slide along them, or be part of a flow through them; if it is not, it leaves when the
 * velocity carries it into another wall.
 */
export class Endings {
  /** The side whose meeting with a wall counts. For a surface it is the enclosed one. */
  private readonly phase: Phase;
  /** The facets of the walls that this side meets at t = 0, and the others. */
  private readonly wet: Int32Array;
  private readonly dry: Int32Array;

  constructor(
    start: Cut,
    private readonly velocity: Expression<1>,
    private readonly hasSurface: boolean,
  ) {
    const { mesh } = start.inside;
    const walls = wallFacets(mesh);
    this.phase = hasSurface && !wetted(start.outside, walls)?.cells.length ? "outside" : "inside";
    const isWet = (facet: number): boolean => cells.has(cellOfFacet(mesh, facet));
    const cells = new Set(wetted(start[this.phase], walls)?.cells);
    this.wet = walls.filter(isWet);
    this.dry = walls.filter((facet) => !isWet(facet));
  }

  /** `cuts` follow one another within a step, from its start on. */
  within(cuts: readonly Cut[]): Ending | undefined {
    for (const cut of cuts.slice(1)) {
      if (isEmpty(cut, this.hasSurface)) {
        return this.flowsOut(cuts[0], this.wet) ? "left-mesh" : "vanished";
      }
      if (this.hasLeft(cut)) return "left-mesh";
    }
    return undefined;
  }

  private hasLeft(cut: Cut): boolean {
    if (!wetted(cut[this.phase], this.dry)?.cells.length) return false;
    return this.wet.length === 0 || (this.flowsOut(cut, this.dry) && !this.flowsOut(cut, this.wet));
  }

  private flowsOut(cut: Cut, facets: Int32Array): boolean {
    const wall = wetted(cut[this.phase], facets);
    if (!wall) return false;
    const outward = max(dot(this.velocity, normal), 0);
    const [outflow, flow] = integrate(wall, vector([outward, norm(this.velocity)]));
    return outflow > OUTWARD * flow;
  }
}
