// The options of every model that carries a level set along.
import type { Coefficient, Expression } from "../../fem/forms/expression.js";
import type { Mesh } from "../../geometry/mesh/mesh.js";
import { Options } from "../../support/options.js";
import { readScalar, readAtLeastZero } from "../coefficients.js";
import { type GivenLevelSet, readGivenLevelSet } from "./field.js";
import { readReinitializer, type ReinitializeOptions, type Reinitializer } from "./reinitialize.js";
import type { ThetaSettings } from "./theta-step.js";

export interface VolumeOptions {
  /** Whether each connected part keeps its own volume. True by default. */
  components?: boolean;
  /** The volume to have, from the start on. By default it is that of the level set at the start. */
  volume?: number;
  /** The time between corrections. By default there is one after each step. */
  interval?: number;
}

export interface LevelSetOptions {
  /** Negative inside. A shape stands for its signed distance. */
  levelSet: GivenLevelSet;
  /** From ½, which is Crank-Nicolson and the default, to 1, which is implicit Euler. */
  theta?: number;
  /**
   * The weight c in δ = c h / max(leastSpeed, the cell's greatest speed); 0.1 by default. The least
   * speed is by default the greatest in the mesh.
   */
  streamlineDiffusion?: number | { weight?: number; leastSpeed?: number };
  /** The level set where the flow enters the mesh. By default it stays `"constant"` there. */
  inflow?: "constant" | "extrapolated" | Coefficient;
  /** Makes the level set a distance again when it has become too steep or too flat. */
  reinitialize?: boolean | ReinitializeOptions;
  /** Shifts the level set so that the inside keeps its volume. */
  preserveVolume?: boolean | VolumeOptions;
}

export const LEVEL_SET_OPTIONS = [
  "levelSet",
  "theta",
  "streamlineDiffusion",
  "inflow",
  "reinitialize",
  "preserveVolume",
] as const;

type Reader = Options<(typeof LEVEL_SET_OPTIONS)[number]>;

export interface LevelSetSettings extends ThetaSettings {
  readonly owner: string;
  readonly given: GivenLevelSet;
  readonly degree: number;
  readonly inflow: "constant" | "extrapolated" | Expression<0>;
  readonly reinitialize: Reinitializer;
  readonly correction?: VolumeOptions & { readonly components: boolean };
  /** Whether the level set is divided at the start by its typical slope at the interface. */
  readonly isRescaled: boolean;
}

/** The level set of a flow is only a means, and so is by default kept in good order. */
export function readLevelSetOptions(
  read: Reader,
  mesh: Mesh,
  { degree, isOfFlow, threshold }: { degree: number; isOfFlow: boolean; threshold?: number },
): LevelSetSettings {
  const theta = read.number("theta", 0.5);
  if (theta < 0.5 || theta > 1) throw read.invalid("theta", "from 0.5 to 1");
  const isNamed = !read.has("inflow") || typeof read.raw("inflow") === "string";
  return {
    owner: read.owner,
    given: readGivenLevelSet(read, mesh),
    degree,
    theta,
    ...readStreamlineDiffusion(read),
    inflow: isNamed
      ? read.choice("inflow", ["constant", "extrapolated"] as const, "constant")
      : readScalar(read, "inflow"),
    reinitialize: readReinitializer(read, isOfFlow, threshold),
    correction: readCorrection(read, mesh, isOfFlow),
    isRescaled: isOfFlow && isNamed,
  };
}

function readStreamlineDiffusion(outer: Reader): Omit<ThetaSettings, "theta"> {
  const name = "streamlineDiffusion";
  if (typeof outer.raw(name) !== "object") return { weight: readAtLeastZero(outer, name, 0.1) };
  const read = new Options(`${outer.owner}: ${name}`, outer.raw(name), ["weight", "leastSpeed"]);
  return {
    weight: readAtLeastZero(read, "weight", 0.1),
    leastSpeed: read.has("leastSpeed") ? read.positive("leastSpeed") : undefined,
  };
}

function readCorrection(
  outer: Reader,
  mesh: Mesh,
  fallback: boolean,
): LevelSetSettings["correction"] {
  const given = outer.raw("preserveVolume") ?? fallback;
  if (given === false) return undefined;
  const names = ["components", "volume", "interval"] as const;
  const read = new Options(`${outer.owner}: preserveVolume`, given === true ? {} : given, names);
  const [volume, interval] = (["volume", "interval"] as const).map((name) =>
    read.has(name) ? read.positive(name) : undefined,
  );
  if (volume !== undefined && volume >= mesh.measure)
    throw read.invalid("volume", `less than that of the mesh, ${mesh.measure}`);
  return { components: read.boolean("components", true), volume, interval };
}
