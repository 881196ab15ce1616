// A problem as the schemes see it, and what users see of a solution.
import { abs, inner } from "../../fem/forms/algebra.js";
import { named } from "../../fem/forms/expression.js";
import { errorNorms, integrate } from "../../fem/problems/integrate.js";
import type { Phase, Phases } from "../../fem/regions/region.js";
import { Field } from "../../fem/spaces/field.js";
import { Space } from "../../fem/spaces/space.js";
import { boundsOf, extentOf } from "../../geometry/coordinates.js";
import type { Data } from "../../simulation/checkpoint.js";
import type { Model } from "../../simulation/model.js";
import type { Point } from "../../support/callback.js";
import { fingerprintOf } from "../fingerprint.js";
import { dataDegree, type Forms } from "./forms.js";
import type { Conserved, Discretisation, Wall } from "./law.js";
import type { WaveSettings } from "./options.js";
import type { Watched } from "./steadiness.js";

export interface WaveProblem<F, M> extends WaveSettings, Discretisation {
  readonly initial: Conserved;
  readonly walls: readonly Wall[];
  /** The coefficients of the law that are given as functions. */
  coefficients(phases: Phases): Watched[];
  fields(U: Field<1>): F;
  mainField(fields: F): Field<0>;
  measure(totals: Totals): M;
}

export interface Totals {
  /** The integral of each conserved quantity, and how much of it has entered through the walls. */
  readonly amounts: readonly number[];
  readonly influx: Float64Array;
  readonly energy: number;
}

export type WaveState = { readonly values: Float64Array; readonly influx: Float64Array };

/** A state as a field. The energy of the explicit scheme includes the ghost penalty of its `forms`. */
export interface Snapshot {
  readonly U: Field<1>;
  readonly phases: Phases;
  readonly forms?: Forms;
}

/** The parts of a model that do not depend on the scheme. */
export function observers<State extends WaveState & Data, F, M>(
  problem: WaveProblem<F, M>,
  initial: State,
  snapshotOf: (state: State) => Snapshot,
): Pick<
  Model<State, unknown, F, M>,
  "name" | "initial" | "fields" | "measure" | "error" | "unrest" | "isSound"
> {
  const { owner, law, mesh } = problem;
  const energyOf = ({ U, phases, forms }: Snapshot): number =>
    (integrate(phases, inner(law.weighted(U), U)) + (forms?.ghostMass(law.weighted(U), U) ?? 0)) /
    2;
  const fields = (state: State): F => problem.fields(snapshotOf(state).U);
  return {
    name: owner,
    initial,
    fields,
    measure(state) {
      const snapshot = snapshotOf(state);
      const amounts = integrate(snapshot.phases, snapshot.U);
      return problem.measure({ amounts, influx: state.influx, energy: energyOf(snapshot) });
    },
    error(state, time, given) {
      const exact = named(`${owner}: the exact solution`, given as (point: Point) => number);
      const field = problem.mainField(fields(state));
      const rule = { time, degree: dataDegree(problem) };
      const l1 = integrate(snapshotOf(state).phases, abs(field.minus(exact)), rule);
      return { l2: errorNorms(field, exact, rule).l2, l1 };
    },
    // The natural time is that which a wave takes to cross the mesh.
    unrest(before, after, dt) {
      const { U, phases } = snapshotOf(after);
      const speed = integrate(phases, law.speed) / mesh.measure;
      const extent = extentOf(boundsOf(mesh.points, mesh.dimension));
      const change = after.values.map((value, k) => value - before.values[k]);
      const moved = energyOf(snapshotOf(Object.assign({}, after, { values: change })));
      const scale = Math.max(energyOf({ U, phases }), energyOf(snapshotOf(initial)));
      return moved === 0 ? 0 : (Math.sqrt(moved / scale) * extent) / (speed * dt);
    },
    isSound: ({ values, influx }) =>
      values.length === initial.values.length &&
      influx.length === law.components &&
      [values, influx].every((own) => own.every(Number.isFinite)),
  };
}

/** The options on which the meaning of a state depends. */
export function signatureOf({ mesh, degree }: WaveSettings): Record<string, string | number> {
  return { mesh: fingerprintOf(mesh), degree };
}

export function addInflux({ influx }: WaveState, ...gains: Float64Array[]): Float64Array {
  return influx.map((total, c) => gains.reduce((sum, gain) => sum + gain[c], total));
}

/** Some consecutive components of U, times a factor in each phase. */
export function componentsOf<R extends 0 | 1>(
  U: Field<1>,
  { rank, first, count = 1 }: { rank: R; first: number; count?: number },
  factors: Record<Phase, number> = { inside: 1, outside: 1 },
): Field<R> {
  const { parts } = U.space;
  const space = Space.of({ ...parts, rank, components: count });
  const insideNodes = parts.copies[0].table.count;
  const values = new Float64Array(space.size).map((_, k) => {
    const node = Math.floor(k / count);
    const factor = node < insideNodes ? factors.inside : factors.outside;
    return factor * U.values[node * parts.components + first + (k % count)];
  });
  return Field.of(space, values);
}
