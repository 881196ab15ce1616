// The choices within the schemes that have one continuous velocity.
import { facetVertices, verticesOf } from "../../../geometry/mesh/checks.js";
import type { Mesh } from "../../../geometry/mesh/mesh.js";
import type { Options } from "../../../support/options.js";
import { type FrontSettings, unsupported } from "../../front/options.js";
import type { FlowProblem } from "../problem.js";

export const STABLE_SCHEMES = [
  "stable",
  "conservative",
  "equidistributing",
  "equidistributing-conservative",
] as const;
const PRESSURES = ["linear", "constant", "linear-plus-constant"] as const;
const CUT_CELLS = ["fraction", "mean"] as const;

/** For all schemes but `"sharp"`. */
export interface StableOptions {
  /** The elements of the pressure; `"linear"` by default. */
  pressure?: (typeof PRESSURES)[number];
  /** Whether the pressure has a further function for each drop, 1 inside it. True by default. */
  pressureJump?: boolean;
  /**
   * How a cut cell mixes the fluids: by the `"fraction"` of its volume, or as their plain `"mean"`.
   * The default is the first, and about an axis the second.
   */
  cutCells?: (typeof CUT_CELLS)[number];
  /** Whether cells of the front are halved at 7/4 the size of the largest at the start. True by default. */
  refineFront?: boolean;
  /** For a front that ends on the walls, a point of the inner fluid. */
  insidePoint?: ArrayLike<number>;
}

export const STABLE_OPTIONS = [
  "pressure",
  "pressureJump",
  "cutCells",
  "refineFront",
  "insidePoint",
] as const;

export interface Variant extends Required<Omit<StableOptions, "insidePoint">> {
  readonly scheme: (typeof STABLE_SCHEMES)[number];
  readonly keepsVolume: boolean;
  /** Whether κ is the curvature of the curve, and not that of the surface into which it is revolved. */
  readonly isEquidistributing: boolean;
  readonly insidePoint?: number[];
}

export function readVariant(
  read: Options<(typeof STABLE_OPTIONS)[number]>,
  scheme: Variant["scheme"],
  { bulk, isAxisymmetric }: FlowProblem,
  { shape }: FrontSettings,
): Variant {
  const { dimension } = bulk.root;
  const variant = {
    scheme,
    keepsVolume: scheme.endsWith("conservative"),
    isEquidistributing: scheme.startsWith("equidistributing"),
    pressure: read.choice("pressure", PRESSURES, "linear"),
    pressureJump: read.boolean("pressureJump", true),
    cutCells: read.choice("cutCells", CUT_CELLS, isAxisymmetric ? "mean" : "fraction"),
    refineFront: read.boolean("refineFront", true),
    insidePoint: read.has("insidePoint") ? read.vector("insidePoint", dimension) : undefined,
  };
  if (variant.isEquidistributing && !isAxisymmetric) {
    const reason = '"stable" and "conservative" spread the vertices evenly themselves';
    throw unsupported(
      read,
      `the scheme "${scheme}" is for axisymmetric flow. Elsewhere ${reason}.`,
    );
  }
  if (variant.keepsVolume && !variant.pressureJump)
    throw unsupported(read, `the scheme "${scheme}" keeps the volume only with pressureJump.`);
  if (variant.insidePoint && shape.topology.closed)
    throw unsupported(read, "insidePoint is for a front that ends on the walls.");
  if (variant.pressure === "linear-plus-constant" && hasCellOnWalls(bulk.root)) {
    throw unsupported(
      read,
      'the pressure "linear-plus-constant" needs a vertex off the walls in every cell. Give ' +
        'Mesh.box even numbers of cells, and diagonals: "alternating".',
    );
  }
  return variant;
}

function hasCellOnWalls(mesh: Mesh): boolean {
  const verticesOfFacet = facetVertices(mesh);
  const onWalls = new Set(
    Array.from(mesh.neighbours).flatMap((beyond, facet) =>
      beyond < 0 ? verticesOfFacet(facet) : [],
    ),
  );
  return mesh.cellMeasures.some((_, cell) => verticesOf(mesh, cell).every((v) => onWalls.has(v)));
}
