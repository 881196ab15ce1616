import { slidingTies } from "../../engine/ties.js";
import type { Anisotropy } from "../../geometry/anisotropy/anisotropy.js";
import { boundsOf } from "../../geometry/coordinates.js";
import type { Curve } from "../../geometry/curve.js";
import type { Piece, Topology } from "../../geometry/topology.js";
import { Options } from "../../support/options.js";
import { DETURCK_SCHEMES } from "../front/deturck.js";
import { simulateFront } from "../front/flow.js";
import type { FlowLaw } from "../front/law.js";
import type { FrontSimulation } from "../front/model.js";
import {
  FRONT_OPTIONS,
  type FrontOptions,
  readAnisotropy,
  readFrontOptions,
  refuseSchemes,
} from "../front/options.js";
import { FRONT_SCHEMES, type FrontScheme } from "../front/schemes.js";
import { StepMethod } from "../front/step-method.js";
import {
  angleAt,
  checkFilm,
  findOverlap,
  findSunkVertex,
  type Island,
  islandsOf,
  mendFilm,
} from "./film.js";

/** The options of `dewetting`. */
export interface DewettingOptions extends FrontOptions<Curve> {
  /** Young's angle inside the film, in radians. */
  contactAngle: number;
  /** Of the contact points: 100 / H³ by default, for a film of height H. It may be `Infinity`. */
  mobility?: number;
  /** `"conservative"`, the default, keeps the area of each island exactly. */
  scheme?: FrontScheme;
  anisotropy?: Anisotropy;
}

/** With several islands, these are of the outermost contact points. */
export type DewettingMeasures = {
  readonly leftContact: number;
  readonly rightContact: number;
  /** Between the end edge and the substrate, inside the film, in radians. */
  readonly leftAngle: number;
  readonly rightAngle: number;
};

/** In units of the film's height, contact points this mobile follow the rest of it closely. */
const DEFAULT_MOBILITY = 100;

/**
 * Solid-state dewetting: surface diffusion of one or several islands, whose ends slide on the
 * substrate y = 0. Each keeps its area, and tends to an arc that meets it at `contactAngle`.
 */
export function dewetting(options: DewettingOptions): FrontSimulation<Curve, DewettingMeasures> {
  const names = [...FRONT_OPTIONS, "contactAngle", "mobility", "anisotropy"] as const;
  const read = new Options("dewetting", options, names);
  const settings = readFrontOptions(read);
  const shape = checkFilm(read.owner, settings.shape);
  const angle = read.number("contactAngle");
  if (!(angle > 0 && angle < Math.PI))
    throw read.invalid("contactAngle", "between 0 and π, in radians");
  const isMobility = (value: unknown): boolean => typeof value === "number" && value > 0;
  const natural = DEFAULT_MOBILITY / boundsOf(shape.points, 2).max[1] ** 3;
  const mobility = read.matching("mobility", "a positive number or Infinity", isMobility, natural);
  refuseSchemes(read, DETURCK_SCHEMES, "is for closed curves, and has no law for contact points.");
  const scheme = read.choice("scheme", FRONT_SCHEMES, "conservative");
  const law = {
    ...dewettingLaw(Math.cos(angle), mobility),
    anisotropy: readAnisotropy(read, shape),
  };
  return simulateFront(new StepMethod(law, scheme, settings), { ...settings, shape });
}

/** The energy is that of the film's surface, less σ times the length of substrate that it covers. */
function dewettingLaw(sigma: number, mobility: number): FlowLaw {
  const known = new WeakMap<Topology, Island[]>();
  const islands = (topology: Topology): Island[] => {
    if (!known.has(topology)) known.set(topology, islandsOf(topology));
    return known.get(topology) ?? [];
  };
  const contacts = (topology: Topology): number[] =>
    islands(topology).flatMap(({ left, right }) => [left, right]);

  return {
    order: 4,
    constraints: (topology) => ({
      ties: contacts(topology).flatMap((vertex) => slidingTies(vertex, [[0, 1]])),
    }),
    addTerms(system, topology) {
      const forces = islands(topology).flatMap(() => [-sigma, 0, sigma, 0]);
      system.addSurfaceDiffusion(1);
      system.addPointForces(
        Int32Array.from(contacts(topology)),
        Float64Array.from(forces),
        mobility,
      );
    },
    obstacle(front) {
      if (findSunkVertex(front) >= 0) return "pinch-off";
      return findOverlap(front.points, islands(front.topology)) >= 0 ? "contact" : undefined;
    },
    overcome: mendFilm,
    measure(front, surfaceEnergy) {
      const all = islands(front.topology);
      const { points } = front;
      const covered = all.reduce(
        (sum, { left, right }) => sum + (points[2 * right] - points[2 * left]),
        0,
      );
      return { energy: surfaceEnergy - sigma * covered, ...measureContacts(front, all) };
    },
  };
}

function measureContacts({ points }: Piece, islands: readonly Island[]): DewettingMeasures {
  const first = islands.reduce((a, b) => (points[2 * a.left] < points[2 * b.left] ? a : b));
  const last = islands.reduce((a, b) => (points[2 * a.right] > points[2 * b.right] ? a : b));
  return {
    leftContact: points[2 * first.left],
    rightContact: points[2 * last.right],
    leftAngle: angleAt(points, first.left, first.left + first.direction, 1),
    rightAngle: angleAt(points, last.right, last.right - last.direction, -1),
  };
}
