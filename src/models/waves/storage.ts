// Where the interface moves, a state has room for both phases in every cell.
import { Field } from "../../fem/spaces/field.js";
import type { Space } from "../../fem/spaces/space.js";

/** Moves values between such a state and a discontinuous space on the mesh, or on a part of it. */
export class Storage {
  /** The place in the state of each value of the space. */
  private readonly places: Int32Array;

  /** `cells` are the numbers that the cells of a part have in the whole. */
  constructor(
    private readonly space: Space<1>,
    cells?: Int32Array,
  ) {
    this.places = new Int32Array(space.size);
    space.slots().forEach(({ nodes, table, first, width }, phase) => {
      const { perCell } = table;
      for (const cell of nodes?.region.cells ?? []) {
        const start = (2 * (cells?.[cell] ?? cell) + phase) * perCell * width;
        for (let k = 0; k < perCell * width; k++) {
          const node = table.nodes[cell * perCell + Math.floor(k / width)];
          this.places[first + node * width + (k % width)] = start + k;
        }
      }
    });
  }

  /** A state of zeros, for a space on the whole mesh. */
  static emptyFor(space: Space<1>): Float64Array {
    const [{ table, width }] = space.slots();
    return new Float64Array(2 * table.nodes.length * width);
  }

  read(state: Float64Array): Field<1> {
    const { places } = this;
    const values = new Float64Array(places.length);
    for (let k = 0; k < places.length; k++) values[k] = state[places[k]];
    return Field.of(this.space, values);
  }

  write(values: Float64Array, state: Float64Array): Float64Array {
    const { places } = this;
    for (let k = 0; k < places.length; k++) state[places[k]] = values[k];
    return state;
  }
}
