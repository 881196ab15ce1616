import { bytesOf } from "../../dense/strip";
import { Ints } from "../../memory/pointer";

/** For i in [from, to), adds entry i of the column at `source` to entry `place[i]` at `target`. */
export function scatterAdd(source: usize, place: Ints, from: i32, to: i32, target: usize): void {
  for (let i = from; i < to; i++) {
    const address = target + bytesOf(place[i]);
    store<f64>(address, load<f64>(address) + load<f64>(source + bytesOf(i)));
  }
}
