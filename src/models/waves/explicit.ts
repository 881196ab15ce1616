// The method of lines on a cut that stands still: (3.9) and (5.6) of Fu et al.
import { Assembly } from "../../engine/assembly.js";
import type { Engine } from "../../engine/engine.js";
import { LinearEvolution, type Load } from "../../engine/runge-kutta.js";
import { withSharedEngine } from "../../engine/shared.js";
import { inner, scalar, vector } from "../../fem/forms/algebra.js";
import { integral } from "../../fem/forms/integral.js";
import { assemble } from "../../fem/problems/assemble.js";
import { Problem } from "../../fem/problems/problem.js";
import { Space } from "../../fem/spaces/space.js";
import type { SparseMatrix } from "../../linalg/sparse-matrix.js";
import { MeniscusError } from "../../support/error.js";
import { lazy } from "../../support/lazy.js";
import { Forms, spaceOn, wallTerms } from "./forms.js";
import type { Discretisation, Parts, Wall } from "./law.js";
import type { Method } from "./runge-kutta.js";

/** The trial is made with a step this much longer, since it cannot tell a gain very near to 1. */
const MARGIN = 1.02;
/** A step that would have to be split into more parts than this is refused. */
const MOST_PARTS = 1024;

/** The values of a space after a step, and how much of each quantity has entered in it. */
export interface Advance {
  readonly values: Float64Array;
  readonly influx: Float64Array;
}

/** The unknowns, and the totals of what has entered, which take the same steps. */
type Spaces = readonly [Space<1>, Space<1>];

export class ExplicitScheme {
  readonly space: Space<1>;
  readonly forms: Forms;
  /** The longest of dt, dt/2, dt/4 and so on that is stable. */
  readonly stableStep: number;
  private readonly spaces: Spaces;
  private readonly evolution: LinearEvolution;
  private readonly ownData = lazy(() => this.dataOn(this.walls));
  /** The load, if the walls' data do not change. */
  private readonly steadyLoad?: Float64Array[];

  constructor(
    engine: Engine,
    private readonly method: Discretisation,
    private readonly parts: Parts,
    private readonly walls: readonly Wall[],
    private readonly stepping: { readonly rungeKutta: Method; readonly dt: number },
  ) {
    const { owner, law } = method;
    const { mesh } = parts.inside;
    law.checkInterface?.(parts.interface, scalar(0));
    const forms = (this.forms = new Forms(method, parts));
    this.space = spaceOn(parts, method);
    this.spaces = [this.space, Space.constant().vector(law.components)];

    const onWalls = wallTerms(law, parts, walls);
    const mass = assemble(this.spaces, ([U, total], [v, tally]) => [
      forms.mass(U, v),
      integral(mesh, inner(total, tally).over(mesh.measure)),
    ]);
    const operator = assemble(this.spaces, ([U], [v, tally]) => [
      forms.bulk(U, v),
      forms.coupling(U, v),
      onWalls(U, v, tally),
    ]);
    const energy = assemble(this.spaces, ([U], [v]) => forms.mass(law.weighted(U), v));
    const subject = `${owner}: the mass matrix`;
    this.evolution = new LinearEvolution(engine, subject, mass.matrix, operator.matrix);
    if (!walls.some(({ varies }) => varies)) {
      const load = operator.rightSide.map((value) => -value);
      this.steadyLoad = load.some((value) => value !== 0) ? [load] : [];
    }
    this.stableStep = this.findStableStep(energy.matrix);
  }

  /** The walls may be others, if they differ only in their data. */
  step(
    start: Float64Array,
    time: number,
    dt: number,
    { walls = this.walls, rungeKutta = this.stepping.rungeKutta } = {},
  ): Advance {
    const u = new Float64Array(start.length + this.method.law.components);
    u.set(start);
    const load = this.loadOf(walls, rungeKutta, time, dt);
    const end = this.evolution.step(rungeKutta.tableau, u, dt, load);
    if (end) return { values: end.subarray(0, start.length), influx: end.slice(start.length) };
    throw new MeniscusError(
      "not-finite",
      `${this.method.owner}: the solution overflows in the step from t = ${time}. Rescale the data.`,
    );
  }

  /** The error for a step that must be split, if it must. */
  objectionTo(dt: number): MeniscusError | undefined {
    // The ends of a step are rounded, which may make it a little longer than the one that was tried.
    return dt > Math.sqrt(MARGIN) * this.stableStep ? this.unstable(this.stableStep) : undefined;
  }

  free(): void {
    this.evolution.free();
  }

  private loadOf(walls: readonly Wall[], { nodes, mix }: Method, time: number, dt: number): Load {
    if (this.steadyLoad) return { samples: this.steadyLoad, mix: mix.map(() => [1]) };
    const data = walls === this.walls ? this.ownData() : this.dataOn(walls);
    const samples = withSharedEngine((engine, scope) => {
      const assembly = new Assembly(engine, scope);
      return nodes.map((share) => data.loadAt(assembly, time + share * dt));
    });
    return { samples, mix };
  }

  /** The flux that the states beyond some walls drive. */
  private dataOn(walls: readonly Wall[]): Problem<Spaces> {
    const { owner, law } = this.method;
    const onWalls = wallTerms(law, this.parts, walls);
    const zero = vector(new Array<number>(law.components).fill(0));
    return new Problem(owner, this.spaces, (_, [v, tally]) => onWalls(zero, v, tally));
  }

  private findStableStep(energy: SparseMatrix): number {
    const { rungeKutta, dt } = this.stepping;
    let step = dt;
    while (!this.evolution.isStable(rungeKutta.tableau, energy, MARGIN * step)) {
      step /= 2;
      if (step < dt / MOST_PARTS) throw this.unstable(2 * step);
    }
    return step;
  }

  private unstable(bound: number): MeniscusError {
    return new MeniscusError(
      "invalid-time-step",
      `${this.method.owner}: dt = ${this.stepping.dt} is far beyond the stability limit, which is ` +
        `below ${2 * bound}. Take about h / (2 degree + 1) over the largest speed, and half that ` +
        "on triangles. Small cut cells need a ghost penalty, and a neighbour in their own phase.",
    );
  }
}
