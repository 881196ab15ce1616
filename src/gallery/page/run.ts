// One run at a time: its worker, its controls and its results.
import type { Download, Frame, Reply, Request, Subject } from "../messages.js";
import { byId, create, formatNumber, saveAs } from "./dom.js";
import { readForm } from "./form.js";
import { Plots } from "./plots.js";
import { Stage } from "./stage.js";

const DOWNLOADS: Record<Download, string> = {
  obj: "Shape (OBJ)",
  vtu: "ParaView (VTU)",
  csv: "History (CSV)",
  svg: "Picture (SVG)",
};

export class Run {
  private readonly stage = new Stage();
  private readonly plots = new Plots(byId("plots"));
  private readonly form = byId<HTMLFormElement>("parameters");
  private readonly button = byId<HTMLButtonElement>("play");
  private current?: { subject: Subject; name: string };
  private worker?: Worker;
  private status: Frame["status"] | "failed" = "paused";

  constructor() {
    this.button.onclick = () => this.toggle();
    this.form.onsubmit = (event) => {
      event.preventDefault();
      this.restart();
    };
    const redraw = (): void => this.send({ kind: "display", display: this.stage.display });
    byId("shows-mesh").onchange = redraw;
    new ResizeObserver(redraw).observe(byId("stage"));
  }

  /** `name` is that of the downloads. */
  start(subject: Subject, name: string): void {
    this.stop();
    this.current = { subject, name };
    this.worker = new Worker(new URL("worker.js", document.baseURI), { type: "module" });
    this.worker.onmessage = ({ data }: MessageEvent<Reply>) => this.receive(data);
    this.worker.onerror = ({ message }) => this.fail(message || "The worker could not be loaded.");
    this.send({ kind: "display", display: this.stage.display });
    this.send({ kind: "start", subject, parameters: readForm(this.form) });
    this.send({ kind: "play" });
    this.setStatus("playing");
    byId("clock").textContent = "Starting";
  }

  stop(): void {
    this.worker?.terminate();
    if (this.worker) this.worker.onmessage = null;
    this.worker = this.current = undefined;
    this.stage.clear();
    this.plots.clear();
    for (const id of ["clock", "events", "downloads", "failure"]) byId(id).replaceChildren();
    byId<HTMLProgressElement>("progress").value = 0;
    this.setStatus("paused");
  }

  private restart(): void {
    if (this.current) this.start(this.current.subject, this.current.name);
  }

  private toggle(): void {
    if (this.status === "playing") this.send({ kind: "pause" });
    else if (this.status === "paused") this.send({ kind: "play" });
    else if (this.form.reportValidity()) this.restart();
  }

  private send(request: Request): void {
    this.worker?.postMessage(request);
  }

  private receive(reply: Reply): void {
    if (reply.kind === "failure") this.fail(reply.message);
    else if (reply.kind === "file") saveAs(`${this.current?.name}.${reply.format}`, reply.text);
    else this.show(reply);
  }

  private show(frame: Frame): void {
    const { status, time, steps, share, events } = frame;
    // Files usually have y up, and the cases have z.
    void this.stage.show(frame, this.current && "name" in this.current.subject ? "z" : "y");
    this.plots.add(frame.rows, frame.conserved);
    if (this.status !== "failed" && (steps > 0 || status !== "paused")) this.setStatus(status);
    const isOver = status !== "playing" && status !== "paused";
    byId("clock").textContent =
      `t = ${formatNumber(time)} · ${steps} steps` + (isOver ? ` · ${status}` : "");
    byId<HTMLProgressElement>("progress").value = share ?? Number(isOver);
    byId("events").textContent = events
      .slice(-3)
      .map((event) => `${event.kind} at t = ${formatNumber(event.time)}`)
      .join(" · ");
    if (byId("downloads").hasChildNodes()) return;
    const buttons = frame.downloads.map((format) =>
      create(
        "button",
        { onclick: () => this.send({ kind: "download", format }) },
        DOWNLOADS[format],
      ),
    );
    byId("downloads").append(...buttons);
  }

  private fail(message: string): void {
    byId("failure").textContent = message;
    this.setStatus("failed");
  }

  private setStatus(status: Run["status"]): void {
    this.status = document.body.dataset.status = status;
    this.button.disabled = !this.current;
    this.button.textContent =
      status === "playing" ? "Pause" : status === "paused" ? "Play" : "Again";
  }
}
