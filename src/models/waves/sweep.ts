// The geometry of one slab, in which the interface moves along a line.
import { normalDerivative, timeDerivative } from "../../fem/forms/calculus.js";
import type { Coefficient, Expression } from "../../fem/forms/expression.js";
import { interior } from "../../fem/forms/sides.js";
import { interpolate } from "../../fem/problems/interpolate.js";
import { Region } from "../../fem/regions/region.js";
import { Slab } from "../../fem/regions/slab.js";
import type { Field } from "../../fem/spaces/field.js";
import { Space } from "../../fem/spaces/space.js";
import { timeBasisAt } from "../../fem/spaces/time-basis.js";
import { cut } from "../../fem/unfitted/cut.js";
import type { Mesh } from "../../geometry/mesh/mesh.js";
import { lazyFor } from "../../support/lazy.js";
import type { Parts } from "./law.js";

export const TIME_RULES = ["piecewise-gauss", "simpson", "trapezoidal"] as const;
export type TimeRule = (typeof TIME_RULES)[number];

/** The level set is a polynomial of this degree in each slab. */
const TIME_DEGREE = 4;
/** A crossing this near to another or to an end, as a share of the slab, is not worth a stretch. */
const SHORTEST_STRETCH = 1e-9;

interface Instant {
  readonly time: number;
  readonly weight: number;
}

export interface Sweep {
  readonly slab: Slab;
  /** The cut at the two ends of the slab. */
  readonly first: Parts;
  readonly last: Parts;
  /** The cut at the points of the rule in time. */
  readonly tube: Parts;
  /** The same with both ends, so that it meets every cell that a phase ever does. */
  readonly reach: Parts;
  /** That of the interface, along its normal. */
  readonly speed: Expression<0>;
  /** A region that stands still, with a rule that is exact on it. */
  during(region: Region): Region;
}

/** A level set through a slab. */
export class Motion {
  readonly slab: Slab;
  private readonly phi: Field<0>;

  constructor(
    private readonly mesh: Mesh,
    levelSet: Coefficient,
    degree: number,
    [start, end]: readonly number[],
  ) {
    this.slab = Slab.between(start, end);
    const space = Space.continuous(mesh, { degree }).inTime(this.slab, { degree: TIME_DEGREE });
    this.phi = interpolate(space, levelSet);
  }

  /** -1 or 1 for a cell that stays inside or outside, and 0 for one that the interface meets. */
  sideOf(cell: number): number {
    const { nodes, perCell } = this.phi.slots[0].table;
    const side = this.sideOfNode(nodes[cell * perCell]);
    for (let k = 1; k < perCell; k++)
      if (this.sideOfNode(nodes[cell * perCell + k]) !== side) return 0;
    return side;
  }

  /** A place where the interface passes through a whole cell, if there is one. */
  sweptPlace(): number | undefined {
    const { cells, points } = this.mesh;
    for (let at = 0; at < cells.length; at += 2) {
      if (this.sideOfNode(cells[at]) === 0 && this.sideOfNode(cells[at + 1]) === 0) {
        return points[cells[at]];
      }
    }
    return undefined;
  }

  sweep(rule: TimeRule, timeDegree: number): Sweep {
    const { mesh, phi, slab } = this;
    const cutAt = lazyFor((time: number) => cut(mesh, phi.atTime(time), { time }));
    const instants = this.instantsOf(rule, timeDegree);
    const ends = [slab.start, slab.end].filter((end) => instants.every(({ time }) => time !== end));
    const through = (own: Instant[], regionAt: (time: number) => Region): Region =>
      Region.of({
        ...regionAt(slab.start).parts,
        layers: own.map((at) => ({ ...regionAt(at.time).parts.layers[0], ...at })),
      });
    const partsThrough = (own: Instant[]): Parts => ({
      inside: through(own, (time) => cutAt(time).inside),
      outside: through(own, (time) => cutAt(time).outside),
      interface: through(own, (time) => cutAt(time).interface),
    });
    return {
      slab,
      first: cutAt(slab.start),
      last: cutAt(slab.end),
      tube: partsThrough(instants),
      reach: partsThrough([...instants, ...ends.map((time) => ({ time, weight: 0 }))]),
      speed: interior(timeDerivative(phi).over(normalDerivative(phi)).negated()),
      during: (region) =>
        through(gaussInstants(slab.start, slab.end, timeDegree + 1), () => region),
    };
  }

  /** Integrands jump when the interface passes a vertex, which costs the paper's rules their order. */
  private instantsOf(rule: TimeRule, timeDegree: number): Instant[] {
    const { start, end } = this.slab;
    if (rule !== "piecewise-gauss") {
      return instantsIn(Slab.between(start, end, { points: rule === "simpson" ? 3 : 2 }));
    }
    const least = SHORTEST_STRETCH * (end - start);
    const breaks = [start];
    for (const time of this.crossings()) {
      if (time - breaks[breaks.length - 1] > least && end - time > least) breaks.push(time);
    }
    return breaks.flatMap((from, k) => gaussInstants(from, breaks[k + 1] ?? end, timeDegree + 2));
  }

  /** The times at which the interface passes a vertex, in order. */
  private crossings(): number[] {
    const { start, end } = this.slab;
    const times: number[] = [];
    for (let vertex = 0; vertex < this.mesh.vertexCount; vertex++) {
      if (this.sideOfNode(vertex) !== 0) continue;
      const history = this.phi.values.subarray((TIME_DEGREE + 1) * vertex);
      const isInside = (time: number): boolean =>
        timeBasisAt(this.phi.space.parts.time, time).reduce((s, w, k) => s + w * history[k], 0) < 0;
      for (let k = 0; k < TIME_DEGREE; k++) {
        const [low, high] = [k, k + 1].map((j) => start + ((end - start) * j) / TIME_DEGREE);
        if (isInside(low) !== isInside(high)) times.push(bisect(low, high, isInside));
      }
    }
    return times.sort((a, b) => a - b);
  }

  private sideOfNode(node: number): number {
    const { values } = this.phi;
    const first = (TIME_DEGREE + 1) * node;
    const side = Math.sign(values[first]);
    for (let k = 1; k <= TIME_DEGREE; k++) if (Math.sign(values[first + k]) !== side) return 0;
    return side;
  }
}

function instantsIn({ times, weights }: Slab): Instant[] {
  return times.map((time, k) => ({ time, weight: weights[k] }));
}

function gaussInstants(start: number, end: number, points: number): Instant[] {
  return instantsIn(Slab.between(start, end, { rule: "gauss", points }));
}

/** Where a test changes between two ends at which it differs. */
function bisect(low: number, high: number, test: (x: number) => boolean): number {
  const atLow = test(low);
  for (let halving = 0; halving < 52; halving++) {
    const middle = (low + high) / 2;
    if (test(middle) === atLow) low = middle;
    else high = middle;
  }
  return high;
}
