// The schemes with one continuous velocity: in the plane, about an axis and in space.
import { vector } from "../../../fem/forms/algebra.js";
import { integrate } from "../../../fem/problems/integrate.js";
import { interpolate } from "../../../fem/problems/interpolate.js";
import { Field } from "../../../fem/spaces/field.js";
import { orientIn } from "../../../fem/unfitted/open-front.js";
import { cellSizes, largestMagnitude, radiusOf } from "../../../geometry/measures.js";
import { halveLargeCells, type Rebuilt } from "../../../geometry/rebuilding.js";
import type { Piece } from "../../../geometry/topology.js";
import type { Change } from "../../../simulation/model.js";
import type { Measures, Point } from "../../../simulation/types.js";
import type { Advance, Front, FrontFields, FrontMethod, StepRequest } from "../../front/method.js";
import type { FrontSettings } from "../../front/options.js";
import { withLeastDamping } from "../../front/solving.js";
import { meshOf, velocitySpace, weightOf } from "../forms.js";
import { measureFlow, withZeroMean } from "../measures.js";
import type { FlowProblem } from "../problem.js";
import { INSTANT, TrackedFlow } from "../tracked.js";
import { placeOnAxis, revolved } from "./meridian.js";
import { insideShares, mixed, sharesOn } from "./mixture.js";
import type { Variant } from "./options.js";
import { joinPressure, pressureSpaces } from "./pressure.js";
import { solveStableStep } from "./step.js";

type Memory = {
  /** The mesh of the last step, with its velocity and the inner fluid's share in each cell. */
  readonly generations: Int32Array;
  readonly velocity: Float64Array;
  readonly shares: Float64Array;
  /** Empty before the first step. */
  readonly pressure: Float64Array;
  /** At the vertices, and empty before the first step: κ, and the jump of the pressure. */
  readonly curvature: Float64Array;
  readonly jumps: Float64Array;
  /** The size at which a cell of the front is halved. */
  readonly limit: number;
  readonly unknowns: number;
};

/** Section 6.2 of Barrett, Garcke and Nürnberg (2015). */
const GROWTH = 7 / 4;

export class StableMethod extends TrackedFlow implements FrontMethod<Memory> {
  readonly signature: FrontMethod<Memory>["signature"];
  private readonly fieldsByValues = new WeakMap<Float64Array, Field<1>>();

  constructor(
    problem: FlowProblem,
    settings: FrontSettings,
    private readonly variant: Variant,
  ) {
    super(problem, settings);
    const { scheme, pressure } = variant;
    this.signature = {
      scheme,
      pressure,
      axisymmetric: problem.isAxisymmetric,
      ...problem.bulk.signature,
    };
  }

  start(shape: Piece): Front<Memory> {
    const { problem, variant } = this;
    const placed = problem.isAxisymmetric ? placeOnAxis(shape) : { shape };
    const front = orientIn(problem.bulk.root, placed.shape, variant.insidePoint ?? placed.inside);
    const mesh = problem.bulk.around(front);
    const empty = new Float64Array(0);
    const memory = {
      ...this.stored(interpolate(velocitySpace(mesh), problem.initial, { time: 0 })),
      shares: insideShares(problem, variant.cutCells, this.cut(mesh, front)),
      pressure: empty,
      curvature: empty,
      jumps: empty,
      limit: variant.refineFront ? GROWTH * largestMagnitude(cellSizes(front)) : Infinity,
      unknowns: 0,
    };
    return { ...front, memory };
  }

  prepare({ front }: StepRequest<Memory>): Change<Front<Memory>> {
    const after = halveLargeCells(front, this.settings.remesh ? Infinity : front.memory.limit);
    const { points, topology } = after;
    return { changed: { points, topology, memory: this.rebuild(front, after) } };
  }

  rebuild({ memory }: Front<Memory>, { carry }: Rebuilt): Memory {
    return { ...memory, curvature: carry(memory.curvature), jumps: carry(memory.jumps) };
  }

  advance({ front, time, dt }: StepRequest<Memory>): Advance<Memory> {
    return this.take(front, time, dt, 0);
  }

  /** What also fails in a far shorter step is the fault of the front's mesh. */
  rescue(
    { front, time, dt }: StepRequest<Memory>,
    _failed: Advance<Memory>,
    isGood: (advance: Advance<Memory>) => boolean,
  ): Advance<Memory> | undefined {
    if (isGood(this.take(front, time, 1e-6 * dt, 0))) return undefined;
    return withLeastDamping((damping) => this.take(front, time, dt, damping), isGood);
  }

  fields(front: Front<Memory>): FrontFields {
    const { problem, settings, variant } = this;
    const { space, values } = this.fieldOf(front.memory);
    const { curvature, pressure, jumps } = front.memory;
    const isSolved = pressure.length > 0 && jumps.length > 0;
    const shown = curvature.length > 0 ? curvature : this.fittedCurvature(front);
    const isOfCurve = problem.isAxisymmetric && (variant.isEquidistributing || !curvature.length);
    return this.show(
      isOfCurve ? revolved(front, shown) : shown,
      Field.of(space, values.slice()),
      () => {
        const { memory } = isSolved ? front : this.take(front, 0, INSTANT * settings.time.dt, 1);
        const phases = this.cut(meshOf(this.fieldOf(memory)), front);
        return withZeroMean(problem, phases, joinPressure(variant, front, phases, memory));
      },
    );
  }

  /** The velocity goes with the density of its own step, as it does in the bound on the energy. */
  measure(front: Front<Memory>): Measures & { energy: number } {
    const { problem } = this;
    const { shares, unknowns } = front.memory;
    const velocity = this.fieldOf(front.memory);
    const mesh = meshOf(velocity);
    const phases = this.cut(mesh, front);
    const share = sharesOn(mesh, shares);
    const r = weightOf(problem);
    const rho = mixed(problem, "density", share);
    const interfaceSize = integrate(phases.interface, r);
    const measures = measureFlow(problem, { phases, velocity, rho, domain: mesh, interfaceSize });
    const upward = velocity.component(mesh.dimension - 1);
    const [size, rise] = integrate(mesh, vector([1, upward]).times(share).times(r));
    const isPlanar = mesh.dimension === 2 && !problem.isAxisymmetric;
    return {
      ...measures,
      ...(isPlanar && { area: measures.volume }),
      cellRiseVelocity: rise / size,
      unknowns,
    };
  }

  error(front: Front<Memory>, time: number, exact: (point: Point) => unknown): { l2: number } {
    return this.errorOf(this.fieldOf(front.memory), time, exact);
  }

  fits({ topology, memory }: Front<Memory>): boolean {
    const { generations, velocity, shares, pressure, curvature, jumps, limit } = memory;
    if (!this.problem.bulk.fits(generations)) return false;
    const field = this.fieldOf(memory);
    const spaces = pressureSpaces(this.variant, meshOf(field));
    return (
      velocity.length === field.space.size &&
      shares.length === generations.length &&
      shares.every((share) => share >= 0 && share <= 1) &&
      [0, spaces.reduce((total, { size }) => total + size, 0)].includes(pressure.length) &&
      [curvature, jumps].every(({ length }) => [0, topology.componentOf.length].includes(length)) &&
      [velocity, pressure, curvature, jumps].every((values) => values.every(Number.isFinite)) &&
      limit > 0
    );
  }

  private take(front: Front<Memory>, time: number, dt: number, damping: number): Advance<Memory> {
    const { problem, settings, variant } = this;
    const isWeighted = problem.isAxisymmetric && !variant.isEquidistributing;
    problem.walls.checkFlux(time + dt);
    const solution = solveStableStep(problem, settings, variant, {
      front,
      ties: this.container.ties(front),
      velocity: this.fieldOf(front.memory),
      shares: front.memory.shares,
      curvature: front.memory.curvature,
      time,
      tau: dt,
      damping: isWeighted ? damping * radiusOf(front) : damping,
    });
    const { points, report, velocity, shares, pressure, curvature, jumps, unknowns } = solution;
    if (damping > 0) this.checkRegular(report, time);
    const found = { ...this.stored(velocity), shares, pressure, curvature, jumps, unknowns };
    return { points, memory: { ...front.memory, ...found }, report, damping };
  }

  private stored(field: Field<1>): Pick<Memory, "generations" | "velocity"> {
    this.fieldsByValues.set(field.values, field);
    return { generations: meshOf(field).lineage.generations, velocity: field.values };
  }

  private fieldOf({ generations, velocity }: Memory): Field<1> {
    const field =
      this.fieldsByValues.get(velocity) ??
      Field.of(velocitySpace(this.problem.bulk.restore(generations)), velocity);
    this.fieldsByValues.set(velocity, field);
    return field;
  }
}
