import { Floats, Ints } from "./pointer";

/**
 * Reorders `items[from .. to)` so that no item before `middle` has a larger key than any item
 * from `middle` on (Hoare's selection). The key of item i is `keys[i]`.
 */
export function splitAt(items: Ints, keys: Floats, from: i32, middle: i32, to: i32): void {
  let low = from;
  let high = to - 1;
  while (low < high) {
    const pivot = keys[items[middle]];
    let i = low;
    let j = high;
    while (i <= j) {
      while (keys[items[i]] < pivot) i++;
      while (keys[items[j]] > pivot) j--;
      if (i <= j) items.swap(i++, j--);
    }
    if (j < middle) low = i;
    if (middle < i) high = j;
  }
}
