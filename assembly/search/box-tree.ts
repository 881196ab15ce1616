import { Arena, closeScope, openScope } from "../memory/arena";
import { identity } from "../memory/integers";
import { List } from "../memory/list";
import { Floats, Ints } from "../memory/pointer";
import { splitAt } from "../memory/selection";

/** A box is six numbers: the least x, y, z and the greatest. Plane boxes have z = 0. */
export const BOX = 6;

const query = memory.data(8 * BOX, 8);

export abstract class PairTest {
  /** Returns true to end the search. */
  abstract accepts(first: i32, second: i32): bool;
}

export abstract class DistanceTo {
  abstract squared(item: i32, x: f64, y: f64, z: f64): f64;
}

/**
 * A hierarchy of bounding boxes over some items, split at medians. A node over `count` items is
 * followed by its left subtree, which has 2 (count / 2) - 1 nodes, and then by its right one.
 */
@final
export class BoxTree {
  private size: i32;
  private boxes: Floats;
  /** The item of a leaf, or minus the index of a branch's right child. */
  private content: Ints;

  static of(arena: Arena, itemBoxes: Floats, size: i32): BoxTree {
    const tree = arena.create<BoxTree>();
    tree.size = size;
    tree.boxes = arena.floats(2 * BOX * <i64>size);
    tree.content = arena.ints(2 * size);
    const scope = openScope();
    if (size > 0) tree.build(0, itemBoxes, identity(scope, size), scope.floats(size), 0, size);
    closeScope(scope);
    return tree;
  }

  /** Offers the pairs of different items whose boxes meet, until one is accepted. */
  findPair(test: PairTest): bool {
    for (let node = 0; node < 2 * this.size - 1; node++) {
      const content = this.content[node];
      if (content < 0 && this.findBetween(node + 1, -content, test)) return true;
    }
    return false;
  }

  /** The squared distance from a point to the nearest item. */
  nearest(x: f64, y: f64, z: f64, distance: DistanceTo): f64 {
    return this.size > 0 ? this.nearestIn(0, x, y, z, distance, Infinity) : Infinity;
  }

  /** The longest side of the box around all items. */
  get extent(): f64 {
    const box = this.boxes;
    return this.size > 0 ? max(box[3] - box[0], max(box[4] - box[1], box[5] - box[2])) : 0;
  }

  /** Sets `found` to the items whose boxes come within `margin` of the box with these corners. */
  collect(low: usize, high: usize, margin: f64, found: List<i32>): void {
    for (let at: usize = 0; at < 24; at += 8) {
      store<f64>(query + at, load<f64>(low + at) - margin);
      store<f64>(query + at, load<f64>(high + at) + margin, 24);
    }
    found.length = 0;
    if (this.size > 0) this.collectIn(0, found);
  }

  private collectIn(node: i32, found: List<i32>): void {
    for (; boxesMeet(this.boxes.at(BOX * node), query); node = -this.content[node]) {
      if (this.content[node] >= 0) return found.push(this.content[node]);
      this.collectIn(node + 1, found);
    }
  }

  private build(node: i32, itemBoxes: Floats, items: Ints, keys: Floats, from: i32, to: i32): void {
    const boxes = this.boxes;
    let widest = 0;
    for (let axis = 0, width = -1.0; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let k = from; k < to; k++) {
        const at = BOX * items[k] + axis;
        if (itemBoxes[at] < low) low = itemBoxes[at];
        if (itemBoxes[at + 3] > high) high = itemBoxes[at + 3];
      }
      boxes[BOX * node + axis] = low;
      boxes[BOX * node + axis + 3] = high;
      if (high - low > width) widest = axis;
      width = max(width, high - low);
    }
    if (to - from == 1) {
      this.content[node] = items[from];
      return;
    }
    for (let k = from; k < to; k++) {
      const at = BOX * items[k] + widest;
      keys[items[k]] = itemBoxes[at] + itemBoxes[at + 3];
    }
    const half = (to - from) / 2;
    splitAt(items, keys, from, from + half, to);
    this.content[node] = -(node + 2 * half);
    this.build(node + 1, itemBoxes, items, keys, from, from + half);
    this.build(node + 2 * half, itemBoxes, items, keys, from + half, to);
  }

  private findBetween(a: i32, b: i32, test: PairTest): bool {
    if (!boxesMeet(this.boxes.at(BOX * a), this.boxes.at(BOX * b))) return false;
    const inA = this.content[a];
    const inB = this.content[b];
    if (inA >= 0 && inB >= 0) return test.accepts(inA, inB);
    // Exchanging the roles splits the two sides in turn.
    if (inA >= 0) return this.findBetween(a, b + 1, test) || this.findBetween(a, -inB, test);
    return this.findBetween(b, a + 1, test) || this.findBetween(b, -inA, test);
  }

  private nearestIn(node: i32, x: f64, y: f64, z: f64, distance: DistanceTo, best: f64): f64 {
    const content = this.content[node];
    if (content >= 0) return min(best, distance.squared(content, x, y, z));
    const toLeft = this.squaredGap(node + 1, x, y, z);
    const toRight = this.squaredGap(-content, x, y, z);
    const near = toLeft <= toRight ? node + 1 : -content;
    const far = toLeft <= toRight ? -content : node + 1;
    if (min(toLeft, toRight) < best) best = this.nearestIn(near, x, y, z, distance, best);
    if (max(toLeft, toRight) < best) best = this.nearestIn(far, x, y, z, distance, best);
    return best;
  }

  private squaredGap(node: i32, x: f64, y: f64, z: f64): f64 {
    const boxes = this.boxes;
    const at = BOX * node;
    const dx = max(0.0, max(boxes[at] - x, x - boxes[at + 3]));
    const dy = max(0.0, max(boxes[at + 1] - y, y - boxes[at + 4]));
    const dz = max(0.0, max(boxes[at + 2] - z, z - boxes[at + 5]));
    return dx * dx + dy * dy + dz * dz;
  }
}

function boxesMeet(a: usize, b: usize): bool {
  const apartInPlane = v128.or(
    f64x2.gt(v128.load(a), v128.load(b, 24)),
    f64x2.gt(v128.load(b), v128.load(a, 24)),
  );
  if (v128.any_true(apartInPlane)) return false;
  return load<f64>(a, 16) <= load<f64>(b, 40) && load<f64>(b, 16) <= load<f64>(a, 40);
}

/** The box of each cell, for cells of `corners` vertices and points of `d` coordinates. */
export function cellBoxes(arena: Arena, points: Floats, d: i32, cells: Ints, corners: i32): Floats {
  const count = cells.length / corners;
  const boxes = arena.floats(BOX * <i64>count).clear();
  for (let cell = 0; cell < count; cell++) {
    for (let axis = 0; axis < d; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let k = corners * cell; k < corners * (cell + 1); k++) {
        const x = points[d * cells[k] + axis];
        if (x < low) low = x;
        if (x > high) high = x;
      }
      boxes[BOX * cell + axis] = low;
      boxes[BOX * cell + axis + 3] = high;
    }
  }
  return boxes;
}
