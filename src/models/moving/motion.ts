// Where the domain is at each time.
import { Expression } from "../../fem/forms/expression.js";
import { interpolate } from "../../fem/problems/interpolate.js";
import { Field } from "../../fem/spaces/field.js";
import { Space } from "../../fem/spaces/space.js";
import { cut, type Cut } from "../../fem/unfitted/cut.js";
import { CombinedLevelSet, type LevelSet } from "../../fem/unfitted/level-set.js";
import { Curve } from "../../geometry/curve.js";
import type { Mesh } from "../../geometry/mesh/mesh.js";
import { Surface } from "../../geometry/surface.js";
import { callUser } from "../../support/callback.js";
import { lazy } from "../../support/lazy.js";
import type { Options } from "../../support/options.js";
import { advect } from "./advection.js";

type Snapshot = LevelSet | Curve | Surface;

/** A level set or a shape, or a function that gives one for each time that is asked for. */
export type MovingLevelSet = Snapshot | { readonly snapshot: (time: number) => Snapshot };

/** All that decides the domain at one time. */
export type Pose = {
  readonly time: number;
  /** The values of a level set that is advected. Empty for one that is given. */
  readonly levelSet: Float64Array;
};

export function readLevelSet(read: Options<"levelSet">): MovingLevelSet {
  const isLevelSet = (value: unknown): boolean =>
    typeof value === "function" ||
    Number.isFinite(value) ||
    (value instanceof Expression && value.rank === 0) ||
    [CombinedLevelSet, Curve, Surface].some((kind) => value instanceof kind) ||
    typeof Object(value).snapshot === "function";
  const expected = "a function of { x, y, z, t }, a field, a shape or { snapshot(time) }";
  return read.matching("levelSet", expected, isLevelSet);
}

export function isSnapshots(
  levelSet: MovingLevelSet,
): levelSet is Exclude<MovingLevelSet, Snapshot> {
  return "snapshot" in Object(levelSet);
}

export interface MotionSettings {
  readonly owner: string;
  readonly mesh: Mesh;
  readonly levelSet: MovingLevelSet;
  readonly velocity: Expression<1>;
  readonly advectLevelSet: boolean;
  readonly geometryOrder: number;
}

export class Motion {
  readonly start: Pose;
  private readonly cuts = new WeakMap<Pose, Cut>();
  private readonly space = lazy(() =>
    Space.continuous(this.settings.mesh, { degree: this.settings.geometryOrder }),
  );

  constructor(private readonly settings: MotionSettings) {
    const levelSet = settings.advectLevelSet
      ? interpolate(this.space(), this.given(0).levelSet()).values
      : new Float64Array(0);
    this.start = { time: 0, levelSet };
  }

  /** The pose at a later time. */
  from(pose: Pose, time: number): Pose {
    const { advectLevelSet, velocity } = this.settings;
    if (!advectLevelSet) return { ...pose, time };
    return { time, levelSet: advect(this.fieldOf(pose), velocity, pose.time, time).values };
  }

  cutAt(pose: Pose): Cut {
    const { advectLevelSet, mesh } = this.settings;
    const { time } = pose;
    const parts =
      this.cuts.get(pose) ??
      (advectLevelSet ? cut(mesh, this.fieldOf(pose), { time }) : this.given(time));
    this.cuts.set(pose, parts);
    return parts;
  }

  isSound({ time, levelSet }: Pose): boolean {
    const hasSize = levelSet.length === this.start.levelSet.length;
    return Number.isFinite(time) && hasSize && levelSet.every(Number.isFinite);
  }

  private fieldOf({ levelSet }: Pose): Field<0> {
    return Field.of(this.space(), levelSet);
  }

  private given(time: number): Cut {
    const { owner, mesh, levelSet, geometryOrder: order } = this.settings;
    if (!isSnapshots(levelSet)) return cut(mesh, levelSet, { order, time });
    const name = (): string => `${owner}: the snapshot of the level set at t = ${time}`;
    const snapshot = callUser(name, () => levelSet.snapshot(time));
    return cut(mesh, snapshot, { order, time });
  }
}
