// The files of a run.
import fs from "node:fs";
import path from "node:path";
import { writeCsv } from "../io/csv.js";
import { writeShape, WRITTEN_FORMATS } from "../io/formats.js";
import { writePvd } from "../io/pvd.js";
import { accessing, formatOf, loadFile, saveFile, saveShape } from "../node/files.js";
import { vtuOf } from "../shell/scene.js";
import type { Measures } from "../simulation/types.js";
import { MeniscusError } from "../support/error.js";
import type { Scene } from "../view/scene.js";
import { toSvg } from "../view/svg.js";
import type { Job, Report } from "./types.js";
import { rounded } from "./progress.js";
import type { Shape } from "../geometry/shape.js";

export interface Snapshot {
  readonly time: number;
  readonly scene: Scene;
}

const ENDINGS = {
  picture: ".svg",
  field: ".vtu",
  series: ".pvd",
  frames: "-frames",
  history: "-history.csv",
  report: ".json",
  checkpoint: ".checkpoint",
};

export class Outputs {
  readonly files: Record<keyof typeof ENDINGS | "shape", string>;

  /** `out` is a folder, or the name of the shape's file. */
  constructor(out: string, name: string) {
    const shape = formatOf(out, WRITTEN_FORMATS) ? out : path.join(out, `${name}.obj`);
    const stem = shape.slice(0, -path.extname(shape).length);
    const others = Object.entries(ENDINGS).map(([key, ending]) => [key, stem + ending]);
    this.files = { shape, ...Object.fromEntries(others) };
  }

  /** Finds out before a run whether its results can be written. */
  claim(shape: Shape | undefined, mayReplace: boolean): void {
    if (shape) writeShape(shape, { format: formatOf(this.files.shape, WRITTEN_FORMATS) });
    const existing = Object.values(this.files).find((file) => fs.existsSync(file));
    if (existing && !mayReplace) {
      const message = `${existing} exists. Pass --force to replace it, --resume to go on with that run, or choose another --out.`;
      throw new MeniscusError("file-exists", message);
    }
    const folder = path.dirname(this.files.shape);
    accessing("write to", folder, () => {
      fs.mkdirSync(folder, { recursive: true });
      fs.accessSync(folder, fs.constants.W_OK);
    });
  }

  /** The checkpoint comes last, so the other two always reach at least as far. */
  saveProgress(report: Report, history: readonly Measures[], checkpoint: Uint8Array): void {
    this.save(this.files.history, writeCsv(history));
    this.save(this.files.report, `${JSON.stringify(report, null, 2)}\n`);
    this.save(this.files.checkpoint, checkpoint);
  }

  loadReport(): Report {
    return loadJson(this.files.report) as Report;
  }

  loadHistory(): Measures[] {
    const [names, ...rows] = new TextDecoder()
      .decode(loadFile(this.files.history))
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split(","));
    return rows.map((row) => Object.fromEntries(names.map((name, k) => [name, Number(row[k])])));
  }

  /** Adds a frame to the time series, whose earlier ones lie at `times`. */
  saveFrame(job: Job, { scene }: Snapshot, times: readonly number[]): void {
    const nameOf = (k: number): string =>
      `${path.basename(this.files.frames)}/${String(k).padStart(4, "0")}.vtu`;
    this.save(
      path.join(path.dirname(this.files.series), nameOf(times.length - 1)),
      vtuOf(scene, job),
    );
    this.save(this.files.series, writePvd(times.map((time, k) => ({ time, file: nameOf(k) }))));
  }

  /** Writes the last snapshot and a picture of all, and returns the names of those files. */
  saveResults(job: Job, snapshots: readonly Snapshot[]): string[] {
    const { files } = this;
    const { scene } = snapshots[snapshots.length - 1];
    if (scene.shape) saveShape(files.shape, scene.shape, { overwrite: true });
    if (scene.field) this.save(files.field, vtuOf(scene, job));
    const labels = snapshots.map(({ time }) => `t = ${rounded(time)}`);
    const scenes = snapshots.map((own) => own.scene);
    this.save(
      files.picture,
      toSvg(scenes, { title: job.title, up: job.up, quantity: job.field, labels }),
    );
    return [
      ...(scene.shape ? [files.shape] : []),
      ...(scene.field ? [files.field] : []),
      files.picture,
    ];
  }

  /** `claim` has settled that these may be replaced. */
  private save(file: string, contents: string | Uint8Array): void {
    saveFile(file, contents, { overwrite: true });
  }
}

export function loadJson(file: string): { readonly parameters: Report["parameters"] } {
  const text = new TextDecoder().decode(loadFile(file));
  try {
    const content = JSON.parse(text);
    if (typeof content.parameters === "object") return content;
  } catch {
    // The message below serves for both faults.
  }
  throw new MeniscusError(
    "invalid-file",
    `${file} is not the result of a run. Remove it, or choose another --out.`,
  );
}
