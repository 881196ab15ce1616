// Splits and merges surfaces. Wherever two sheets nearly touch, their triangles are taken away. The
// rims of a neck are then capped, and those of two separate patches are sewn together.
import { findCrossing } from "../../engine/search.js";
import { keepComponents, followedBy } from "../rebuilding.js";
import type { Piece } from "../topology.js";
import { dot, norm, plus, type Rebuilt, rowsOf, unit, type Vector } from "./draft.js";
import { smoothNormals } from "./surface-remesh.js";
import { startingAt, type Triangle, Triangles } from "./triangles.js";
import { keepTotalVolume, withHoles } from "./volumes.js";

/** Sheets this near, in edge lengths, are taken away. The next is tried if the result crosses itself. */
const GAPS = [0.6, 1, 1.6, 2.5];
const SMOOTHING_ROUNDS = 3;
/** A piece that is left with fewer vertices than this is no more than a part of the gap. */
const FEWEST = 12;

/** `seeds` are vertices on a neck, or on two sheets that are about to meet. */
export function reconnectSheets(surface: Piece, seeds: readonly number[]): Rebuilt | undefined {
  const normals = rowsOf(smoothNormals(surface), 3);
  for (const gap of GAPS) {
    const result = new Surgery(surface, normals).operate(seeds, gap);
    if (result && !findCrossing(3, result.points, result.topology.cells)) return result;
  }
  return undefined;
}

class Surgery {
  private readonly mesh: Triangles;

  constructor(
    private readonly surface: Piece,
    private readonly normals: readonly Vector[],
  ) {
    this.mesh = new Triangles(surface);
  }

  operate(seeds: readonly number[], gap: number): Rebuilt | undefined {
    const { mesh } = this;
    const edges = seeds.flatMap((seed) =>
      mesh.neighbours(seed).map((v) => norm(mesh.draft.edge(seed, v))),
    );
    const size = edges.sort((a, b) => a - b)[edges.length >> 2];
    const patches = this.findPatches(seeds, gap * size);
    const rims = this.openUp(patches);
    if (!rims) return undefined;
    const seam = rims.flat(2);
    const [first, second = []] = rims;
    for (const loop of first) {
      const [partner] = second
        .sort((p, q) => this.mismatch(loop, p) - this.mismatch(loop, q))
        .splice(0, 1);
      if (partner) this.sew(loop, partner);
      else seam.push(this.cap(loop));
    }
    for (const loop of second) seam.push(this.cap(loop));
    if (mesh.all.size === 0) return undefined;
    this.smooth(seam);

    const { order, ...whole } = mesh.finish();
    const { componentOf, holes } = whole.topology;
    const counts = Array.from(holes, () => 0);
    const touched = counts.map(() => false);
    const onSeam = new Set(seam);
    componentOf.forEach((component, v) => {
      counts[component]++;
      touched[component] ||= onSeam.has(order[v]);
    });
    const isKept = counts.map((count, k) => count >= FEWEST || !touched[k]);
    if (!isKept.includes(true)) return undefined;
    const kept = followedBy(whole, (own) => keepComponents(own, isKept));
    return withHoles(
      keepTotalVolume(
        this.surface,
        kept,
        touched.filter((_, k) => isKept[k]),
      ),
    );
  }

  /** The connected sets of vertices, around the seeds, that have an opposite sheet within the gap. */
  private findPatches(seeds: readonly number[], gap: number): Set<number>[] {
    const patches: Set<number>[] = [];
    for (const seed of seeds) {
      if (patches.some((patch) => patch.has(seed))) continue;
      const patch = new Set([seed]);
      const tried = new Set(patch);
      for (const vertex of patch) {
        for (const other of this.mesh.neighbours(vertex)) {
          if (!tried.has(other) && (seeds.includes(other) || this.gapAt(other) < gap))
            patch.add(other);
          tried.add(other);
        }
      }
      patches.push(patch);
    }
    return patches;
  }

  /** The distance to the tangent plane at the nearest vertex that faces the other way, if that is beside it. */
  private gapAt(vertex: number): number {
    const { normals, mesh } = this;
    const [x, y, z] = mesh.draft.points[vertex];
    let [nearest, least] = [vertex, Infinity];
    normals.forEach((normal, other) => {
      const [u, v, w] = mesh.draft.points[other];
      const squared = (u - x) ** 2 + (v - y) ** 2 + (w - z) ** 2;
      if (squared < least && dot(normal, normals[vertex]) < -0.3)
        [nearest, least] = [other, squared];
    });
    const reach = Math.max(
      ...mesh.neighbours(nearest).map((v) => norm(mesh.draft.edge(nearest, v))),
    );
    const height = Math.abs(dot(mesh.draft.edge(nearest, vertex), normals[nearest]));
    return Math.max(height, Math.sqrt(least) - reach);
  }

  /** Takes the triangles at the patches away, and returns the rims of each hole that this leaves. */
  private openUp(patches: Set<number>[]): number[][][] | undefined {
    const { mesh } = this;
    const removed = new Map<Triangle, number>();
    const remove = (vertex: number, patch: number): void => {
      for (const triangle of mesh.at(vertex)) removed.set(triangle, patch);
      mesh.replace(mesh.at(vertex));
    };
    const isWall = (v: number): boolean => mesh.at(v).length < mesh.neighbours(v).length;
    if (patches.length > 2 || patches.some((patch) => [...patch].some(isWall))) return undefined;
    patches.forEach((patch, k) => patch.forEach((vertex) => remove(vertex, k)));
    // A rim must pass through each of its vertices once, and leave no lone triangle sticking out.
    for (;;) {
      const next = new Map<number, [to: number, patch: number]>();
      let awkward: [number, number] | undefined;
      for (const [triangle, patch] of removed) {
        for (const [a, b] of triangle.map((v) => startingAt(triangle, v))) {
          if (!mesh.along(b, a)) continue;
          if (next.has(a) || mesh.at(a).length === 1) awkward = [a, patch];
          next.set(a, [b, patch]);
        }
      }
      if (!awkward) return loopsOf(next);
      remove(...awkward);
    }
  }

  private centreOf(loop: readonly number[]): number[] {
    const { points } = this.mesh.draft;
    return loop.reduce(
      (centre: number[], v) => plus(centre, 1 / loop.length, plus(points[v], -1, points[loop[0]])),
      [...points[loop[0]]],
    );
  }

  private mismatch(loop: readonly number[], other: readonly number[]): number {
    const nearest = (v: number): number =>
      Math.min(...other.map((w) => norm(this.mesh.draft.edge(v, w))));
    return loop.reduce((total, v) => total + nearest(v), 0);
  }

  private cap(loop: readonly number[]): number {
    const apex = this.mesh.draft.add(loop[0], loop[loop.length >> 1], this.centreOf(loop));
    loop.forEach((v, k) => this.mesh.add([v, loop[(k + 1) % loop.length], apex]));
    return apex;
  }

  /** The two loops run opposite ways. Each triangle takes the edge whose middle comes first round them. */
  private sew(loop: readonly number[], partner: readonly number[]): void {
    const { draft } = this.mesh;
    const [own, other] = [this.centreOf(loop), this.centreOf(partner)];
    const heading = unit(plus(draft.points[loop[0]], -1, own));
    const alignment = (v: number): number => dot(heading, unit(plus(draft.points[v], -1, other)));
    const start = partner.reduce(
      (best, v, k) => (alignment(v) > alignment(partner[best]) ? k : best),
      0,
    );
    const p = [...loop, loop[0]];
    const q = [...partner, 0].map((_, k) => partner[(start + partner.length - k) % partner.length]);
    const [s, t] = [p, q].map((path) => {
      let total = 0;
      const sums = path.map((v, k) => (total += k > 0 ? norm(draft.edge(path[k - 1], v)) : 0));
      return sums.slice(1).map((sum, k) => (sum + sums[k]) / total);
    });
    for (let i = 0, j = 0; i < s.length || j < t.length;) {
      if ((s[i] ?? Infinity) <= (t[j] ?? Infinity)) this.mesh.add([p[i], p[++i], q[j]]);
      else this.mesh.add([q[j + 1], q[j++], p[i]]);
    }
  }

  /** Blunts the seam. */
  private smooth(seam: readonly number[]): void {
    const { points } = this.mesh.draft;
    for (let round = 0; round < SMOOTHING_ROUNDS; round++) {
      const moved = seam.map((v) =>
        plus(points[v], 0.4, plus(this.centreOf(this.mesh.neighbours(v)), -1, points[v])),
      );
      seam.forEach((v, k) => (points[v] = moved[k]));
    }
  }
}

/** The loops of each patch. Patches that have run together count as one. */
function loopsOf(next: Map<number, [to: number, patch: number]>): number[][][] | undefined {
  const loops: number[][][] = [[], []];
  let areJoined = false;
  for (const [start, [, patch]] of next) {
    const loop: number[] = [];
    let vertex = start;
    for (let step = next.get(vertex); step; step = next.get(vertex)) {
      next.delete(vertex);
      loop.push(vertex);
      areJoined ||= step[1] !== patch;
      [vertex] = step;
    }
    if (vertex !== start) return undefined;
    loops[patch].push(loop);
  }
  return areJoined ? [loops.flat()] : loops;
}
