import type { SolverChoice } from "../../engine/equations.js";
import { isEven } from "../../geometry/anisotropy/angular.js";
import { Anisotropy } from "../../geometry/anisotropy/anisotropy.js";
import { checkShape, type Shape } from "../../geometry/shape.js";
import { readTimeOptions, TIME_OPTIONS, type TimeOptions } from "../../simulation/model.js";
import { MeniscusError } from "../../support/error.js";
import { Options } from "../../support/options.js";

export interface RemeshOptions {
  /** The length of edges where the shape is flat; by default their mean at the start. */
  edgeLength?: number;
  /** The turn of the normal along an edge, in radians: 0.2 for a curve and 0.3 for a surface. */
  angle?: number;
}

/** The options of every flow that moves a front by its own geometry. */
export interface FrontOptions<S> extends TimeOptions {
  shape: S;
  /**
   * How nonlinear steps are solved. The default, `"chord"`, is Newton's method with a Jacobian
   * that is kept while that pays. `"newton"` and `"picard"` are the plain methods.
   */
  solver?: "chord" | "newton" | "picard";
  /** The relative update of position and curvature at which the solver stops; 1e-10 by default. */
  solverTolerance?: number;
  /** Lets the front pass through itself. A shape that starts out crossing itself always may. */
  allowCrossing?: boolean;
  /** Follows each step with one of no normal speed, which only evens out the vertices. */
  redistribute?: boolean;
  /** Chooses each step for this error, relative to the shape's size. `dt` is then the first step. */
  tolerance?: number;
  /** Splits, collapses and flips edges as the shape changes, and keeps its volume. */
  remesh?: boolean | RemeshOptions;
  /** Lets the shape split, merge and lose components. It is remeshed from the first such event on. */
  topology?: boolean;
}

export const FRONT_OPTIONS = [
  "shape",
  ...TIME_OPTIONS,
  "scheme",
  "solver",
  "solverTolerance",
  "allowCrossing",
  "redistribute",
  "tolerance",
  "remesh",
  "topology",
] as const;

export interface FrontSettings extends SolverChoice {
  /** Of the model. */
  readonly name: string;
  readonly shape: Shape;
  readonly time: TimeOptions & { readonly tolerance?: number };
  readonly remesh?: RemeshOptions;
  readonly changesTopology: boolean;
  readonly allowCrossing: boolean;
  readonly redistribute: boolean;
}

const LEAST_TOLERANCE = 1e-12;
const MOST_ITERATIONS = { chord: 40, newton: 25, picard: 1000 };

export function readFrontOptions(
  read: Options<(typeof FRONT_OPTIONS)[number]>,
  defaults = { allowCrossing: false },
): FrontSettings {
  const solver = read.choice("solver", ["chord", "newton", "picard"], "chord");
  const changesTopology = read.boolean("topology", false);
  if (changesTopology)
    refuseOptions(
      read,
      ["allowCrossing"],
      "cannot go with topology, which acts where the front meets itself.",
    );
  const isTolerance = (value: unknown): boolean =>
    typeof value === "number" && value >= LEAST_TOLERANCE && value <= 1;
  return {
    name: read.owner,
    shape: checkShape(`${read.owner}: shape`, read.raw("shape")),
    time: {
      ...readTimeOptions(read),
      tolerance: read.has("tolerance")
        ? read.matching("tolerance", `from ${LEAST_TOLERANCE} to 1`, isTolerance)
        : undefined,
    },
    remesh: readRemesh(read),
    changesTopology,
    solver,
    tolerance: read.positive("solverTolerance", 1e-10),
    maxIterations: MOST_ITERATIONS[solver],
    allowCrossing: read.boolean("allowCrossing", defaults.allowCrossing && !changesTopology),
    redistribute: read.boolean("redistribute", false),
  };
}

function readRemesh(outer: Options<"remesh">): RemeshOptions | undefined {
  if (typeof outer.raw("remesh") !== "object")
    return outer.boolean("remesh", false) ? {} : undefined;
  const read = new Options(`${outer.owner}: remesh`, outer.raw("remesh"), ["edgeLength", "angle"]);
  const [edgeLength, angle] = (["edgeLength", "angle"] as const).map((name) =>
    read.has(name) ? read.positive(name) : undefined,
  );
  if (angle !== undefined && angle > 1) throw read.invalid("angle", "in radians, and at most 1");
  return { edgeLength, angle };
}

/** The error for a combination of options that cannot work. */
export function unsupported({ owner }: { owner: string }, reason: string): MeniscusError {
  return new MeniscusError("unsupported", `${owner}: ${reason}`);
}

/** Refuses the first of some options that is given, and is not false. `reason` follows its name. */
export function refuseOptions<Name extends string>(
  read: Options<Name>,
  names: readonly Name[],
  reason: string,
): void {
  const given = names.find((name) => read.has(name) && read.raw(name) !== false);
  if (given) throw unsupported(read, `${given} ${reason}`);
}

export function readAnisotropy(read: Options<"anisotropy">, shape: Shape): Anisotropy | undefined {
  if (!read.has("anisotropy")) return undefined;
  const anisotropy = read.raw("anisotropy");
  if (!(anisotropy instanceof Anisotropy)) {
    throw read.invalid("anisotropy", "an Anisotropy, such as Anisotropy.metric([[1, 0], [0, 2]])");
  }
  if (anisotropy.dimension !== shape.dimension) {
    throw unsupported(
      read,
      `the anisotropy is for ${anisotropy.dimension} dimensions, and the shape lies in ` +
        `${shape.dimension}. A surface takes metrics of size 3, and a plane curve all the others.`,
    );
  }
  const { density } = anisotropy;
  if (shape.topology.graph && density.kind === "angular" && !isEven(density)) {
    throw unsupported(
      read,
      "the curves of a network have no outward side, so the anisotropy must give opposite " +
        "normals the same energy. Use an even number of folds, or metrics.",
    );
  }
  return anisotropy;
}

/** Refuses schemes that other flows have, and this one cannot. `reason` follows the name. */
export function refuseSchemes(
  read: Options<"scheme">,
  schemes: readonly string[],
  reason: string,
): void {
  const scheme = schemes.find((name) => name === read.raw("scheme"));
  if (scheme) throw unsupported(read, `the scheme "${scheme}" ${reason}`);
}
