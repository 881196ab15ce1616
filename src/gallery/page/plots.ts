// Graphs of the measures against time.
import uPlot from "uplot";
import type { Measures } from "../../simulation/types.js";
import { create, formatNumber, inWords } from "./dom.js";

/** The first of these that a model measures are drawn, after what it conserves. */
const FAVOURITES = ["energy", "riseVelocity", "circularity", "mass", "volume", "area", "length"];
const COUNT = 3;
const HEIGHT = 150;

interface Plot {
  readonly chart: uPlot;
  readonly box: HTMLElement;
  readonly reading: HTMLElement;
  readonly values: number[];
  valueOf(row: Measures): number;
}

export class Plots {
  private plots: Plot[] = [];
  private times: number[] = [];

  constructor(private readonly place: HTMLElement) {
    new ResizeObserver(() => this.fit()).observe(place);
  }

  clear(): void {
    for (const { chart } of this.plots) chart.destroy();
    [this.plots, this.times] = [[], []];
    this.place.replaceChildren();
  }

  add(rows: readonly Measures[], conserved: readonly string[]): void {
    if (rows.length === 0) return;
    if (this.times.length === 0) this.open(rows[0], conserved);
    for (const row of rows) {
      this.times.push(row.time);
      for (const { values, valueOf } of this.plots) values.push(valueOf(row));
    }
    for (const { chart, values, reading } of this.plots) {
      chart.setData([this.times, values]);
      reading.textContent = formatNumber(values[values.length - 1], 5);
    }
  }

  private open(first: Measures, conserved: readonly string[]): void {
    const others = FAVOURITES.filter((name) => name in first && !conserved.includes(name));
    const plain = others.slice(0, Math.max(1, COUNT - conserved.length));
    this.plots = [
      ...plain.map((name) => this.plot(inWords(name), "#1565c0", (row) => row[name])),
      ...conserved.map((name) =>
        this.plot(`${inWords(name)}, relative change`, "#00897b", (row) =>
          first[name] === 0 ? row[name] : row[name] / first[name] - 1,
        ),
      ),
    ];
    this.fit();
  }

  private plot(title: string, stroke: string, valueOf: Plot["valueOf"]): Plot {
    const reading = create("output");
    const box = create("div");
    this.place.append(create("figure", {}, create("figcaption", {}, title, reading), box));
    const axis: uPlot.Axis = {
      stroke: "#5b6777",
      font: "11px system-ui, sans-serif",
      grid: { stroke: "#edf0f4", width: 1 },
      ticks: { show: false },
      values: (_, ticks) => ticks.map((tick) => formatNumber(tick, 6)),
    };
    const options: uPlot.Options = {
      width: 1,
      height: HEIGHT,
      padding: [8, 16, 0, 0],
      legend: { show: false },
      cursor: { show: false },
      scales: {
        x: { time: false, range: (_, low, high) => [low, high || 1] },
        y: { range: padded },
      },
      axes: [
        { ...axis, size: 24, space: 64 },
        { ...axis, size: 58 },
      ],
      series: [{}, { stroke, width: 2, points: { show: false } }],
    };
    return { chart: new uPlot(options, [[], []], box), box, reading, values: [], valueOf };
  }

  private fit(): void {
    for (const { chart, box } of this.plots)
      chart.setSize({ width: box.clientWidth, height: HEIGHT });
  }
}

/** The library's own range hides changes that are as small as rounding errors. */
function padded(_: uPlot, low: number, high: number): uPlot.Range.MinMax {
  const margin = Math.max(0.1 * (high - low), 1e-5 * Math.abs(high), 1e-15);
  return [low - margin, high + margin];
}
