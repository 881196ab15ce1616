// The files that a run leaves.
import fs from "node:fs";
import path from "node:path";
import { Field } from "../fem/spaces/field.js";
import type { Shape } from "../geometry/shape.js";
import { writeVtu } from "../io/vtu.js";
import { accessing, saveFile, saveShape } from "../node/files.js";
import type { Simulation } from "../simulation/types.js";
import { MeniscusError } from "../support/error.js";
import type { Scene } from "../view/scene.js";
import { toSvg } from "../view/svg.js";

export interface Job {
  /** The name of the files, less the extension. */
  readonly name: string;
  readonly title: string;
  readonly simulation: Simulation<Shape | undefined>;
  readonly stop: { until?: number; steps?: number };
  readonly conserved: readonly string[];
  /** The names of the fields to draw. */
  readonly field?: string;
  readonly arrows?: string;
  readonly up?: "y" | "z";
}

export interface Snapshot {
  readonly time: number;
  readonly scene: Scene;
}

type Files = Record<"shape" | "picture" | "field", string>;

export function snapshotOf({ simulation, field, arrows }: Job): Snapshot {
  const named = (name = ""): Field | undefined => {
    const found: unknown = simulation.fields[name];
    return found instanceof Field ? found : undefined;
  };
  const scene = { shape: simulation.shape, field: named(field), arrows: named(arrows) as Field<1> };
  return { time: simulation.time, scene };
}

/** Finds out before the run whether its results can be written. `out` is a folder or an OBJ file. */
export function prepareFiles(out: string, name: string, overwrite: boolean): Files {
  const shape = /\.obj$/i.test(out) ? out : path.join(out, `${name}.obj`);
  const stem = shape.slice(0, -".obj".length);
  const files = { shape, picture: `${stem}.svg`, field: `${stem}.vtu` };
  const existing = Object.values(files).find((file) => fs.existsSync(file));
  if (existing && !overwrite) {
    const message = `${existing} exists. Pass --force to replace it, or choose another --out.`;
    throw new MeniscusError("file-exists", message);
  }
  const folder = path.dirname(shape);
  accessing("write to", folder, () => {
    fs.mkdirSync(folder, { recursive: true });
    fs.accessSync(folder, fs.constants.W_OK);
  });
  return files;
}

/** Writes the last snapshot and a picture of all, and returns the names of the files. */
export function saveResults(
  job: Job,
  snapshots: Snapshot[],
  files: Files,
  overwrite: boolean,
): string[] {
  const { shape, field } = snapshots[snapshots.length - 1].scene;
  if (shape) saveShape(files.shape, shape, { overwrite });
  if (field) {
    const regions = field.space.parts.copies.map(({ region }) => region);
    saveFile(files.field, writeVtu(regions, { [`${job.field}`]: field }), { overwrite });
  }
  const picture = toSvg(
    snapshots.map(({ scene }) => scene),
    {
      title: job.title,
      up: job.up,
      quantity: job.field,
      labels: snapshots.map(({ time }) => `t = ${rounded(time)}`),
    },
  );
  saveFile(files.picture, picture, { overwrite });
  return [...(shape ? [files.shape] : []), ...(field ? [files.field] : []), files.picture];
}

export function rounded(value: number): number {
  return Number(value.toPrecision(6));
}
