import { dot, scalar } from "../../fem/forms/algebra.js";
import { grad } from "../../fem/forms/calculus.js";
import { type Expression, named } from "../../fem/forms/expression.js";
import { errorNorms, integrate } from "../../fem/problems/integrate.js";
import type { Region } from "../../fem/regions/region.js";
import type { Field } from "../../fem/spaces/field.js";
import { cut, type Cut, hasInside } from "../../fem/unfitted/cut.js";
import { CombinedLevelSet } from "../../fem/unfitted/level-set.js";
import { flatten } from "../../geometry/coordinates.js";
import type { Curve } from "../../geometry/curve.js";
import type { SparseMatrix } from "../../linalg/sparse-matrix.js";
import { simulate } from "../../simulation/time-loop.js";
import type { Simulation } from "../../simulation/types.js";
import type { Point } from "../../support/callback.js";
import { MeniscusError } from "../../support/error.js";
import { lazy } from "../../support/lazy.js";
import { Options } from "../../support/options.js";
import { describePoint } from "../../support/wording.js";
import { fingerprintOf } from "../fingerprint.js";
import { spectralCondition } from "./condition.js";
import { type Cylinder, withOwnErrors } from "./cylinder.js";
import { inSpace } from "./form.js";
import { readData, type Settings } from "./options.js";
import { sliceOf, vertexValues } from "./slice.js";

/** Norms over the whole domain in space and time. */
export interface SpaceTimeErrors {
  readonly l2: number;
  /** The norm of √D ∇(u - u_h), with the gradient in space. */
  readonly h1: number;
  /** The same two, each over that norm of the exact solution. */
  readonly relativeL2: number;
  readonly relativeH1: number;
}

type Replay = Simulation<
  Curve | undefined,
  { readonly concentration: Field<0> },
  { readonly mass: number }
>;

/** The error of a linear element is small at Gauss points, so its norms need more of them. */
const ERROR_RULE = { degree: 4 };

/** A solution at all times from 0 to `until`. */
export class SpaceTimeSolution {
  readonly #settings: Settings;
  readonly #cylinder: Cylinder;
  readonly #u: Field<0>;
  readonly #matrix: SparseMatrix;
  readonly #vertexValues = lazy(() => vertexValues(this.#cylinder.mesh, this.#u));

  /** @internal */
  constructor(settings: Settings, cylinder: Cylinder, u: Field<0>, matrix: SparseMatrix) {
    this.#settings = settings;
    this.#cylinder = cylinder;
    this.#u = u;
    this.#matrix = matrix;
  }

  /** The size of the one linear system. */
  get unknowns(): number {
    return this.#u.values.length;
  }

  /** The value at a point of the domain and a time. */
  at(point: ArrayLike<number>, time: number): number {
    const { base, speed } = this.#cylinder;
    const place = [...flatten("at", "point", [point], base.dimension)];
    const lifted = [...place, this.#checkTime("at", time) * speed];
    try {
      return this.#u.at(lifted);
    } catch (cause) {
      if (!(cause instanceof MeniscusError) || cause.code !== "outside-domain") throw cause;
      const message = `at: ${describePoint(place)} lies outside the domain at t = ${time}.`;
      throw new MeniscusError("outside-domain", message);
    }
  }

  /** The linear field, on the domain at some time, that has the solution's values at the vertices. */
  atTime(time: number): Field<0> {
    const { inside } = this.#cutAt(this.#checkTime("atTime", time));
    const field = sliceOf(this.#cylinder, this.#vertexValues(), inside, time);
    if (field && inside.cells.length > 0) return field;
    const reason = field
      ? "is empty"
      : "has a part that the mesh of space and time misses. Use a smaller dt";
    throw new MeniscusError("outside-domain", `atTime: the domain at t = ${time} ${reason}.`);
  }

  /** Norms of the error over space and time. */
  error(exact: number | ((point: Point) => number)): SpaceTimeErrors {
    const cylinder = this.#cylinder;
    const [u, a] = [
      readData(new Options("error", { exact }, ["exact"]), "exact"),
      this.#settings.diffusivity,
    ].map(({ name, given }) => scalar(cylinder.lift(name, given)));
    const Q: Region = this.#u.space.parts.copies[0].region;
    const rootOf = (square: Expression<0>): number =>
      withOwnErrors(() => Math.sqrt(integrate(Q, square, ERROR_RULE) / cylinder.speed));
    const [size, l2] = [u, u.minus(this.#u)].map((w) => lazy(() => rootOf(w.times(w))));
    // These take many values of the exact solution, some just outside the domain: only on demand.
    const [slope, h1] = [u, u.minus(this.#u)].map((w) => {
      const gradient = inSpace(grad(w), cylinder.base.dimension);
      return lazy(() => rootOf(dot(gradient, gradient).times(a)));
    });
    const ratio = (error: number, whole: number): number => (error === 0 ? 0 : error / whole);
    return {
      l2: l2(),
      get h1() {
        return h1();
      },
      get relativeL2() {
        return ratio(l2(), size());
      },
      get relativeH1() {
        return ratio(h1(), slope());
      },
    };
  }

  /** That of the system's matrix in the 2-norm, estimated from below. */
  conditionNumber(): number {
    return spectralCondition(this.#matrix);
  }

  /** A simulation that steps through the solution, for whatever takes one. It solves nothing. */
  replay(): Replay {
    const { owner, until, layers, mesh } = this.#settings;
    const fields = ({ time }: { time: number }): Replay["fields"] => ({
      concentration: this.atTime(time),
    });
    const regionOf = (field: Field<0>): Region => field.space.parts.copies[0].region;
    return simulate(
      {
        name: owner,
        signature: { mesh: fingerprintOf(mesh), until, unknowns: this.unknowns },
        initial: { time: 0 },
        attempt: (_, before, dt) => {
          const time = this.#checkTime(`${owner}: replay`, before + dt);
          return hasInside(this.#cutAt(time).levelSet())
            ? { state: { time } }
            : { ending: "vanished" };
        },
        shape: ({ time }) =>
          mesh.dimension > 1 ? (this.#cutAt(time).shape() as Curve) : undefined,
        fields,
        measure: ({ time }) => {
          const field = this.atTime(time);
          return { mass: integrate(regionOf(field), field) };
        },
        error: ({ time }, _, exact) => ({
          l2: errorNorms(this.atTime(time), exact as (point: Point) => number).l2,
        }),
        unrest: () => Infinity,
        isSound: ({ time }) => time >= 0 && time <= until,
        dispose: () => undefined,
      },
      { dt: until / layers },
    );
  }

  #cutAt(time: number): Cut {
    const { mesh, levelSet, geometryOrder } = this.#settings;
    const members = levelSet.members.map(({ name, given }) => named(name, given));
    return cut(mesh, new CombinedLevelSet(members, levelSet.program), {
      order: geometryOrder,
      time,
    });
  }

  /** A time that is beyond the end by mere rounding counts as the end. */
  #checkTime(owner: string, time: number): number {
    const { until } = this.#settings;
    const isWithin = (value: unknown): boolean =>
      typeof value === "number" && value >= 0 && value <= until * (1 + 1e-12);
    const read = new Options(owner, { time }, ["time"]);
    return Math.min(read.matching<number>("time", `from 0 to ${until}`, isWithin), until);
  }
}
