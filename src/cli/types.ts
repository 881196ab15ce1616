import type { Shape } from "../geometry/shape.js";
import type { Shown } from "../shell/scene.js";
import type { Simulation, Status, Measures, TopologyEvent } from "../simulation/types.js";

export interface Job extends Shown {
  readonly title: string;
  readonly simulation: Simulation<Shape | undefined>;
  readonly parameters: Readonly<Record<string, number | string>>;
  readonly stop: { until?: number; steps?: number };
  readonly conserved: readonly string[];
  readonly up?: "y" | "z";
}

/** What `--json` prints. */
export interface Report {
  readonly title: string;
  readonly parameters: Job["parameters"];
  readonly status: Status | "running" | "failed";
  readonly time: number;
  readonly steps: number;
  readonly measures: Measures;
  /** The largest relative change of each conserved measure. */
  readonly drift: Measures;
  readonly events: readonly TopologyEvent[];
  /** The times of the frames of the series. */
  readonly frames: readonly number[];
}
