import type { FrontLayout, FrontSystem } from "../../engine/front.js";
import type { Anisotropy } from "../../geometry/anisotropy/anisotropy.js";
import type { Piece, Topology } from "../../geometry/topology.js";
import type { Ending } from "../../simulation/types.js";
import type { Surgery } from "./method.js";

/** The physics of a flow: what it adds to the front step, besides the surface tension. */
export interface FlowLaw {
  /** Times scale like lengths to this power. */
  readonly order: number;
  /** Whether a part of the front can shrink to nothing. */
  readonly shrinks?: boolean;
  readonly anisotropy?: Anisotropy;
  /** Junctions hold together without being asked to. */
  constraints?(topology: Topology): Pick<FrontLayout, "ties" | "fixedRegions">;
  /** Whether the terms need the curvature of the step's geometry. Otherwise they get none. */
  readonly usesCurvature?: boolean;
  addTerms(system: FrontSystem, topology: Topology, curvature: Float64Array): void;
  /**
   * For a law whose terms are a linearisation about `used`, and gave `found`: where to linearise
   * next, or nothing if the nonlinear law holds to this tolerance.
   */
  relinearize?(
    used: Float64Array,
    found: Float64Array,
    tolerance: number,
  ): Float64Array | undefined;
  /** For a law with explicit terms: the longest step that they bear at this curvature. */
  longestStep?(curvature: Float64Array): number;
  /** How the front has run into something other than itself, if it has. */
  obstacle?(front: Piece): Ending | undefined;
  /** With `topology`: the front as it was before that, changed to get past the obstacle. */
  overcome?(before: Piece, after: Piece): Surgery | undefined;
  /** For a law whose energy is more than that of the surface. */
  measure?(front: Piece, surfaceEnergy: number, curvature: () => Float64Array): { energy: number };
}
