// The options of the Stefan problem, and their checks.
import type { Coefficient } from "../../fem/forms/expression.js";
import { Anisotropy, energyOf } from "../../geometry/anisotropy/anisotropy.js";
import { callUser } from "../../support/callback.js";
import { MeniscusError } from "../../support/error.js";
import { isPositive, Options } from "../../support/options.js";
import { describe, describePoint, isList } from "../../support/wording.js";
import { readCoefficient } from "../coefficients.js";
import { BULK_OPTIONS, type BulkOptions, FollowingMesh } from "../coupled/following.js";
import {
  FRONT_OPTIONS,
  type FrontOptions,
  type FrontSettings,
  readAnisotropy,
  readFrontOptions,
  unsupported,
} from "../front/options.js";
import { readWalls, type Wall, type Walls } from "../walls.js";

export const COUPLINGS = ["exact", "trapezoidal", "lumped"] as const;
export const SCHEMES = [
  "conservative",
  "linear",
  "lagged-temperature",
  "lagged-curvature",
] as const;

export interface Noise {
  /** Each vertex moves along its normal by a random distance of at most this. */
  amplitude: number;
  /** 1 by default. */
  seed?: number;
  /** When; 0 by default. */
  times?: readonly number[];
}

/** The options of `mullinsSekerka`. */
export interface MullinsSekerkaOptions<S>
  extends Omit<FrontOptions<S>, "redistribute">, BulkOptions {
  /** `"conservative"`, the default, keeps the volume exactly. */
  scheme?: "conservative" | "linear";
  /** How integrals of the mesh's functions over the front are taken; `"exact"` by default. */
  coupling?: (typeof COUPLINGS)[number];
  anisotropy?: Anisotropy;
  surfaceTension?: number;
  conductivity?: number | { inside: number; outside: number };
  source?: Coefficient;
  /** No flux by default. */
  walls?: Walls;
  /** For a front that ends on the walls, a point of the solid. By default that is the smaller part. */
  insidePoint?: ArrayLike<number>;
  /** Whether cells of the front are halved once they have 7/4 the size of the largest at the start. */
  refineFront?: boolean;
  noise?: Noise;
}

/** The options of `stefan`. */
export interface StefanOptions<S> extends Omit<MullinsSekerkaOptions<S>, "scheme"> {
  /** `"linear"` by default. */
  scheme?: (typeof SCHEMES)[number];
  heatCapacity?: number;
  latentHeat?: number;
  kineticCoefficient?: number;
  /** The factor of the temperature in the Gibbs-Thomson law: latent heat over melting point. */
  entropy?: number;
  /** A positive number, or a function of the unit normal. */
  mobility?: number | Anisotropy | ((normal: number[]) => number);
  /** The temperature above the melting point at the start; 0 by default. */
  initial?: Coefficient;
}

export const MULLINS_SEKERKA_OPTIONS = [
  ...FRONT_OPTIONS.filter((name) => name !== "redistribute"),
  ...BULK_OPTIONS,
  ...([
    "coupling",
    "anisotropy",
    "surfaceTension",
    "conductivity",
    "source",
    "walls",
    "insidePoint",
    "refineFront",
    "noise",
  ] as const),
];

export const STEFAN_OPTIONS = [
  ...MULLINS_SEKERKA_OPTIONS,
  ...([
    "heatCapacity",
    "latentHeat",
    "kineticCoefficient",
    "entropy",
    "mobility",
    "initial",
  ] as const),
];

/** With the symbols of (2.1) in Barrett, Garcke and Nürnberg (2010). */
export interface StefanProblem {
  readonly settings: FrontSettings;
  readonly bulk: FollowingMesh;
  readonly scheme: (typeof SCHEMES)[number];
  readonly coupling: (typeof COUPLINGS)[number];
  /** What the field u is called. */
  readonly field: "temperature" | "potential";
  readonly theta: number;
  readonly K: readonly [inside: number, outside: number];
  readonly lambda: number;
  readonly rho: number;
  readonly alpha: number;
  readonly a: number;
  readonly beta: number | ((normal: number[]) => number);
  readonly gamma?: Anisotropy;
  readonly f: Coefficient;
  readonly initial: Coefficient;
  readonly walls: readonly Wall[];
  readonly inside?: number[];
  readonly refinesFront: boolean;
  readonly noise?: Required<Noise>;
}

type Reader = Options<(typeof STEFAN_OPTIONS)[number] | "redistribute">;

/** Mullins-Sekerka flow is the case without heat capacity and kinetics. */
export function readProblem(read: Reader, isQuasiStatic: boolean): StefanProblem {
  const settings = readFrontOptions(read);
  const bulk = new FollowingMesh(read);
  const atLeastZero = (
    name: "heatCapacity" | "kineticCoefficient" | "entropy",
    fallback: number,
  ): number =>
    read.matching(
      name,
      "a finite number, at least 0",
      (value) => value === 0 || isPositive(value),
      fallback,
    );
  const problem: StefanProblem = {
    settings,
    bulk,
    scheme: isQuasiStatic
      ? read.choice("scheme", SCHEMES.slice(0, 2), "conservative")
      : read.choice("scheme", SCHEMES, "linear"),
    coupling: read.choice("coupling", COUPLINGS, "exact"),
    field: isQuasiStatic ? "potential" : "temperature",
    theta: atLeastZero("heatCapacity", isQuasiStatic ? 0 : 1),
    K: readConductivity(read),
    lambda: read.positive("latentHeat", 1),
    rho: atLeastZero("kineticCoefficient", isQuasiStatic ? 0 : 1),
    alpha: read.positive("surfaceTension", 1),
    a: atLeastZero("entropy", 1),
    beta: readMobility(read, bulk.root.dimension),
    gamma: readAnisotropy(read, settings.shape),
    f: readCoefficient(read, "source", 0),
    initial: readCoefficient(read, "initial", 0),
    walls: readWalls(read, bulk.root),
    inside: read.has("insidePoint") ? read.vector("insidePoint", bulk.root.dimension) : undefined,
    refinesFront: read.boolean("refineFront", !isQuasiStatic),
    noise: read.has("noise") ? readNoise(read) : undefined,
  };
  checkSolvable(read, problem);
  return problem;
}

function checkSolvable(
  read: Reader,
  { settings, scheme, theta, rho, a, walls, inside }: StefanProblem,
): void {
  if (inside && settings.shape.topology.closed) {
    throw unsupported(
      read,
      "inside is for a front that ends on the walls. A closed shape has an inside of its own.",
    );
  }
  const isLagged = scheme.startsWith("lagged");
  if (rho === 0 && (a === 0 || isLagged)) {
    const reason = isLagged ? `the scheme "${scheme}"` : "an entropy of 0";
    throw unsupported(
      read,
      `${reason} leaves nothing to set the front's speed but a kineticCoefficient, which is 0.`,
    );
  }
  const isFloating = theta === 0 && walls.every(({ kind }) => kind !== "value");
  if (isFloating && (a === 0 || scheme === "lagged-temperature")) {
    throw unsupported(
      read,
      "with these options the temperature is determined only up to a constant. Give a heatCapacity, or a wall with a value.",
    );
  }
}

function readConductivity(read: Reader): [number, number] {
  if (typeof read.raw("conductivity") !== "object") {
    const value = read.positive("conductivity", 1);
    return [value, value];
  }
  const phases = new Options(`${read.owner}: conductivity`, read.raw("conductivity"), [
    "inside",
    "outside",
  ]);
  return [phases.positive("inside"), phases.positive("outside")];
}

function readMobility(read: Reader, dimension: number): StefanProblem["beta"] {
  const given = read.raw("mobility");
  if (given instanceof Anisotropy && given.dimension === dimension)
    return (normal) => energyOf(given.density, normal);
  if (typeof given !== "function") {
    const expected = `a positive number, a function of the normal, or an Anisotropy in ${dimension} dimensions`;
    return read.matching("mobility", expected, isPositive, 1);
  }
  return (normal) => {
    const name = (): string => `${read.owner}: mobility at the normal ${describePoint(normal)}`;
    const value: unknown = callUser(name, () => given(normal.slice()));
    if (isPositive(value)) return value;
    const code =
      typeof value === "number" && !Number.isFinite(value) ? "not-finite" : "callback-failed";
    throw new MeniscusError(
      code,
      `${name()} returned ${describe(value)}. It must be positive and finite.`,
    );
  };
}

function readNoise(outer: Reader): Required<Noise> {
  const read = new Options(`${outer.owner}: noise`, outer.raw("noise"), [
    "amplitude",
    "seed",
    "times",
  ]);
  const areTimes = (value: unknown): boolean =>
    isList(value) && Array.from(value).every(Number.isFinite);
  const times = read.matching<ArrayLike<number>>(
    "times",
    "an array of finite numbers",
    areTimes,
    [0],
  );
  return {
    amplitude: read.positive("amplitude"),
    seed: read.integer("seed", 0, 1),
    times: Array.from(times).sort((a, b) => a - b),
  };
}
