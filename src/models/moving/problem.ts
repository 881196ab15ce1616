import type { Field } from "../../fem/spaces/field.js";
import { Space } from "../../fem/spaces/space.js";
import { restoreField, type StoredField } from "../../fem/spaces/stored.js";
import type { Data } from "../../simulation/checkpoint.js";
import type { Attempt } from "../../simulation/model.js";
import { MeniscusError } from "../../support/error.js";
import { Endings, isEmpty } from "./endings.js";
import type { Tally } from "./monitor.js";
import { Motion, type Pose } from "./motion.js";
import type { MovingSettings } from "./options.js";
import type { Species } from "./species.js";

export type MovingState<Memory extends Data> = {
  /** A step starts from this very time, and so with the cut on which the last one ended. */
  readonly pose: Pose;
  /** One for each species, on all the cells that were active in the last step. */
  readonly fields: readonly StoredField[];
  readonly tally: Tally;
  /** What else the scheme keeps. */
  readonly memory: Memory;
};

export interface Scheme<Memory extends Data> {
  readonly signature: Readonly<Record<string, string | number | boolean>>;
  start(): MovingState<Memory>;
  advance(state: MovingState<Memory>, end: number): Attempt<MovingState<Memory>>;
  /** Whether the memory of a state from a checkpoint fits together. */
  isSound(state: MovingState<Memory>): boolean;
}

/** Fields on a moving domain or surface, before a scheme is chosen. */
export class MovingProblem {
  readonly motion: Motion;
  readonly endings: Endings;
  readonly hasSurface: boolean;

  constructor(
    readonly settings: MovingSettings,
    readonly species: readonly Species[],
  ) {
    this.motion = new Motion(settings);
    const start = this.motion.cutAt(this.motion.start);
    const hasSurface = species.some(({ home }) => home === "interface");
    if (isEmpty(start, hasSurface)) {
      throw new MeniscusError(
        "degenerate-shape",
        `${settings.owner}: the ${hasSurface ? "surface" : "domain"} is empty at t = 0, since the ` +
          `level set ${hasSurface ? "changes sign between" : "is negative at"} no nodes of the ` +
          "mesh. Check that it is negative inside, and that the mesh covers and resolves it.",
      );
    }
    this.hasSurface = hasSurface;
    this.endings = new Endings(start, settings.velocity, hasSurface);
  }

  /** The elements of species k on the cells that its region meets. */
  spaceAt(pose: Pose, k: number): Space<0> {
    const region = this.motion.cutAt(pose)[this.species[k].home];
    return Space.continuous(region, { degree: this.settings.degree });
  }

  fieldOf({ pose, fields }: MovingState<Data>, k: number): Field<0> {
    return restoreField(fields[k], this.spaceAt(pose, k));
  }
}
