// Checks that triangles form a surface, and winds them consistently.
import { type ErrorCode, MeniscusError } from "../support/error.js";
import { coincide, describeVertex, distance, flatten } from "./coordinates.js";
import { triangleNormal } from "./measures.js";
import { orientOutward } from "./orientation.js";
import { flipCell, type Piece } from "./topology.js";

export function connectTriangles(
  owner: string,
  points: unknown,
  triangles: unknown,
  mayBeOpen = false,
): Piece {
  const flat = flatten(owner, "point", points, 3);
  const mesh = new TriangleSoup(owner, flat, flatten(owner, "triangle", triangles, 3));
  mesh.checkTriangles();
  mesh.pairEdges();
  const flips = mesh.findFlips();
  if (!mayBeOpen) mesh.checkClosed();
  const closed = mesh.isClosed;
  mesh.checkVertices();
  const componentOf = mesh.findComponents();
  const { cells } = mesh;
  flips.forEach((flip, triangle) => flip && flipCell(cells, 3, triangle));
  const topology = { kind: "surface", dimension: 3, closed, cells, componentOf } as const;
  return { points: flat, topology: orientOutward(owner, flat, topology) };
}

/** Side k of the triangles runs from the vertex `cells[k]` to the vertex `cells[following(k)]`. */
function following(side: number): number {
  return side % 3 === 2 ? side - 2 : side + 1;
}

function triangleOf(side: number): number {
  return Math.floor(side / 3);
}

class TriangleSoup {
  readonly cells: Int32Array;
  private readonly vertices: number;
  /** The other side on the same edge, or -1. */
  private readonly twin: Int32Array;
  /** A label shared by the triangles that edges connect. */
  private readonly patch: Int32Array;

  constructor(
    private readonly owner: string,
    private readonly points: Float64Array,
    indices: Float64Array,
  ) {
    this.vertices = points.length / 3;
    const bad = indices.findIndex((v) => !Number.isInteger(v) || v < 0 || v >= this.vertices);
    if (this.vertices < 3) {
      this.fail(
        "too-few-vertices",
        `a closed surface needs at least 4 vertices, not ${this.vertices}.`,
      );
    }
    if (bad >= 0) {
      this.fail(
        "invalid-shape",
        `triangle ${triangleOf(bad)} names vertex ${indices[bad]}, but the vertices are ` +
          `numbered from 0 to ${this.vertices - 1}.`,
      );
    }
    this.cells = Int32Array.from(indices);
    this.twin = new Int32Array(indices.length).fill(-1);
    this.patch = new Int32Array(indices.length / 3).fill(-1);
  }

  checkTriangles(): void {
    const { cells, points } = this;
    if (cells.length === 0) this.fail("invalid-shape", "there are no triangles.");
    for (let k = 0; k < cells.length; k += 3) {
      let longest = 0;
      for (let side = k; side < k + 3; side++) {
        const [a, b] = [cells[side], cells[following(side)]];
        longest = Math.max(longest, distance(points, 3, a, b));
        if (!coincide(points, 3, a, b)) continue;
        this.fail(
          "repeated-point",
          `triangle ${k / 3} has a repeated point: vertex ${this.vertex(a)} and vertex ${b}. ` +
            "Merge the two and remove the triangle.",
        );
      }
      const twiceArea = Math.hypot(...triangleNormal(points, cells[k], cells[k + 1], cells[k + 2]));
      if (twiceArea > 1e-14 * longest ** 2) continue;
      this.fail(
        "degenerate-shape",
        `triangle ${k / 3}, with vertex ${this.vertex(cells[k])}, has no area: its corners lie ` +
          "on one line. Flip or collapse its longest edge.",
      );
    }
  }

  pairEdges(): void {
    const { cells, twin } = this;
    // Sides are chained by their lower vertex, so that equal edges meet in one pass over a chain.
    const first = new Int32Array(this.vertices).fill(-1);
    const next = cells.map((a, side) => {
      const lower = Math.min(a, cells[following(side)]);
      const after = first[lower];
      first[lower] = side;
      return after;
    });
    const sideTo = new Int32Array(this.vertices).fill(-1);
    const seenFrom = new Int32Array(this.vertices).fill(-1);
    for (let lower = 0; lower < this.vertices; lower++) {
      for (let side = first[lower]; side >= 0; side = next[side]) {
        const upper = Math.max(cells[side], cells[following(side)]);
        if (seenFrom[upper] !== lower) {
          seenFrom[upper] = lower;
          sideTo[upper] = side;
        } else if (twin[sideTo[upper]] < 0) {
          twin[side] = sideTo[upper];
          twin[sideTo[upper]] = side;
        } else {
          this.fail(
            "non-manifold",
            `the surface is non-manifold: more than two triangles share ${this.edge(side)}. ` +
              "Remove inner walls and duplicate faces.",
          );
        }
      }
    }
  }

  /** Which triangles to turn over, so that neighbours run along their edge in opposite ways. */
  findFlips(): Uint8Array {
    const { cells, twin, patch } = this;
    const flips = new Uint8Array(patch.length);
    for (let seed = 0; seed < patch.length; seed++) {
      if (patch[seed] >= 0) continue;
      patch[seed] = seed;
      const reached = [seed];
      for (const triangle of reached) {
        for (let side = 3 * triangle; side < 3 * triangle + 3; side++) {
          if (twin[side] < 0) continue;
          const neighbour = triangleOf(twin[side]);
          const flip = flips[triangle] ^ Number(cells[side] === cells[twin[side]]);
          if (patch[neighbour] < 0) {
            patch[neighbour] = seed;
            flips[neighbour] = flip;
            reached.push(neighbour);
          } else if (flips[neighbour] !== flip) {
            this.fail(
              "non-orientable",
              "the surface is non-orientable, like a Möbius strip, so it has no inside. " +
                `Its two sides join up at ${this.edge(side)}.`,
            );
          }
        }
      }
    }
    return flips;
  }

  get isClosed(): boolean {
    return !this.twin.includes(-1);
  }

  checkClosed(): void {
    const rim = this.twin.filter((side) => side < 0).length;
    if (rim === 0) return;
    this.fail(
      "open-surface",
      `the surface is open: ${rim} edges belong to only one triangle, among them ` +
        `${this.edge(this.twin.indexOf(-1))}. Fill its holes, and let neighbours share vertices.`,
    );
  }

  /** The triangles at each vertex must form a single fan. */
  checkVertices(): void {
    const { cells, twin } = this;
    const valence = new Int32Array(this.vertices);
    const someSide = new Int32Array(this.vertices);
    cells.forEach((vertex, side) => {
      valence[vertex]++;
      someSide[vertex] = side;
    });
    // A fan on the rim is walked from one of its ends.
    const isOnRim = new Uint8Array(this.vertices);
    const otherSide = (side: number, v: number): number =>
      cells[side] === v ? following(following(side)) : following(side);
    twin.forEach((other, side) => {
      for (const v of other < 0 ? [cells[side], cells[following(side)]] : []) {
        isOnRim[v] = 1;
        someSide[v] = otherSide(side, v);
      }
    });
    for (let v = 0; v < this.vertices; v++) {
      if (valence[v] === 0) {
        this.fail("invalid-shape", `vertex ${this.vertex(v)} belongs to no triangle. Remove it.`);
      }
      let fan = 0;
      let side = someSide[v];
      do {
        // Cross the edge, then take the other side at v of the triangle beyond.
        const across = twin[side];
        side = across < 0 ? someSide[v] : otherSide(across, v);
        fan++;
      } while (side !== someSide[v]);
      if (fan < valence[v]) {
        this.fail(
          "non-manifold",
          `the surface is non-manifold: separate sheets meet at vertex ${this.vertex(v)}. ` +
            "Move them apart, each with a vertex of its own.",
        );
      }
      if (fan < 3 && !isOnRim[v]) {
        const problem = `two triangles at vertex ${this.vertex(v)} lie on each other`;
        this.fail("degenerate-shape", `${problem} and enclose nothing. Remove them.`);
      }
    }
  }

  findComponents(): Int32Array {
    const patchOf = new Int32Array(this.vertices);
    this.cells.forEach((vertex, side) => (patchOf[vertex] = this.patch[triangleOf(side)]));
    const numbers = new Map<number, number>();
    return patchOf.map((patch) => {
      const component = numbers.get(patch) ?? numbers.size;
      numbers.set(patch, component);
      return component;
    });
  }

  private vertex(v: number): string {
    return describeVertex(this.points, 3, v);
  }

  private edge(side: number): string {
    const [from, to] = [side, following(side)].map((k) => this.vertex(this.cells[k]));
    return `the edge from vertex ${from} to vertex ${to}`;
  }

  private fail(code: ErrorCode, problem: string): never {
    throw new MeniscusError(code, `${this.owner}: ${problem}`);
  }
}
