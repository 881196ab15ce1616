import { Ints } from "../memory/pointer";

/** In a table of nodes, marks a cell that the space lacks. Other negative numbers are left-out nodes. */
export const INACTIVE: i32 = -1;

/** The nodes of a space, and their place in a system. Each node has `width` consecutive values. */
@final
export class Unknown {
  nodes: Ints;
  perCell: i32;
  /** Between the nodes of consecutive cells. It is 0 for a constant, which all cells share. */
  stride: i32;
  count: i32;
  width: i32;
  /** How many nodes, and how many values, the spaces before this one have. */
  firstNode: i32;
  first: i32;

  node(cell: i32, i: i32): i32 {
    return this.nodes[cell * this.stride + i];
  }
}
