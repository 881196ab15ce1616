import { Arena, closeScope, openScope } from "../memory/arena";
import { accumulate, NONE } from "../memory/integers";
import { createList, List } from "../memory/list";
import { Ints, Ptr } from "../memory/pointer";
import { Pattern } from "../sparse/pattern";
import { Unknown } from "./unknown";

/** The pattern of a matrix, and of the blocks in it that couple two nodes. */
@final
export class Sparsity {
  pattern: Pattern;
  blocks: Pattern;
  /** The entry of `pattern` at which each block starts. Empty if all blocks are single entries. */
  corner: Ints;
}

/** The nodes of `row` in `rowCells[k]` meet those of `column` in `columnCells[k]`. */
@final
class Link {
  row: Unknown;
  column: Unknown;
  rowCells: Ints;
  columnCells: Ints;
}

@final
export class SparsityBuilder {
  rows: List<Unknown>;
  columns: List<Unknown>;
  private arena: Arena;
  private links: List<Link>;
  /** For each column node, the address of each row of nodes that it meets, and its space. */
  private start: Ints;
  private meetings: Ptr<usize>;
  private spaces: Ptr<Unknown>;

  static create(arena: Arena): SparsityBuilder {
    const builder = arena.create<SparsityBuilder>();
    builder.arena = arena;
    builder.rows = createList<Unknown>(arena);
    builder.columns = createList<Unknown>(arena);
    builder.links = createList<Link>(arena);
    return builder;
  }

  link(row: Unknown, rowCells: Ints, column: Unknown, columnCells: Ints): void {
    const link = this.arena.create<Link>();
    link.row = row;
    link.column = column;
    link.rowCells = rowCells;
    link.columnCells = columnCells;
    this.links.push(link);
  }

  /** With `hasDiagonal`, rows and columns have the same nodes, and each node meets itself. */
  build(arena: Arena, hasDiagonal: bool): Sparsity {
    const scope = openScope();
    this.listMeetings(scope);
    const byColumns = this.gatherRows(scope, hasDiagonal);
    const sparsity = arena.create<Sparsity>();
    // Transposing sorts each row.
    sparsity.blocks = byColumns.transpose(arena, scope.ints(byColumns.entries));
    sparsity.pattern = sparsity.blocks;
    sparsity.corner = arena.ints(0);
    const hasWideNodes =
      sizeOf(this.rows) != nodesOf(this.rows) || sizeOf(this.columns) != nodesOf(this.columns);
    if (hasWideNodes) this.expand(arena, scope, sparsity);
    closeScope(scope);
    return sparsity;
  }

  private listMeetings(scope: Arena): void {
    const start = scope.ints(nodesOf(this.columns) + 1).clear();
    for (let l = 0; l < this.links.length; l++) this.countMeetings(this.links[l], start);
    const total = accumulate(start);
    this.start = start;
    this.meetings = scope.array<usize>(total);
    this.spaces = scope.array<Unknown>(this.rows.length > 1 ? total : 0);
    const next = scope.copy(start);
    for (let l = 0; l < this.links.length; l++) this.placeMeetings(this.links[l], next);
  }

  private countMeetings(link: Link, start: Ints): void {
    const column = link.column;
    const shift = column.firstNode + 1;
    for (let k = 0; k < link.columnCells.length; k++) {
      const cell = link.columnCells[k];
      for (let j = 0; j < column.perCell; j++) {
        const node = column.node(cell, j);
        if (node >= 0) start[shift + node] += 1;
      }
    }
  }

  private placeMeetings(link: Link, next: Ints): void {
    const row = link.row;
    const column = link.column;
    const meetings = this.meetings;
    const spaces = this.spaces;
    for (let k = 0; k < link.columnCells.length; k++) {
      const cell = link.columnCells[k];
      const met = row.nodes.at(link.rowCells[k] * row.stride);
      for (let j = 0; j < column.perCell; j++) {
        const node = column.node(cell, j);
        if (node < 0) continue;
        const at = next[column.firstNode + node];
        next[column.firstNode + node] = at + 1;
        meetings[at] = met;
        if (spaces.length > 0) spaces[at] = row;
      }
    }
  }

  private gatherRows(scope: Arena, hasDiagonal: bool): Pattern {
    const count = nodesOf(this.columns);
    const start = scope.ints(count + 1);
    const found = createList<i32>(scope, this.meetings.length + count);
    const lastColumn = scope.ints(nodesOf(this.rows)).fill(NONE);
    start[0] = 0;
    for (let j = 0; j < count; j++) {
      if (hasDiagonal) found.push(j);
      if (hasDiagonal) lastColumn[j] = j;
      this.gatherRowsOf(j, lastColumn, found);
      start[j + 1] = found.length;
    }
    return Pattern.of(scope, lastColumn.length, start, found.toArray(scope));
  }

  private gatherRowsOf(j: i32, lastColumn: Ints, found: List<i32>): void {
    for (let p = this.start[j], end = this.start[j + 1]; p < end; p++) {
      const space = this.spaces.length > 0 ? this.spaces[p] : this.rows[0];
      const firstNode = space.firstNode;
      let out = found.extend(space.perCell);
      let from = this.meetings[p];
      for (const last = from + <usize>(4 * space.perCell); from < last; from += 4) {
        const node = load<i32>(from);
        if (node < 0) continue;
        // Always written, and kept only if new: a branch here would be mispredicted often.
        store<i32>(out, firstNode + node);
        out += (<usize>(lastColumn[firstNode + node] != j)) << 2;
        lastColumn[firstNode + node] = j;
      }
      found.length = <i32>((out - found.at(0)) >> 2);
    }
  }

  private expand(arena: Arena, scope: Arena, sparsity: Sparsity): void {
    const blocks = sparsity.blocks;
    const firstRow = firstValues(scope, this.rows);
    const firstColumn = firstValues(scope, this.columns);
    const start = arena.ints(sizeOf(this.rows) + 1);
    const corner = arena.ints(blocks.entries);
    let total: i64 = 0;
    for (let i = 0; i < blocks.rows; i++) {
      let length = 0;
      for (let p = blocks.start[i]; p < blocks.start[i + 1]; p++) {
        corner[p] = <i32>total + length;
        length += firstColumn[blocks.column[p] + 1] - firstColumn[blocks.column[p]];
      }
      for (let row = firstRow[i]; row < firstRow[i + 1]; row++, total += length)
        start[row] = <i32>total;
    }
    start[start.length - 1] = <i32>total;
    const column = arena.ints(total);
    for (let i = 0; i < blocks.rows; i++) {
      for (let row = firstRow[i]; row < firstRow[i + 1]; row++) {
        expandRow(blocks, i, firstColumn, column, start[row]);
      }
    }
    sparsity.corner = corner;
    sparsity.pattern = Pattern.of(arena, sizeOf(this.columns), start, column);
  }
}

function expandRow(blocks: Pattern, i: i32, firstColumn: Ints, column: Ints, at: i32): void {
  for (let p = blocks.start[i]; p < blocks.start[i + 1]; p++) {
    const node = blocks.column[p];
    for (let j = firstColumn[node]; j < firstColumn[node + 1]; j++) column[at++] = j;
  }
}

/** The first value of each node, and then the number of values. */
function firstValues(arena: Arena, spaces: List<Unknown>): Ints {
  const first = arena.ints(nodesOf(spaces) + 1);
  for (let s = 0; s < spaces.length; s++) {
    const space = spaces[s];
    for (let i = 0; i <= space.count; i++)
      first[space.firstNode + i] = space.first + i * space.width;
  }
  return first;
}

function nodesOf(spaces: List<Unknown>): i32 {
  const last = spaces[spaces.length - 1];
  return last.firstNode + last.count;
}

function sizeOf(spaces: List<Unknown>): i32 {
  const last = spaces[spaces.length - 1];
  return last.first + last.count * last.width;
}
