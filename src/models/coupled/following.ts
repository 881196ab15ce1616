// A bulk mesh that is fine at the front, and the user's own elsewhere.
import { bisect, bisectAround } from "../../engine/mesh.js";
import { isForest } from "../../geometry/mesh/adaptation.js";
import { meshOfFront } from "../../geometry/mesh/front.js";
import { checkMesh, type Mesh } from "../../geometry/mesh/mesh.js";
import { cellSizes, sum } from "../../geometry/measures.js";
import type { Piece } from "../../geometry/topology.js";
import { checkLimit, LIMITS } from "../../support/limits.js";
import type { Options } from "../../support/options.js";
import { unsupported } from "../front/options.js";
import { fingerprintOf } from "../fingerprint.js";

export interface BulkOptions {
  mesh: Mesh;
  /** How often the size of the mesh's cells is halved at the front; 0 by default. */
  refine?: number;
}

export const BULK_OPTIONS = ["mesh", "refine"] as const;

/** Beyond this, cells would be too small for the digits of their coordinates. */
const MOST_HALVINGS = 24;
/** About how many cells there are for each piece of the front of the finest size, by dimension. */
const CELLS_PER_PIECE = [0, 0, 15, 50];

/** A state keeps the mesh as the `generations` of its cells. */
export class FollowingMesh {
  readonly root: Mesh;
  /** A typical size of the cells at the front. */
  readonly finest: number;
  readonly halvings: number;

  constructor(private readonly read: Options<(typeof BULK_OPTIONS)[number]>) {
    const mesh = checkMesh(`${read.owner}: mesh`, read.raw("mesh"));
    this.halvings = read.integer("refine", 0, 0);
    if (this.halvings > MOST_HALVINGS) throw read.invalid("refine", `at most ${MOST_HALVINGS}`);
    if (this.halvings > 0 && mesh.shape.isBox) {
      throw unsupported(read, "refine needs a mesh of triangles or tetrahedra.");
    }
    // A mesh that is itself refined becomes the coarsest.
    this.root = mesh.lineage.root === mesh ? mesh : mesh.withBoundaries({});
    const d = mesh.dimension;
    const perBox = mesh.shape.isBox ? 1 : [1, 2, 6][d - 1];
    this.finest = ((perBox * mesh.measure) / mesh.cellCount) ** (1 / d) / 2 ** this.halvings;
  }

  get signature(): { readonly mesh: string; readonly refine: number } {
    return { mesh: fingerprintOf(this.root), refine: this.halvings };
  }

  /** The mesh of the last step is coarsened once, and then refined. Without it, the user's is. */
  around(front: Piece, last = this.root): Mesh {
    if (this.halvings === 0) return this.root;
    return this.aroundCells(meshOfFront(this.read.owner, front), sum(cellSizes(front)), last);
  }

  /** The same for any edges or triangles, whose measures add up to `size`. */
  aroundCells(front: Mesh, size: number, last: Mesh): Mesh {
    const { root, halvings, read } = this;
    const d = root.dimension;
    const expected = (CELLS_PER_PIECE[d] * size) / this.finest ** (d - 1);
    checkLimit(
      `${read.owner}: with this refine, the number of cells`,
      Math.round(expected),
      LIMITS.cells,
    );
    return root.withLeaves(bisectAround(root, last.lineage.generations, front, d * halvings));
  }

  restore(generations: Int32Array): Mesh {
    const { root } = this;
    if (generations.length === root.cellCount) return root;
    return root.withLeaves(bisect(root, generations, generations));
  }

  /** Whether data from outside, such as a checkpoint, can be restored. */
  fits(generations: Int32Array): boolean {
    const { cellCount, dimension } = this.root;
    return isForest(
      generations,
      cellCount,
      this.halvings === 0 ? 0 : dimension * (this.halvings + 8),
    );
  }
}
