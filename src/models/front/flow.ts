// From the options of a flow to its simulation.
import type { Data } from "../../simulation/checkpoint.js";
import { simulate } from "../../simulation/time-loop.js";
import type { Options } from "../../support/options.js";
import { DETURCK_OPTIONS, readForcing, readParameters } from "./deturck-options.js";
import { DETURCK_SCHEMES, DeTurckMethod } from "./deturck.js";
import type { FlowLaw } from "./law.js";
import type { FrontMethod, FrontState } from "./method.js";
import { FrontModel } from "./model.js";
import { type FrontSettings, refuseOptions, unsupported } from "./options.js";
import { FRONT_SCHEMES, type FrontScheme } from "./schemes.js";
import { StepMethod } from "./step-method.js";

/** The schemes of mean curvature flow and surface diffusion. */
export type ClosedFlowScheme = FrontScheme | (typeof DETURCK_SCHEMES)[number];

/** The caller knows the kind of its shape, and which measures and fields its method adds. */
export function simulateFront<Result>(method: FrontMethod<Data>, settings: FrontSettings): Result {
  const model = new FrontModel(method, settings);
  return simulate<FrontState<Data>, unknown, unknown, unknown>(model, settings.time) as Result;
}

type SharedName = "scheme" | "redistribute" | "anisotropy" | (typeof DETURCK_OPTIONS)[number];

/**
 * The method for a law that the DeTurck schemes also discretise, though only in its plain form.
 * `variants` are the options that change the law.
 */
export function closedFlowMethod<Name extends string>(
  read: Options<SharedName | Name>,
  settings: FrontSettings,
  law: FlowLaw,
  variants: readonly Name[],
  predictor: "linearized" | "implicit" = "linearized",
): FrontMethod<Data> {
  const { topology } = settings.shape;
  if (topology.kind === "curve" && !topology.closed) {
    const remedy = "Use dewetting for a film on a substrate, or a Network for curves that meet.";
    throw unsupported(read, `the curve must be closed, since no law moves its ends. ${remedy}`);
  }
  if (topology.kind === "surface" && !topology.closed) {
    throw unsupported(read, "the surface must be closed, since no law moves its rim.");
  }
  const isInSpace = topology.kind === "curve" && topology.dimension > 2;
  const prefersDeTurck = isInSpace || DETURCK_OPTIONS.some((name) => read.has(name));
  const fallback = prefersDeTurck ? "deturck-second-order" : "conservative";
  const scheme = read.choice("scheme", [...FRONT_SCHEMES, ...DETURCK_SCHEMES], fallback);
  const remedy = 'Use "deturck" or "deturck-second-order".';

  if (scheme !== "deturck" && scheme !== "deturck-second-order") {
    if (isInSpace) {
      const reason = `"${scheme}" needs a single normal, which a curve in space does not have.`;
      throw unsupported(read, `the scheme ${reason} ${remedy}`);
    }
    const reason = `belongs to a parametrised curve, which the scheme "${scheme}" does not follow.`;
    refuseOptions(read, DETURCK_OPTIONS, `${reason} ${remedy}`);
    return new StepMethod(law, scheme, settings);
  }

  if (topology.kind !== "curve") {
    const reason = "the DeTurck schemes, with forcing and parameters, are for closed curves only";
    throw unsupported(read, `${reason}, and the shape is a ${topology.kind}. Use another scheme.`);
  }
  refuseOptions(
    read,
    ["anisotropy", "redistribute", ...variants],
    `does not go with the scheme "${scheme}", whose equations are those of the plain flow with a ` +
      "tangential motion of their own. It needs a plane curve and another scheme, without forcing.",
  );
  if (settings.remesh || settings.changesTopology) {
    refuseOptions(
      read,
      DETURCK_OPTIONS,
      "needs the parameters of the vertices, which remesh and topology would change.",
    );
  }
  const parameters = readParameters(read, topology);
  const forcing = readForcing(read, topology.dimension);
  return new DeTurckMethod({ order: law.order, scheme, predictor, parameters, forcing }, settings);
}
