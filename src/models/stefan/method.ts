// The Stefan problem as a flow of its front.
import { FrontSystem } from "../../engine/front.js";
import { withSharedEngine } from "../../engine/shared.js";
import { errorNorms, momentsOf } from "../../fem/problems/integrate.js";
import { interpolate } from "../../fem/problems/interpolate.js";
import { regionOf } from "../../fem/regions/cells.js";
import { Field } from "../../fem/spaces/field.js";
import { Space } from "../../fem/spaces/space.js";
import { measureInside, orientIn } from "../../fem/unfitted/open-front.js";
import { cellSizes, coneSizes, largestMagnitude, radiusOf, sum } from "../../geometry/measures.js";
import { type Rebuilt, rowsOf } from "../../geometry/editing/draft.js";
import {
  carryByComponent,
  followedBy,
  halveLargeCells,
  keepComponents,
} from "../../geometry/rebuilding.js";
import type { Piece } from "../../geometry/topology.js";
import type { Change } from "../../simulation/model.js";
import type { Ending, Measures, Point } from "../../simulation/types.js";
import { named } from "../../fem/forms/expression.js";
import { scalar } from "../../fem/forms/algebra.js";
import { Container } from "../coupled/container.js";
import { layoutOf, surfaceEnergy } from "../front/layout.js";
import {
  type Advance,
  type Front,
  type FrontFields,
  type FrontMethod,
  hasConverged,
  type StepRequest,
} from "../front/method.js";
import { withLeastDamping } from "../front/solving.js";
import { shaken } from "./noise.js";
import {
  bulkiness,
  findVanished,
  hasTurnedOver,
  melt,
  type Melted,
  NOTHING_MELTED,
} from "./particles.js";
import type { StefanProblem } from "./problem.js";
import { solveStefanStep } from "./step.js";

type Memory = {
  /** The mesh of the last step, and U on it. */
  readonly generations: Int32Array;
  readonly u: Float64Array;
  /** Empty before the first step. */
  readonly curvature: Float64Array;
  /** The greatest `bulkiness` that each component has had. */
  readonly largest: Float64Array;
  readonly melted: Melted;
  /** The size at which a cell of the front is halved. */
  readonly limit: number;
  /** How many of the times for noise have passed. */
  readonly shakes: number;
};

/** Section 5.2 of Barrett, Garcke and Nürnberg (2010). */
const GROWTH = 7 / 4;
/** Without heat capacity, U at the start is that of a step this much shorter than `dt`. */
const INSTANT = 1e-3;

export class StefanMethod implements FrontMethod<Memory> {
  readonly order = 3;
  readonly shrinks = false;
  readonly isConfined = true;
  readonly signature: FrontMethod<Memory>["signature"];
  readonly resolution: number;
  private readonly container: Container;
  private readonly fieldsByValues = new WeakMap<Float64Array, Field<0>>();

  constructor(private readonly problem: StefanProblem) {
    this.signature = { scheme: problem.scheme, ...problem.bulk.signature };
    this.resolution = problem.bulk.finest;
    this.container = new Container(problem.bulk.root);
  }

  start(shape: Piece): Front<Memory> {
    const { settings, bulk, inside, initial, refinesFront } = this.problem;
    this.container.check(settings.name, shape);
    const front = orientIn(bulk.root, shape, inside);
    const memory = {
      ...this.stored(interpolate(Space.continuous(bulk.around(front)), initial)),
      curvature: new Float64Array(0),
      largest: bulkiness(front),
      melted: NOTHING_MELTED,
      limit: refinesFront ? GROWTH * largestMagnitude(cellSizes(front)) : Infinity,
      shakes: 0,
    };
    return { ...front, memory };
  }

  prepare({ front, time, dt }: StepRequest<Memory>): Change<Front<Memory>> | { ending: Ending } {
    const { memory } = front;
    const sizes = bulkiness(front);
    const isGone = findVanished(sizes, memory.largest);
    if (isGone.every(Boolean)) return { ending: "vanished" };
    const kept = keepComponents(
      front,
      isGone.map((gone) => !gone),
    );
    const limit = this.problem.settings.remesh ? Infinity : memory.limit;
    const { topology, carry, ...next } = followedBy(kept, (own) => halveLargeCells(own, limit));
    let { points } = next;
    let { shakes } = memory;
    const { noise } = this.problem;
    for (; noise && noise.times[shakes] <= time + dt / 2; shakes++) {
      points = shaken({ points, topology }, noise.amplitude, noise.seed, shakes);
    }
    if (shakes > memory.shakes && this.obstacle({ points, topology })) return { ending: "contact" };
    const largest = sizes
      .map((size, k) => Math.max(size, memory.largest[k]))
      .filter((_, k) => !isGone[k]);
    const melted = melt(front, isGone);
    return {
      changed: {
        points,
        topology,
        memory: { ...memory, curvature: carry(memory.curvature), largest, shakes, melted },
      },
      events: rowsOf(melted.points, topology.dimension).map((place) => ({
        kind: "vanished",
        place,
      })),
    };
  }

  rebuild(before: Front<Memory>, after: Rebuilt): Memory {
    const { curvature, largest } = before.memory;
    return {
      ...before.memory,
      curvature: after.carry(curvature),
      largest: carryByComponent(before, after, largest),
    };
  }

  advance({ front, time, dt }: StepRequest<Memory>): Advance<Memory> {
    return this.take(front, time, dt, 0);
  }

  private take(front: Front<Memory>, time: number, dt: number, damping: number): Advance<Memory> {
    const { points, curvature, u, report } = solveStefanStep(this.problem, {
      front,
      ties: this.container.ties(front),
      before: this.fieldOf(front.memory),
      curvature: () => this.curvatureOf(front),
      melted: front.memory.melted,
      time,
      tau: dt,
      damping:
        damping && (damping * surfaceEnergy(front, this.problem.gamma)) / sum(cellSizes(front)),
    });
    const memory = { ...front.memory, ...this.stored(u), curvature, melted: NOTHING_MELTED };
    const isCoarse = hasConverged({ report }) && hasTurnedOver(front, points);
    return { points, memory, report, damping, isCoarse };
  }

  /** What also fails in a far shorter step is the fault of the front's mesh. */
  rescue(
    { front, time, dt }: StepRequest<Memory>,
    failed: Advance<Memory>,
    isGood: (advance: Advance<Memory>) => boolean,
  ): Advance<Memory> | undefined {
    if (failed.isCoarse || isGood(this.take(front, time, 1e-9 * dt, 0))) return undefined;
    return withLeastDamping((damping) => this.take(front, time, dt, damping), isGood);
  }

  obstacle(front: Piece): Ending | undefined {
    return this.container.holds(front) && !this.container.hasLostRim(front) ? undefined : "contact";
  }

  fields(front: Front<Memory>): FrontFields {
    const { space, values } = this.shownField(front);
    return {
      curvature: { values: this.curvatureOf(front).slice() },
      [this.problem.field]: Field.of(space, values.slice()),
    };
  }

  /** The free energy (3.12), times a / λ, and the heat in the bulk less the latent heat of the solid. */
  measure(front: Front<Memory>): Measures & { energy: number } {
    const { theta, lambda, alpha, a, gamma, walls, bulk } = this.problem;
    const solid = front.topology.closed ? sum(coneSizes(front)) : measureInside(bulk.root, front);
    const values = walls.filter(({ kind }) => kind === "value").map(({ value }) => value);
    const uD =
      typeof values[0] === "number" && values.every((value) => value === values[0]) ? values[0] : 0;
    const { space, values: u } =
      theta > 0 ? this.fieldOf(front.memory) : { space: undefined, values: [] };
    const masses = space
      ? momentsOf("measure", space, [regionOf("measure", space.mesh)], scalar(1))
      : new Float64Array(0);
    const warmth = sum(masses.map((mass, i) => mass * (u[i] - uD) ** 2));
    return {
      [front.topology.dimension === 2 ? "area" : "volume"]: solid,
      energy:
        alpha * surfaceEnergy(front, gamma) + a * ((theta * warmth) / (2 * lambda) + uD * solid),
      ...(this.problem.field === "temperature" && {
        heat: theta * sum(masses.map((mass, i) => mass * u[i])) - lambda * solid,
      }),
      components: front.topology.holes.length,
    };
  }

  error(
    front: Front<Memory>,
    time: number,
    exact: (point: Point) => unknown,
  ): { l2: number; max: number } {
    const u = this.shownField(front);
    const truth = named("The exact solution", exact as (point: Point) => number);
    const gaps = interpolate(u.space, truth, { time }).values.map(
      (value, i) => value - u.values[i],
    );
    return { max: largestMagnitude(gaps), l2: errorNorms(u, truth, { time, degree: 4 }).l2 };
  }

  naturalTime(front: Piece): number {
    const { theta, K, lambda, rho, alpha, a } = this.problem;
    const R = radiusOf(front);
    return R * R * (rho / alpha + (theta + (a * lambda * R) / alpha) / Math.max(...K));
  }

  fits({ topology, memory }: Front<Memory>): boolean {
    const { generations, u, curvature, largest, melted, limit, shakes } = memory;
    return (
      this.problem.bulk.fits(generations) &&
      u.length === this.fieldOf(memory).space.size &&
      [0, topology.componentOf.length].includes(curvature.length) &&
      largest.length === topology.holes.length &&
      melted.points.length === topology.dimension * melted.sizes.length &&
      limit > 0 &&
      Number.isInteger(shakes) &&
      [u, curvature, largest, melted.points, melted.sizes].every((values) =>
        values.every(Number.isFinite),
      )
    );
  }

  private stored(field: Field<0>): Pick<Memory, "generations" | "u"> {
    this.fieldsByValues.set(field.values, field);
    return {
      generations: field.space.parts.copies[0].region.mesh.lineage.generations,
      u: field.values,
    };
  }

  private fieldOf({ generations, u }: Memory): Field<0> {
    const field =
      this.fieldsByValues.get(u) ??
      Field.of(Space.continuous(this.problem.bulk.restore(generations)), u);
    this.fieldsByValues.set(u, field);
    return field;
  }

  private shownField(front: Front<Memory>): Field<0> {
    const { theta, settings } = this.problem;
    if (theta > 0 || front.memory.curvature.length > 0) return this.fieldOf(front.memory);
    const instant = this.take(front, 0, INSTANT * settings.time.dt, 1);
    return this.fieldOf(hasConverged(instant) ? instant.memory : front.memory);
  }

  private curvatureOf({ points, topology, memory }: Front<Memory>): Float64Array {
    if (memory.curvature.length > 0) return memory.curvature;
    const layout = layoutOf(topology, { anisotropy: this.problem.gamma });
    return withSharedEngine((engine, scope) =>
      new FrontSystem(engine, scope, layout).fitCurvature(points),
    );
  }
}
