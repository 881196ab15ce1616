// What the options `remesh` and `topology` do to a front between its steps.
import { findCrossing } from "../../engine/search.js";
import { remeshCurve } from "../../geometry/editing/curve-remesh.js";
import type { Sizing } from "../../geometry/editing/sizing.js";
import { remeshSurface } from "../../geometry/editing/surface-remesh.js";
import { cellSizes, edgeLengths, radiusOf, sum } from "../../geometry/measures.js";
import { carryByComponent, type Rebuilt } from "../../geometry/rebuilding.js";
import { cornersOf, weldedCells } from "../../geometry/topology.js";
import type { Data } from "../../simulation/checkpoint.js";
import type { Change } from "../../simulation/model.js";
import type { Ending } from "../../simulation/types.js";
import { lazy } from "../../support/lazy.js";
import { checkLimit, LIMITS } from "../../support/limits.js";
import { findVanished, lookoutFor } from "./endings.js";
import { gapBetween } from "./gap.js";
import type { FrontMethod, FrontState, Surgery } from "./method.js";
import { type FrontSettings, unsupported } from "./options.js";
import {
  changesTopology,
  cutNeck,
  dropComponent,
  findNearEdges,
  joinCells,
  wereNear,
} from "./surgery.js";
import type { Workshop } from "./workshop.js";

const ANGLE = { curve: 0.2, network: 0.2, surface: 0.3 };
/** The shortest edges, as a share of the longest. */
const FINEST = { curve: 1 / 32, network: 1 / 32, surface: 1 / 8 };
/** An obstacle is dealt with in a step that moves the front by less than this share of an edge. */
const NEAR_OBSTACLE = 0.1;
/** Surgeries between two steps. Any others wait for the next. */
const MOST_SURGERIES = 20;

export class Upkeep<Memory extends Data> {
  private readonly sizing = lazy(() => sizingOf(this.settings, this.method.resolution));

  constructor(
    private readonly method: FrontMethod<Memory>,
    private readonly settings: FrontSettings,
    initial: FrontState<Memory>,
    private readonly workshop: Workshop,
  ) {
    const refusal = (reason: string): Error => unsupported({ owner: settings.name }, reason);
    if (!settings.remesh && !settings.changesTopology) return;
    if (!method.rebuild)
      throw refusal("this scheme cannot change the cells of its front, as remesh and topology do.");
    this.sizing();
    if (!settings.changesTopology) return;
    if (initial.topology.graph)
      throw refusal("topology is not for networks, whose junctions would have to change.");
    if (initial.mayCross)
      throw refusal("topology needs a shape that does not cross itself at the start.");
  }

  /** Before a step. Nothing, if the front can stay as it is. */
  tend(start: FrontState<Memory>): Change<FrontState<Memory>> | { ending: Ending } | undefined {
    if (!start.isRemeshed && !this.settings.changesTopology) return undefined;
    let state = start;
    const events = [];
    for (let count = 0; count < MOST_SURGERIES; count++) {
      let surgery = this.settings.changesTopology ? this.findDue(state) : undefined;
      if (!surgery) {
        const { remeshed, neck } = this.remesh(state);
        state = remeshed;
        if (!neck) break;
        surgery = this.settings.changesTopology ? cutNeck(state, neck) : undefined;
        if (!surgery) return { ending: "pinch-off" };
      }
      const change = this.perform(state, surgery);
      state = change.changed;
      events.push(...(change.events ?? []));
    }
    return state === start ? undefined : { changed: state, events };
  }

  beginRemeshing(state: FrontState<Memory>): Change<FrontState<Memory>> | { ending: Ending } {
    const changed = { ...state, isRemeshed: true };
    return this.tend(changed) ?? { changed };
  }

  /** For a step that ends in a collision at `after`: the front to take it from instead. */
  getPast(
    state: FrontState<Memory>,
    after: Float64Array,
  ): Change<FrontState<Memory>> | "too far" | "stuck" {
    const pair = lookoutFor(this.workshop, state.topology).findCrossing(after);
    const isNear = pair
      ? wereNear(state, after, pair)
      : gapBetween(state, { ...state, points: after }) <= NEAR_OBSTACLE * this.sizing().longest;
    if (!isNear) return "too far";
    const surgery = pair
      ? joinCells(state, pair)
      : this.method.overcome?.(state, { ...state, points: after });
    if (!surgery) return "stuck";
    const { changed, events } = this.perform(state, surgery);
    return { changed: this.remesh(changed).remeshed, events };
  }

  private findDue(state: FrontState<Memory>): Surgery | undefined {
    const { topology, points, firstExtents } = state;
    if (topology.holes.length > 1 && firstExtents.length > 0) {
      const gone = findVanished(lookoutFor(this.workshop, topology).extents(points), firstExtents);
      if (gone >= 0) return dropComponent(state, gone);
    }
    const { contactDistance } = this.method;
    const pair =
      contactDistance && topology.dimension === 2 && findNearEdges(state, contactDistance);
    return pair ? joinCells(state, pair) : undefined;
  }

  private remesh(state: FrontState<Memory>): {
    remeshed: FrontState<Memory>;
    neck?: readonly number[];
  } {
    if (!state.isRemeshed) return { remeshed: state };
    const { kind, dimension } = state.topology;
    const { surface: shape, neck } =
      kind === "surface"
        ? remeshSurface(state, this.sizing())
        : { surface: remeshCurve(state, this.sizing()), neck: undefined };
    const mustNotCross =
      dimension === cornersOf(state.topology) && !state.mayCross && !this.settings.allowCrossing;
    const isGood =
      shape &&
      !(mustNotCross && findCrossing(dimension, shape.points, weldedCells(shape.topology))) &&
      !this.method.obstacle?.(shape);
    return { remeshed: isGood ? this.rebuilt(state, shape, true) : state, neck };
  }

  private perform(
    state: FrontState<Memory>,
    { shape, kind, place }: Surgery,
  ): Change<FrontState<Memory>> {
    const changed = {
      ...this.rebuilt(state, shape, kind === "vanished"),
      isRemeshed: state.isRemeshed || kind !== "vanished",
    };
    return { changed, events: changesTopology(state, shape) ? [{ kind, place }] : [] };
  }

  private rebuilt(
    state: FrontState<Memory>,
    shape: Rebuilt,
    keepsHistory: boolean,
  ): FrontState<Memory> {
    return {
      ...state,
      points: shape.points,
      topology: shape.topology,
      memory: this.method.rebuild?.(state, shape, keepsHistory) ?? state.memory,
      firstExtents: carryByComponent(state, shape, state.firstExtents),
    };
  }
}

/** `resolution` is the size of the bulk's cells, below which it can tell nothing apart. */
function sizingOf({ name, shape, remesh }: FrontSettings, resolution = 0): Sizing {
  const { kind } = shape.topology;
  const edges = edgeLengths(shape);
  const longest = remesh?.edgeLength ?? sum(edges) / edges.length;
  const count = sum(cellSizes(shape)) / longest ** (cornersOf(shape.topology) - 1);
  checkLimit(
    `${name}: with this edgeLength, the number of vertices`,
    Math.round(count),
    LIMITS.vertices,
  );
  const finest = FINEST[kind] * Math.min(longest, radiusOf(shape) / 4);
  return {
    longest,
    shortest: Math.max(finest, Math.min(longest, resolution / 2)),
    angle: remesh?.angle ?? ANGLE[kind],
  };
}
