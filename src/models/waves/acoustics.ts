import type { Coefficient } from "../../fem/forms/expression.js";
import { PHASES } from "../../fem/regions/region.js";
import type { Mesh } from "../../geometry/mesh/mesh.js";
import { simulate } from "../../simulation/time-loop.js";
import type { Measures, Simulation } from "../../simulation/types.js";
import { Options } from "../../support/options.js";
import { type Walls, readEachWall, groupWalls } from "../walls.js";
import { AcousticLaw, type Medium, type SoundFields } from "./acoustic-law.js";
import { fixedModel, type WaveShape } from "./fixed.js";
import type { Conserved, Wall } from "./law.js";
import {
  mayVary,
  readScalar,
  readVector,
  readWaveOptions,
  WAVE_OPTIONS,
  type WaveOptions,
} from "./options.js";
import type { WaveProblem } from "./problem.js";

/** What is left out is zero. On a line, a velocity may be a number. */
interface Sound {
  pressure?: Coefficient;
  velocity?: Coefficient<1> | Coefficient;
}

const WALLS = ["open", "rigid", "free"] as const;

/** The options of `acoustics`. */
export interface AcousticsOptions extends WaveOptions {
  inside: Medium;
  outside: Medium;
  initial?: Sound;
  /** The state beyond the open walls, of which the incoming wave enters. */
  inflow?: Sound;
  /** By the names of the mesh's boundaries. They are open by default, and free ones have p = 0. */
  walls?: Walls<(typeof WALLS)[number]>;
}

type SoundMeasures = Measures & { readonly energy: number };

const NAMES = [...WAVE_OPTIONS, "walls"] as const;
type Read = Options<(typeof NAMES)[number]>;

/**
 * Solves ρ u_t + ∇p = 0 and p_t + ρ c² div u = 0 in two materials, whose interface the mesh need
 * not follow.
 */
export function acoustics(
  options: AcousticsOptions,
): Simulation<WaveShape, SoundFields, SoundMeasures> {
  const read = new Options("acoustics", options, NAMES);
  const settings = readWaveOptions(read);
  const { mesh } = settings;
  const law = new AcousticLaw(mesh.dimension, ...readMedia(read));
  const problem: WaveProblem<SoundFields, SoundMeasures> = {
    ...settings,
    law,
    initial: readSound(read, "initial", mesh, law).state,
    walls: readWalls(read, mesh, law),
    coefficients: () => [],
    fields: (U) => law.fields(U),
    mainField: ({ pressure }) => pressure,
    measure: ({ amounts, energy }) => ({
      energy,
      ...Object.fromEntries(amounts.slice(0, -1).map((m, axis) => [`momentum${"XYZ"[axis]}`, m])),
      strain: amounts[mesh.dimension],
    }),
  };
  return simulate(fixedModel(problem, "The interface must stand still."), settings);
}

function readMedia(read: Read): [Medium, Medium] {
  const [inside, outside] = PHASES.map((phase) => {
    const own = new Options(`${read.owner}: ${phase}`, read.raw(phase), ["density", "soundSpeed"]);
    return { density: own.positive("density"), soundSpeed: own.positive("soundSpeed") };
  });
  return [inside, outside];
}

function readSound(
  read: Read,
  name: "initial" | "inflow",
  mesh: Mesh,
  law: AcousticLaw,
): { state: Conserved; varies: boolean } {
  const given = read.has(name) ? read.raw(name) : {};
  const own = new Options(`${read.owner}: ${name}`, given, ["pressure", "velocity"]);
  const pressure = readScalar(own, "pressure", 0);
  const rest = new Array<number>(mesh.dimension).fill(0);
  const velocity = own.has("velocity") ? readVector(own, "velocity", mesh) : rest;
  return { state: law.state(pressure, velocity), varies: mayVary(pressure) || mayVary(velocity) };
}

function readWalls(read: Read, mesh: Mesh, law: AcousticLaw): Wall[] {
  const walls = readEachWall(read, mesh, [], (outer, name) => outer.choice(name, WALLS));
  const { state, varies } = readSound(read, "inflow", mesh, law);
  return groupWalls(mesh, walls, "open").map(({ condition: kind, facets }) => ({
    facets,
    beyond: (U: Conserved) => (kind === "open" ? state : law.mirrored(U, kind)),
    varies: kind === "open" && varies,
  }));
}
