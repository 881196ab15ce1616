import { Arena } from "./arena";

/** A seeded xorshift generator. Each use makes its own, so results never depend on history. */
@final
export class Random {
  private state: u32;

  static create(arena: Arena): Random {
    const random = arena.create<Random>();
    random.state = 0x9e3779b9;
    return random;
  }

  /** An integer in [0, bound). */
  below(bound: i32): i32 {
    return <i32>((<u64>this.next() * <u64>bound) >> 32);
  }

  /** A number in (0, 1). */
  uniform(): f64 {
    return <f64>this.next() / 4294967296.0;
  }

  private next(): u32 {
    let x = this.state;
    x ^= x << 13;
    x ^= x >> 17;
    x ^= x << 5;
    this.state = x;
    return x;
  }
}
