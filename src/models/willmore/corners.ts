// A corner has no finite elastic energy, and no mesh resolves it. The explicit term κ³/2 of the
// classical form can drive it out into a spike, and the stable schemes would carry its false
// curvature for ever. So a run from corners begins without that term, until they are round.
import { cellNormal, cellSizes, radiusOf } from "../../geometry/measures.js";
import type { Piece } from "../../geometry/topology.js";
import type { Data } from "../../simulation/checkpoint.js";
import type { FlowLaw } from "../front/law.js";
import {
  type Advance,
  type Front,
  type FrontMethod,
  hasConverged,
  type StepRequest,
} from "../front/method.js";
import type { FrontSettings } from "../front/options.js";
import { StepMethod } from "../front/step-method.js";

/** A vertex is a corner if it turns by this many radians more or less than its neighbour. */
const CORNER = 0.3;
/** The rounding ends once no such difference is larger than this. */
const ROUND = 0.1;
/** In units of R⁴. A step this long rounds a corner over a tenth of the radius R. */
const LONGEST_STEP = 1e-4;
/** The parts of a step double in length, as the corners grow blunter. */
const MOST_PARTS = 60;

type Memory<Own> = { readonly own: Own; readonly isRounding: boolean };

/** The method, preceded by the rounding of corners if the shape has any. */
export function withRoundedCorners<Own extends Data>(
  method: FrontMethod<Own>,
  lengthPenalty: number,
  settings: FrontSettings,
): FrontMethod<Data> {
  if (sharpness(settings.shape) <= CORNER) return method;
  const smoother = new StepMethod(roundingLaw(lengthPenalty), "linear", settings);
  const inner = (front: Front<Memory<Own>>): Front<Own> => ({ ...front, memory: front.memory.own });
  const outer = (advance: Advance<Own>): Advance<Memory<Own>> => ({
    ...advance,
    memory: { own: advance.memory, isRounding: false },
  });

  /** Nothing, if this does not lower the energy. */
  function round(request: StepRequest<Own>): Advance<Memory<Own>> | undefined {
    const { front, dt, workshop } = request;
    const smoothed = smooth(smoother, request);
    if (!hasConverged(smoothed)) return undefined;
    const { topology } = front;
    const after = { topology, ...method.start({ topology, points: smoothed.points }) };
    const isCoarse = dt > LONGEST_STEP * radiusOf(front) ** 4;
    const [was, is] = [front, after].map((state) => method.measure(state, workshop).energy);
    if (!isCoarse && !(is <= was)) return undefined;
    const memory = { own: after.memory, isRounding: sharpness(after) > ROUND };
    return { points: after.points, memory, isCoarse, report: smoothed.report, damping: 0 };
  }

  const rounded: FrontMethod<Memory<Own>> = {
    order: method.order,
    shrinks: method.shrinks,
    timeOrder: method.timeOrder,
    signature: method.signature,
    rebuild: (front, ...change) => ({
      ...front.memory,
      own: method.rebuild?.(inner(front), ...change) ?? front.memory.own,
    }),
    start(shape) {
      const { points, memory } = method.start(shape);
      return { points, memory: { own: memory, isRounding: true } };
    },
    advance(request) {
      const own = { ...request, front: inner(request.front) };
      const rounding = request.front.memory.isRounding ? round(own) : undefined;
      if (rounding) return rounding;
      return outer(method.advance(own));
    },
    rescue(request, failed, isGood) {
      const rescued = method.rescue?.(
        { ...request, front: inner(request.front) },
        { ...failed, memory: failed.memory.own },
        (advance) => isGood(outer(advance)),
      );
      return rescued && outer(rescued);
    },
    fields: (front, workshop) => method.fields(inner(front), workshop),
    measure: (front, workshop) => method.measure(inner(front), workshop),
    fits: (front) => method.fits(inner(front)),
  };
  return rounded;
}

/** V = ∂²κ - λ κ, for the part of λ that is positive. */
function roundingLaw(lengthPenalty: number): FlowLaw {
  return {
    order: 4,
    addTerms(system) {
      system.addSurfaceDiffusion(1);
      system.addCurvatureSpeed(Math.max(lengthPenalty, 0));
    },
  };
}

/** Covers a step in parts, of which the first moves a corner by less than the shortest edge. */
function smooth(
  smoother: StepMethod,
  request: StepRequest<Data>,
): Pick<Advance<Data>, "points" | "report"> {
  const { front, dt } = request;
  const shortest = cellSizes(front).reduce((a, b) => Math.min(a, b));
  const doublings = Math.ceil(Math.log2((16 * dt) / shortest ** 4));
  const parts = Math.min(Math.max(doublings, 1), MOST_PARTS);
  let now = { topology: front.topology, ...smoother.start(front) };
  for (let part = 0; ; part++) {
    const length = (dt * 2 ** part) / (2 ** parts - 1);
    const advance = smoother.advance({ ...request, front: now, dt: length });
    if (part === parts - 1 || !hasConverged(advance)) return advance;
    now = { ...now, points: advance.points, memory: advance.memory };
  }
}

/** The largest difference between the turns at the two ends of an edge, in radians. */
function sharpness(curve: Piece): number {
  const { cells, componentOf } = curve.topology;
  const turns = new Float64Array(componentOf.length);
  for (let edge = 0; 2 * edge < cells.length; edge++) {
    const [x, y] = cellNormal(curve, edge);
    turns[cells[2 * edge]] += Math.atan2(y, x);
    turns[cells[2 * edge + 1]] -= Math.atan2(y, x);
  }
  const wrapped = turns.map((turn) => Math.atan2(Math.sin(turn), Math.cos(turn)));
  let most = 0;
  for (let k = 0; k < cells.length; k += 2) {
    most = Math.max(most, Math.abs(wrapped[cells[k]] - wrapped[cells[k + 1]]));
  }
  return most;
}
