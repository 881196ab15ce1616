// The surface energy of a shape, and the shape as the front step takes it.
import type { Density, FrontLayout } from "../../engine/front.js";
import { joiningTies } from "../../engine/ties.js";
import { type Anisotropy, energyOf } from "../../geometry/anisotropy/anisotropy.js";
import { cellNormal, cellSizes, sum } from "../../geometry/measures.js";
import { cellComponents, junctionsOf, type Piece, type Topology } from "../../geometry/topology.js";
import type { FlowLaw } from "./law.js";

const ISOTROPIC: Density = {
  kind: "metric",
  metrics: Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1),
  exponent: 1,
};

export function layoutOf(
  topology: Topology,
  law: Pick<FlowLaw, "anisotropy" | "constraints">,
): FrontLayout {
  const { dimension, cells, componentOf } = topology;
  const { ties = [], fixedRegions } = law.constraints?.(topology) ?? {};
  const joints = junctionsOf(topology).flatMap((ends) => joiningTies(dimension, ends));
  return {
    dimension,
    vertices: componentOf.length,
    cells,
    ties: [...joints, ...ties],
    tension: tensionOf(topology, law.anisotropy),
    fixedRegions,
  };
}

function tensionOf(topology: Topology, anisotropy?: Anisotropy): FrontLayout["tension"] {
  const own = topology.graph?.weights;
  if (!anisotropy && (own?.every((weight) => weight === 1) ?? true)) return undefined;
  const weights = Float64Array.from(cellComponents(topology), (curve) => own?.[curve] ?? 1);
  return { density: anisotropy?.density ?? ISOTROPIC, weights };
}

/** The integral of γ(n) times the weights: without either, the length or area. */
export function surfaceEnergy(front: Piece, anisotropy?: Anisotropy): number {
  const tension = tensionOf(front.topology, anisotropy);
  if (!tension) return sum(cellSizes(front));
  const { density, weights } = tension;
  return sum(weights.map((weight, cell) => weight * energyOf(density, cellNormal(front, cell))));
}
