// Finds two cells of a polygon or triangle surface that meet although they share no vertex.
import { Arena, closeScope, openScope } from "../memory/arena";
import { Floats, Ints } from "../memory/pointer";
import { BOX, BoxTree, cellBoxes, PairTest } from "./box-tree";
import { edgesPierce } from "./triangle";

/**
 * Writes the two cells to `found`, if there are any. Cells have d vertices, in d dimensions. If
 * `groupOf` is not empty, only cells of different groups count.
 */
export function findCrossing(
  d: i32,
  points: Floats,
  cells: Ints,
  groupOf: Ints,
  found: Ints,
): bool {
  const scope = openScope();
  const test: CrossingTest = d == 2 ? scope.create<ChainTest>() : scope.create<TriangleTest>();
  test.points = points;
  test.cells = cells;
  test.groupOf = groupOf;
  test.found = found;
  const crosses = test.buildTree(scope).findPair(test);
  closeScope(scope);
  return crosses;
}

abstract class CrossingTest extends PairTest {
  points: Floats;
  cells: Ints;
  groupOf: Ints;
  found: Ints;

  abstract buildTree(arena: Arena): BoxTree;

  protected areInOneGroup(first: i32, second: i32): bool {
    return this.groupOf.length > 0 && this.groupOf[first] == this.groupOf[second];
  }

  protected report(first: i32, second: i32): bool {
    this.found[0] = first;
    this.found[1] = second;
    return true;
  }
}

class TriangleTest extends CrossingTest {
  buildTree(arena: Arena): BoxTree {
    return BoxTree.of(
      arena,
      cellBoxes(arena, this.points, 3, this.cells, 3),
      this.cells.length / 3,
    );
  }

  accepts(first: i32, second: i32): bool {
    const cells = this.cells;
    for (let k = 3 * first; k < 3 * first + 3; k++) {
      const v = cells[k];
      if (v == cells[3 * second] || v == cells[3 * second + 1]) return false;
      if (v == cells[3 * second + 2]) return false;
    }
    if (this.areInOneGroup(first, second)) return false;
    return (
      (this.pierces(first, second) || this.pierces(second, first)) && this.report(first, second)
    );
  }

  private pierces(s: i32, t: i32): bool {
    return edgesPierce(
      this.corner(3 * t),
      this.corner(3 * t + 1),
      this.corner(3 * t + 2),
      this.corner(3 * s),
      this.corner(3 * s + 1),
      this.corner(3 * s + 2),
    );
  }

  private corner(k: i32): usize {
    return this.points.at(3 * this.cells[k]);
  }
}

/**
 * Works on runs of edges that head into one quadrant. Such a chain cannot cross itself, and the box
 * of any stretch of it is that of its two end edges. A smooth curve has only a few.
 */
class ChainTest extends CrossingTest {
  private chainStart: Ints;

  buildTree(arena: Arena): BoxTree {
    const cells = this.cells;
    const points = this.points;
    const edges = cells.length / 2;
    const chainStart = arena.ints(edges + 1);
    let chains = 0;
    for (let e = 0, heading = -1; e < edges; e++) {
      const a = cells[2 * e];
      const b = cells[2 * e + 1];
      const quadrant =
        i32(points[2 * b] > points[2 * a]) + 2 * i32(points[2 * b + 1] > points[2 * a + 1]);
      const continues = quadrant == heading && (a == cells[2 * e - 1] || b == cells[2 * e - 2]);
      if (!continues) chainStart[chains++] = e;
      heading = quadrant;
    }
    chainStart[chains] = edges;
    this.chainStart = chainStart;
    const boxes = arena.floats(BOX * chains).clear();
    for (let c = 0; c < chains; c++) {
      v128.store(boxes.at(BOX * c), this.lowOf(chainStart[c], chainStart[c + 1]));
      v128.store(boxes.at(BOX * c + 3), this.highOf(chainStart[c], chainStart[c + 1]));
    }
    return BoxTree.of(arena, boxes, chains);
  }

  accepts(first: i32, second: i32): bool {
    const start = this.chainStart;
    if (this.areInOneGroup(start[first], start[second])) return false;
    return this.stretchesCross(start[first], start[first + 1], start[second], start[second + 1]);
  }

  private stretchesCross(a: i32, aEnd: i32, b: i32, bEnd: i32): bool {
    if (v128.any_true(f64x2.gt(this.lowOf(a, aEnd), this.highOf(b, bEnd)))) return false;
    if (v128.any_true(f64x2.gt(this.lowOf(b, bEnd), this.highOf(a, aEnd)))) return false;
    if (aEnd - a < bEnd - b) return this.stretchesCross(b, bEnd, a, aEnd);
    if (aEnd - a == 1) return this.edgesCross(a, b) && this.report(a, b);
    const middle = (a + aEnd) >> 1;
    return this.stretchesCross(a, middle, b, bEnd) || this.stretchesCross(middle, aEnd, b, bEnd);
  }

  /** For two edges whose boxes meet. */
  private edgesCross(e: i32, f: i32): bool {
    const cells = this.cells;
    if (cells[2 * e] == cells[2 * f + 1] || cells[2 * e + 1] == cells[2 * f]) return false;
    if (cells[2 * e] == cells[2 * f] || cells[2 * e + 1] == cells[2 * f + 1]) return false;
    return this.straddles(e, f) && this.straddles(f, e);
  }

  /** Whether edge f reaches both sides of the line through edge e. */
  private straddles(e: i32, f: i32): bool {
    const origin = this.end(2 * e);
    const along = f64x2.sub(this.end(2 * e + 1), origin);
    const first = cross(along, f64x2.sub(this.end(2 * f), origin));
    const second = cross(along, f64x2.sub(this.end(2 * f + 1), origin));
    return min(first, second) <= 0 && max(first, second) >= 0;
  }

  private lowOf(from: i32, to: i32): v128 {
    const first = f64x2.pmin(this.end(2 * from), this.end(2 * from + 1));
    return f64x2.pmin(first, f64x2.pmin(this.end(2 * to - 2), this.end(2 * to - 1)));
  }

  private highOf(from: i32, to: i32): v128 {
    const first = f64x2.pmax(this.end(2 * from), this.end(2 * from + 1));
    return f64x2.pmax(first, f64x2.pmax(this.end(2 * to - 2), this.end(2 * to - 1)));
  }

  private end(k: i32): v128 {
    return v128.load(this.points.at(2 * this.cells[k]));
  }
}

function cross(a: v128, b: v128): f64 {
  return (
    f64x2.extract_lane(a, 0) * f64x2.extract_lane(b, 1) -
    f64x2.extract_lane(a, 1) * f64x2.extract_lane(b, 0)
  );
}
