// Runs one simulation away from the page. The page ends this worker to start another.
import { writeCsv } from "../../io/csv.js";
import { writeShape } from "../../io/formats.js";
import { presentScene, vtuOf } from "../../shell/scene.js";
import type { Measures } from "../../simulation/types.js";
import { messageOf } from "../../support/error.js";
import type { Display, Download, Frame, Reply, Request } from "../messages.js";
import { type Experiment, startExperiment } from "./experiment.js";
import { flatPicture, type Motif, render } from "./pictures.js";

const FRAME_MILLISECONDS = 30;
/** Computing gets this many times as long as drawing. */
const PATIENCE = 3;

class Player {
  private status: Frame["status"] = "paused";
  private readonly history: Measures[] = [];
  private readonly first: Motif["first"];
  private sentRows = 0;
  private timer?: ReturnType<typeof setTimeout>;
  private interval = FRAME_MILLISECONDS;

  constructor(private readonly experiment: Experiment) {
    this.first = experiment.simulation.shape;
    this.record();
  }

  play(): void {
    if (this.status !== "paused") return;
    this.status = "playing";
    this.advance();
  }

  pause(): void {
    clearTimeout(this.timer);
    if (this.status === "playing") this.status = "paused";
    this.show();
  }

  show(): void {
    const started = performance.now();
    const { simulation, stop, conserved } = this.experiment;
    const { time, steps, events } = simulation;
    const motif = this.motif();
    const frame: Frame = {
      kind: "frame",
      status: this.status,
      time,
      steps,
      share: stop.until && time / stop.until,
      rows: this.history.slice(this.sentRows),
      conserved,
      events,
      downloads: motif.scene.shape ? ["obj", "vtu", "csv", "svg"] : ["vtu", "csv", "svg"],
      ...render(motif, display),
    };
    this.sentRows = this.history.length;
    postMessage(frame, { transfer: frame.picture ? [frame.picture] : [] });
    this.interval = Math.max(FRAME_MILLISECONDS, PATIENCE * (performance.now() - started));
  }

  write(format: Download): string {
    const motif = this.motif();
    const { shape } = motif.scene;
    if (format === "csv") return writeCsv(this.history);
    if (format === "svg") return flatPicture(motif, display);
    return format === "obj" && shape ? writeShape(shape) : vtuOf(motif.scene, this.experiment);
  }

  /** The steps of one frame. */
  private advance(): void {
    const { simulation, stop, pace } = this.experiment;
    const started = performance.now();
    let due = started;
    try {
      while (
        this.status === "playing" &&
        Math.max(due, performance.now()) < started + this.interval
      ) {
        const { status, time } = simulation.run({ ...stop, steps: 1 });
        this.record();
        due += pace;
        if (status !== "done" || time === stop.until) this.status = status;
      }
    } catch (error) {
      // What was computed can still be seen and downloaded.
      this.pause();
      throw error;
    }
    this.show();
    if (this.status !== "playing") return;
    this.timer = setTimeout(() => reporting(() => this.advance()), due - performance.now());
  }

  private record(): void {
    const { simulation } = this.experiment;
    this.history.push({ time: simulation.time, ...simulation.measure() });
  }

  private motif(): Motif {
    const { experiment, first } = this;
    return {
      scene: presentScene(experiment.simulation, experiment),
      first,
      quantity: experiment.field,
    };
  }
}

let player: Player | undefined;
let display: Display;

function reply(message: Reply): void {
  postMessage(message);
}

function reporting(action: () => void): void {
  try {
    action();
  } catch (error) {
    reply({ kind: "failure", message: messageOf(error) });
  }
}

function handle(request: Request): void {
  if (request.kind === "start") {
    player = new Player(startExperiment(request.subject, request.parameters));
    player.show();
  } else if (request.kind === "display") {
    display = request.display;
    player?.show();
  } else if (request.kind === "download") {
    if (player) reply({ kind: "file", format: request.format, text: player.write(request.format) });
  } else {
    player?.[request.kind]();
  }
}

addEventListener("message", ({ data }: MessageEvent<Request>) => reporting(() => handle(data)));
