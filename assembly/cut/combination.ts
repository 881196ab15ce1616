import { Arena } from "../memory/arena";
import { Ints } from "../memory/pointer";

// A program is in postfix form. It pushes the sign of level set k >= 0, or applies one of these.
const UNION = -1;
const INTERSECTION = -2;

/** The sign of a level set that vanishes here, and rises in the direction that is looked in. */
export const RISING = 2;

/** Unions, intersections and complements of level sets, each of which is negative inside. */
@final
export class Combination {
  /** For each level set -1 or 1, or ±`RISING`, or 0 while it is not known. */
  signs: Ints;
  private program: Ints;
  private stack: Ints;

  static of(arena: Arena, program: Ints, count: i32): Combination {
    const combination = arena.create<Combination>();
    combination.program = program;
    combination.signs = arena.ints(count);
    combination.stack = arena.ints(program.length);
    return combination;
  }

  /** The sign just behind (-1) or ahead of (1) the present place, or 0 if it is not settled. */
  sign(side: i32): i32 {
    const stack = this.stack;
    let top = -1;
    for (let k = 0; k < this.program.length; k++) {
      const code = this.program[k];
      if (code >= 0) {
        const sign = this.signs[code];
        stack[++top] = abs(sign) == RISING ? (sign / RISING) * side : sign;
      } else if (code == UNION || code == INTERSECTION) {
        const last = stack[top--];
        stack[top] = code == UNION ? min(stack[top], last) : max(stack[top], last);
      } else {
        stack[top] = -stack[top];
      }
    }
    return stack[0];
  }

  /** The sign here, where a place on the interface counts as outside. */
  signHere(): i32 {
    return max(this.sign(-1), this.sign(1));
  }
}
