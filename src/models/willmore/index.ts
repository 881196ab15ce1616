import type { Curve } from "../../geometry/curve.js";
import { cellSizes, largestMagnitude, sum } from "../../geometry/measures.js";
import { Options } from "../../support/options.js";
import { DETURCK_SCHEMES } from "../front/deturck.js";
import { simulateFront } from "../front/flow.js";
import type { FlowLaw } from "../front/law.js";
import type { FrontSimulation } from "../front/model.js";
import {
  FRONT_OPTIONS,
  type FrontOptions,
  readFrontOptions,
  refuseOptions,
  refuseSchemes,
  unsupported,
} from "../front/options.js";
import { FRONT_SCHEMES, type FrontScheme } from "../front/schemes.js";
import { StepMethod } from "../front/step-method.js";
import { withRoundedCorners } from "./corners.js";
import { STABLE_SCHEMES, type StableFields, type StableMeasures, StableMethod } from "./stable.js";

/** The options of `willmoreFlow`. */
export interface WillmoreFlowOptions extends FrontOptions<Curve> {
  /** λ in the energy ∫ κ²/2 + λ length. It is 0 by default. */
  lengthPenalty?: number;
  /** Chooses λ in each step so that the length stays the same, to the accuracy of the scheme. */
  preserveLength?: boolean;
  /**
   * `"stable"`, the default, and `"stable-nonlinear"` lower the energy for any `dt`. The others
   * discretise the classical form, and `"linear"` is the default where that is needed.
   */
  scheme?: (typeof STABLE_SCHEMES)[number] | FrontScheme;
  /** Which of their two curvatures the stable schemes put in the terms that hold its square. */
  squaredCurvature?: "evolved" | "geometric";
}

/**
 * Elastic flow of closed plane curves: the normal speed V = ∂²κ + κ³/2 - λ κ lowers the energy
 * ∫ κ²/2 + λ length. The curves may pass through themselves.
 */
export function willmoreFlow(
  options: WillmoreFlowOptions,
): FrontSimulation<Curve, StableMeasures, StableFields> {
  const names = [...FRONT_OPTIONS, "lengthPenalty", "preserveLength", "squaredCurvature"] as const;
  const read = new Options("willmoreFlow", options, names);
  const settings = readFrontOptions(read, { allowCrossing: true });
  const { kind, closed, dimension } = settings.shape.topology;
  if (kind !== "curve" || !closed || dimension !== 2) {
    throw unsupported(
      read,
      "shape must be a closed curve in the plane: the schemes know no other.",
    );
  }
  refuseOptions(
    read,
    ["topology"],
    "would leave corners, whose elastic energy is infinite. Elastic curves pass through themselves.",
  );
  const preservesLength = read.boolean("preserveLength", false);
  if (preservesLength) {
    refuseOptions(
      read,
      ["lengthPenalty"],
      "cannot be given with preserveLength, which chooses it.",
    );
  }
  const lengthPenalty = read.number("lengthPenalty", 0);
  const needsClassical = preservesLength || lengthPenalty < 0;
  refuseSchemes(read, DETURCK_SCHEMES, "is for curve shortening and curve diffusion only.");
  const schemes = [...STABLE_SCHEMES, ...FRONT_SCHEMES];
  const scheme = read.choice("scheme", schemes, needsClassical ? "linear" : "stable");

  if (scheme !== "stable" && scheme !== "stable-nonlinear") {
    refuseOptions(read, ["squaredCurvature"], "is a choice within the stable schemes only.");
    const law = classicalLaw(preservesLength ? undefined : lengthPenalty);
    const method = new StepMethod(law, scheme, settings);
    // Rounding a corner would shorten the curve.
    if (preservesLength) return simulateFront(method, settings);
    return simulateFront(withRoundedCorners(method, lengthPenalty, settings), settings);
  }
  if (needsClassical) {
    const reason = "is stable only for a fixed lengthPenalty that is not negative";
    throw unsupported(read, `the scheme "${scheme}" ${reason}. Use "linear" or "bdf2".`);
  }
  refuseOptions(
    read,
    ["redistribute"],
    "would move the vertices from under the evolved curvature.",
  );
  const squaredCurvature = read.choice("squaredCurvature", ["evolved", "geometric"], "evolved");
  const method = new StableMethod({ scheme, lengthPenalty, squaredCurvature }, settings);
  return simulateFront(withRoundedCorners(method, lengthPenalty, settings), settings);
}

/** Barrett, Garcke and Nürnberg (2007), (2.45). Without a penalty, the length is preserved. */
function classicalLaw(lengthPenalty?: number): FlowLaw {
  return {
    order: 4,
    usesCurvature: true,
    // The term κ³/2 is explicit, and changes a circle at the relative rate κ⁴/2. The term λκ does
    // so at the rate λκ², and leaves behind a curvature that is wrong by twice the change.
    longestStep(curvature) {
      const squared = largestMagnitude(curvature) ** 2;
      return 0.5 / (squared * Math.max(squared, 4 * Math.abs(lengthPenalty ?? 0)));
    },
    addTerms(system, _, curvature) {
      system.addSurfaceDiffusion(1);
      system.addBending(curvature, lengthPenalty);
    },
    measure(front, length, curvature) {
      const { cells } = front.topology;
      const k = curvature();
      const bending = cellSizes(front).map(
        (size, edge) => (size * (k[cells[2 * edge]] ** 2 + k[cells[2 * edge + 1]] ** 2)) / 4,
      );
      return { energy: sum(bending) + (lengthPenalty ?? 0) * length };
    },
  };
}
