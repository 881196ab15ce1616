import { Arena, closeScope, openScope } from "../memory/arena";
import { Ints } from "../memory/pointer";
import { Pattern } from "../sparse/pattern";

/** Where the element matrices of edges or triangles go in the matrix of a front. */
export class Connectivity {
  vertices: i32;
  cells: Ints;
  /** Which vertices share a cell, or are coupled through a link. */
  pattern: Pattern;
  /** For corners a and b of a cell, their entry is `slot[(cell corners + a) corners + b]`. */
  slot: Ints;
  diagonal: Ints;

  /** `links` holds pairs of vertices. The second is coupled to all that the first touches. */
  connect(arena: Arena, corners: i32, vertices: i32, cells: Ints, links: Ints): void {
    const scope = openScope();
    let i = scope.ints(<i64>cells.length * corners);
    let j = scope.ints(i.length);
    for (let k = 0; k < i.length; k++) {
      i[k] = cells[k / corners];
      j[k] = cells[(k / (corners * corners)) * corners + (k % corners)];
    }
    if (links.length > 0) {
      const own = Pattern.ofPositions(scope, vertices, vertices, i, j, scope.ints(i.length));
      const filled = i.length;
      i = scope.grow(i, filled + countLinked(own, links));
      j = scope.grow(j, i.length);
      listLinked(own, links, i, j, filled);
    }
    this.vertices = vertices;
    this.cells = cells;
    this.slot = arena.ints(i.length);
    this.pattern = Pattern.ofPositions(arena, vertices, vertices, i, j, this.slot);
    this.diagonal = arena.ints(vertices);
    for (let v = 0; v < vertices; v++) this.diagonal[v] = this.pattern.find(v, v);
    closeScope(scope);
  }

  /** On a curve, the entry that leads from the end `cells[k]` of an edge to its other end. */
  across(k: i32): i32 {
    return this.slot[2 * k + 1 - (k & 1)];
  }
}

function countLinked(own: Pattern, links: Ints): i32 {
  let count = 0;
  for (let k = 0; k < links.length; k += 2) count += own.start[links[k] + 1] - own.start[links[k]];
  return 2 * count;
}

/** Each position comes with its mirror image, since the solvers favour a symmetric pattern. */
function listLinked(own: Pattern, links: Ints, i: Ints, j: Ints, at: i32): void {
  for (let k = 0; k < links.length; k += 2) {
    for (let p = own.start[links[k]]; p < own.start[links[k] + 1]; p++, at += 2) {
      i[at] = links[k + 1];
      j[at] = own.column[p];
      i[at + 1] = j[at];
      j[at + 1] = i[at];
    }
  }
}
