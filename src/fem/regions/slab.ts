import { MeniscusError } from "../../support/error.js";
import { callUser } from "../../support/callback.js";
import { checkLimit } from "../../support/limits.js";
import { Options } from "../../support/options.js";
import { regionOf } from "./cells.js";
import { type Place, Region } from "./region.js";
import { gaussRule, lobattoRule } from "./rules.js";

const MOST_POINTS = 100;

/** A span of time, with a rule to integrate over it. */
export class Slab {
  /** The first time. */
  readonly start: number;
  /** The last time. */
  readonly end: number;
  /** The points of the rule. Lobatto's rule starts with `start` and ends with `end`, exactly. */
  readonly times: readonly number[];
  /** Those of the rule. They add up to the length of the span. */
  readonly weights: readonly number[];

  private constructor(start: number, end: number, times: number[], weights: number[]) {
    this.start = start;
    this.end = end;
    this.times = times;
    this.weights = weights;
  }

  /** By default with three points of Lobatto's rule, which is Simpson's. */
  static between(
    start: number,
    end: number,
    options: { points?: number; rule?: "lobatto" | "gauss" } = {},
  ): Slab {
    const ends = new Options("Slab.between", { start, end }, ["start", "end"]);
    if (!(ends.number("end") > ends.number("start"))) throw ends.invalid("end", `after ${start}`);
    const read = new Options("Slab.between", options, ["points", "rule"]);
    const isLobatto = read.choice("rule", ["lobatto", "gauss"], "lobatto") === "lobatto";
    const count = read.integer("points", isLobatto ? 2 : 1, 3);
    checkLimit("Slab.between: the number of points", count, MOST_POINTS);
    const { points, weights } = isLobatto ? lobattoRule(count) : gaussRule(count);
    return new Slab(
      start,
      end,
      Array.from(points, (s) => (s === 1 ? end : start + s * (end - start))),
      Array.from(weights, (weight) => weight * (end - start)),
    );
  }

  /** A region in space and time: one that stands still, or one for each of the `times`. */
  over(regions: Place | readonly Place[] | ((time: number) => Place)): Region {
    const at = (time: number, k: number): unknown => {
      if (Array.isArray(regions))
        return regions.length === this.times.length ? regions[k] : regions;
      if (typeof regions !== "function") return regions;
      return callUser(
        () => `The slab's region at t = ${time}`,
        () => regions(time),
      );
    };
    const all = this.times.map((time, k) =>
      regionOf(`over: the region at each of the ${this.times.length} times`, at(time, k)),
    );
    const [{ parts }] = all;
    const fits = ({ parts: own }: Region): boolean =>
      own.mesh === parts.mesh && own.kind === parts.kind && own.layers.length === 1;
    if (!all.every(fits)) {
      const message =
        "over: the regions must be of one kind, on one mesh, and each at one instant.";
      throw new MeniscusError("invalid-option", message);
    }
    const common = <Key extends "phase" | "foreignMesh" | "facets">(
      key: Key,
    ): (typeof parts)[Key] =>
      all.every((region) => region.parts[key] === parts[key]) ? parts[key] : undefined;
    return Region.of({
      ...parts,
      phase: common("phase"),
      foreignMesh: common("foreignMesh"),
      facets: common("facets"),
      layers: all.map(({ parts: { layers } }, k) => ({
        domain: layers[0].domain,
        time: this.times[k],
        weight: this.weights[k],
      })),
    });
  }
}
