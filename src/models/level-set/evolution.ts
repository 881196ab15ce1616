// All that happens to a level set in a step: transport, a new mesh, reinitialisation and correction.
import { surveySlopes } from "../../engine/level-set.js";
import { dot } from "../../fem/forms/algebra.js";
import { grad } from "../../fem/forms/calculus.js";
import { transfer } from "../../fem/problems/transfer.js";
import { Field } from "../../fem/spaces/field.js";
import { nodalValues } from "../../fem/spaces/nodal-values.js";
import { Space } from "../../fem/spaces/space.js";
import { hasInside } from "../../fem/unfitted/cut.js";
import { sum } from "../../geometry/measures.js";
import type { Mesh } from "../../geometry/mesh/mesh.js";
import { wallFacets } from "../../geometry/mesh/selection.js";
import type { Attempt, Change } from "../../simulation/model.js";
import { MeniscusError } from "../../support/error.js";
import type { FollowingMesh } from "../coupled/following.js";
import { checkInterface, cutBy, interpolateLevelSet, nodesOf } from "./field.js";
import { firstMesh, meshAround } from "./following.js";
import { findCrossings, type Openings, wallNormals, type WallNormals } from "./inflow.js";
import type { LevelSetSettings } from "./options.js";
import { cellSpeeds, type InflowRates, ThetaStep } from "./theta-step.js";
import { componentsOf, handOn, withVolume, withVolumes } from "./volumes.js";

export type LevelSetState = {
  readonly generations: Int32Array;
  readonly values: Float64Array;
  /** Those to keep: one for each component, one for all, or none. */
  readonly volumes: Float64Array;
  /** For extrapolated inflow, -u · ∇φ after the last reinitialisation. Empty until it is needed. */
  readonly drift: Float64Array;
  readonly reinitializations: number;
};

export type LevelSetMeasures = {
  /** The number of connected parts of the inside. */
  readonly components: number;
  /** How often the level set has been made a distance so far. */
  readonly reinitializations: number;
};

const NOTHING = new Float64Array(0);
/** A step that ends this share of an interval before a correction is due has reached it. */
const SLACK = 1e-9;

export class Evolution {
  private readonly step: ThetaStep;
  private readonly fields = new WeakMap<Float64Array, Field<0>>();
  private readonly normals = new WeakMap<Mesh, WallNormals>();

  constructor(
    private readonly bulk: FollowingMesh,
    private readonly settings: LevelSetSettings,
    private readonly openings: Openings = wallFacets,
  ) {
    this.step = new ThetaStep(settings);
  }

  get signature(): Record<string, string | number> {
    const { degree, correction } = this.settings;
    const kept = correction?.components ? "components" : "total";
    return { ...this.bulk.signature, degree, preserveVolume: correction ? kept : "off" };
  }

  start(): LevelSetState {
    const { owner, given, degree, correction, isRescaled, reinitialize } = this.settings;
    const levelSetOn = (mesh: Mesh): Field<0> => interpolateLevelSet(owner, mesh, given, degree);
    const first = levelSetOn(firstMesh(owner, this.bulk, levelSetOn));
    checkInterface(owner, first);
    const { least, most } = surveySlopes(nodesOf(first), first.values);
    const scale = isRescaled && most > 0 ? (least + most) / 2 : 1;
    const scaled = Field.of(
      first.space,
      first.values.map((value) => value / scale),
    );
    const phi = reinitialize(scaled);
    const rest = { drift: NOTHING, reinitializations: Number(phi !== scaled) };
    if (!correction) return this.stored(phi, { ...rest, volumes: NOTHING });
    const sized = withVolume(phi, correction.volume ?? sum(componentsOf(first).volumes));
    return this.stored(sized, { ...rest, volumes: this.volumesOf(sized) });
  }

  fieldOf({ generations, values }: LevelSetState): Field<0> {
    const { degree } = this.settings;
    const phi =
      this.fields.get(values) ??
      Field.of(Space.continuous(this.bulk.restore(generations), { degree }), values);
    this.fields.set(values, phi);
    return phi;
  }

  /**
   * The velocities at the two ends of the step are vectors of the level set's own elements. A model
   * that `keepsMesh` calls `remeshed` between its steps.
   */
  advance(
    state: LevelSetState,
    [before, after]: readonly Field<1>[],
    time: number,
    dt: number,
    { keepsMesh = false } = {},
  ): Exclude<Attempt<LevelSetState>, Change<LevelSetState>> {
    const old = this.fieldOf(state);
    if (this.outruns(old, before, dt) || this.outruns(old, after, dt)) {
      const message = `${this.settings.owner}: at t = ${time} the interface outruns its fine cells. Use a shorter dt.`;
      return { tooLong: new MeniscusError("no-convergence", message), isRoutine: true };
    }
    const { inflow, outflow } = findCrossings(after, this.normalsOf(old));
    const drift = this.driftOf(state, before);
    const moved = this.step.take(
      old,
      before,
      after,
      dt,
      this.ratesAt(inflow, old, drift, time, dt),
    );
    const isPassing = [...inflow, ...outflow].some(
      (node) => Math.min(old.values[node], moved.values[node]) < 0,
    );
    const own = nodesOf(old).region.mesh;
    const mesh = keepsMesh ? own : meshAround(this.bulk, moved, own);
    const adapted = onMesh(moved, mesh);
    const renewed = this.settings.reinitialize(adapted);
    if (!hasInside(renewed)) return { ending: isPassing ? "left-mesh" : "vanished" };
    // While the inside passes through a wall, its volume is not meant to stay.
    const { phi, volumes } = isPassing
      ? { phi: renewed, volumes: this.volumesOf(renewed) }
      : this.corrected(state, renewed, time, dt);
    const keepsDrift = drift.length > 0 && renewed === adapted;
    return {
      state: this.stored(phi, {
        volumes,
        drift: keepsDrift ? onMesh(Field.of(old.space, drift), mesh).values : NOTHING,
        reinitializations: state.reinitializations + Number(renewed !== adapted),
      }),
    };
  }

  /** The same level set on a mesh that is fine where its zero set is now. */
  remeshed(state: LevelSetState): LevelSetState {
    const old = this.fieldOf(state);
    const own = nodesOf(old).region.mesh;
    const mesh = meshAround(this.bulk, old, own);
    if (mesh === own) return state;
    const phi = onMesh(old, mesh);
    const { volumes, drift, reinitializations } = state;
    return this.stored(phi, {
      volumes: this.settings.correction?.components ? handOn(volumes, old, phi) : volumes,
      drift: drift.length > 0 ? onMesh(Field.of(old.space, drift), mesh).values : drift,
      reinitializations,
    });
  }

  measure(state: LevelSetState): LevelSetMeasures {
    return {
      components: componentsOf(this.fieldOf(state)).count,
      reinitializations: state.reinitializations,
    };
  }

  isSound(state: LevelSetState): boolean {
    const { generations, values, volumes, drift } = state;
    if (!this.bulk.fits(generations)) return false;
    const phi = this.fieldOf(state);
    return (
      values.length === phi.space.size &&
      [values, volumes, drift].every((own) => own.every(Number.isFinite)) &&
      [0, values.length].includes(drift.length) &&
      hasInside(phi) &&
      volumes.length === this.volumesOf(phi).length
    );
  }

  private outruns(phi: Field<0>, u: Field<1>, dt: number): boolean {
    if (this.bulk.halvings === 0) return false;
    const speeds = cellSpeeds(u);
    return cutBy(phi).interface.cells.some((cell) => speeds[cell] * dt > this.bulk.finest);
  }

  private normalsOf(phi: Field<0>): WallNormals {
    const { mesh } = nodesOf(phi).region;
    const normals = this.normals.get(mesh) ?? wallNormals(nodesOf(phi), this.openings);
    this.normals.set(mesh, normals);
    return normals;
  }

  private driftOf(state: LevelSetState, u: Field<1>): Float64Array {
    const { owner, inflow } = this.settings;
    if (inflow !== "extrapolated" || state.drift.length > 0) return state.drift;
    const phi = this.fieldOf(state);
    return nodalValues({ owner, nodes: nodesOf(phi), shape: [] }, dot(u, grad(phi)).negated());
  }

  private ratesAt(
    inlet: number[],
    phi: Field<0>,
    drift: Float64Array,
    time: number,
    dt: number,
  ): InflowRates {
    const { owner, inflow } = this.settings;
    if (typeof inflow === "string" || inlet.length === 0)
      return new Map(inlet.map((node) => [node, drift[node] ?? 0]));
    const wanted = Int32Array.from(inlet);
    const data = nodalValues(
      { owner, nodes: nodesOf(phi), wanted, shape: [], time: time + dt },
      inflow,
    );
    return new Map(inlet.map((node, k) => [node, (data[k] - phi.values[node]) / dt]));
  }

  private corrected(
    state: LevelSetState,
    phi: Field<0>,
    time: number,
    dt: number,
  ): { phi: Field<0>; volumes: Float64Array } {
    const { correction } = this.settings;
    if (!correction) return { phi, volumes: NOTHING };
    const { components, interval } = correction;
    const isDue =
      !interval || Math.floor((time + dt) / interval + SLACK) > Math.floor(time / interval + SLACK);
    const volumes = components ? handOn(state.volumes, this.fieldOf(state), phi) : state.volumes;
    if (!isDue) return { phi, volumes };
    const shifted = withVolume(volumes.length > 1 ? withVolumes(phi, volumes) : phi, sum(volumes));
    return { phi: shifted, volumes: components ? handOn(volumes, phi, shifted) : volumes };
  }

  private volumesOf(phi: Field<0>): Float64Array {
    const { correction } = this.settings;
    if (!correction) return NOTHING;
    const { volumes } = componentsOf(phi);
    return correction.components ? volumes : Float64Array.of(sum(volumes));
  }

  private stored(
    phi: Field<0>,
    rest: Omit<LevelSetState, "generations" | "values">,
  ): LevelSetState {
    this.fields.set(phi.values, phi);
    return {
      ...rest,
      generations: nodesOf(phi).region.mesh.lineage.generations,
      values: phi.values,
    };
  }
}

function onMesh(field: Field<0>, mesh: Mesh): Field<0> {
  return field.space.mesh === mesh ? field : transfer(field, mesh);
}
