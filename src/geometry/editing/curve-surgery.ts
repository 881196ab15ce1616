// Splits and merges plane curves, by joining the ends of two edges the other way round.
import { type CellPair, findCrossing } from "../../engine/search.js";
import type { Piece } from "../topology.js";
import { curveOf } from "./chains.js";
import { Draft, type Rebuilt } from "./draft.js";
import { componentVolumes, keepTotalVolume, withHoles } from "./volumes.js";

/** A new loop that is thinner than this share of its edges is no more than the gap that closed. */
const SLIVER = 0.5;
const MOST_REPAIRS = 100;
/** An open curve cannot be held together with a loop. One with this share of the area is given up. */
const NEGLIGIBLE = 1e-3;
const NONE = -1;

/** A curve as a successor for each vertex. */
export class Threads {
  readonly draft: Draft;
  private readonly next: number[];
  private readonly touched = new Set<number>();
  private lostLoops = 0;

  constructor(private readonly curve: Piece) {
    const { cells, componentOf } = curve.topology;
    this.draft = new Draft(curve);
    this.next = Array.from(componentOf, () => NONE);
    for (let k = 0; k < cells.length; k += 2) this.next[cells[k]] = cells[k + 1];
  }

  /** The edges a → b and c → d become a → d and c → b. */
  reconnect(a: number, c: number): void {
    [this.next[a], this.next[c]] = [this.next[c], this.next[a]];
    this.touched.add(a).add(c);
  }

  /** Takes a vertex out of an open curve, and returns the two ends that this leaves. */
  cutAt(vertex: number): [number, number] {
    const ends: [number, number] = [this.next.indexOf(vertex), this.next[vertex]];
    this.next[ends[0]] = this.next[vertex] = NONE;
    for (const end of ends) this.touched.add(end);
    return ends;
  }

  /** The curve with the same area and no crossings, if there is one. */
  finish(): Rebuilt | undefined {
    const { curve, draft } = this;
    for (let repairs = 0; repairs < MOST_REPAIRS; repairs++) {
      const lists = this.follow();
      if (lists.length === 0) return undefined;
      const chains = lists.map((vertices) => ({ vertices, isBackward: false }));
      const plain = curveOf(draft, chains, new Int32Array(lists.length));
      const crossing = findCrossing(2, plain.points, plain.topology.cells);
      if (crossing) {
        const [a, c] = crossing.map((edge) => lists.flat()[plain.topology.cells[2 * edge]]);
        this.reconnect(a, c);
        continue;
      }
      const volumes = componentVolumes(plain);
      const total = (own: Float64Array): number => own.reduce((sum, volume) => sum + volume);
      const before = componentVolumes(curve);
      const isLoopLost =
        this.lostLoops > 0 &&
        Math.abs(total(volumes) - total(before)) > NEGLIGIBLE * total(before.map(Math.abs));
      if (isLoopLost) return undefined;
      const touched = lists.map((vertices) => vertices.some((v) => this.touched.has(v)));
      return withHoles(keepTotalVolume(curve, plain, touched));
    }
    return undefined;
  }

  private isSliver(loop: readonly number[]): boolean {
    let [twiceArea, length] = [0, 0];
    for (const v of loop) {
      const [[x, y], [u, w]] = [this.draft.edge(loop[0], v), this.draft.edge(v, this.next[v])];
      twiceArea += x * w - y * u;
      length += Math.hypot(u, w);
    }
    return Math.abs(twiceArea) / length < (SLIVER * length) / loop.length;
  }

  private follow(): number[][] {
    const { next } = this;
    const { closed } = this.curve.topology;
    const isFollower = new Set(next);
    const starts = [...next.keys()].sort(
      (a, b) => Number(isFollower.has(a)) - Number(isFollower.has(b)),
    );
    const seen = new Set<number>();
    this.lostLoops = 0;
    return starts.flatMap((start) => {
      const list: number[] = [];
      for (let v = start; v !== NONE && !seen.has(v); v = next[v]) seen.add(list[list.push(v) - 1]);
      if (list.length < 3) return [];
      const isLoop = isFollower.has(start);
      if (isLoop && list.some((v) => this.touched.has(v)) && this.isSliver(list)) return [];
      if (closed || !isLoop) return [list];
      this.lostLoops++;
      return [];
    });
  }
}

/** For two edges that face each other and are about to meet. */
export function reconnectEdges(curve: Piece, [first, second]: CellPair): Rebuilt | undefined {
  const threads = new Threads(curve);
  threads.reconnect(curve.topology.cells[2 * first], curve.topology.cells[2 * second]);
  return threads.finish();
}
