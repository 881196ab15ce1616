// The coefficients of a form: inputs that fill strips, and then instructions on whole strips.
import { bytesOf } from "../dense/strip";
import { callHost } from "../host";
import { NONE } from "../memory/integers";
import { createList, List } from "../memory/list";
import { Floats } from "../memory/pointer";
import { Batch, Side } from "./batch";
import { addPairs } from "./strips";
import { INACTIVE, Unknown } from "./unknown";

export enum Operation {
  Add,
  Subtract,
  Multiply,
  Divide,
  /** b where a is positive, and 0 elsewhere. */
  Gate,
  SquareRoot,
  Power,
  Exp,
  Log,
  Sin,
  Cos,
}

/** One component of a field, or a derivative of it. */
@final
export class FieldInput {
  side: Side;
  table: usize;
  space: Unknown;
  values: Floats;
  /** A node's value is Σ_k mix_k values[first + width node + offset + k], which sums over time. */
  offset: i32;
  mix: Floats;
  out: usize;

  /** Returns an item whose cell the field lacks, or `NONE`. */
  evaluate(batch: Batch): i32 {
    const space = this.space;
    const length = <usize>(16 * batch.n);
    memory.fill(this.out, 0, batch.bytes);
    for (let k = 0; k < batch.count; k += 2) {
      const first = batch.cellOf(this.side, k);
      const second = batch.cellOf(this.side, k + 1);
      if (space.node(first, 0) == INACTIVE) return k;
      if (space.node(second, 0) == INACTIVE) return k + 1;
      const at = batch.startOf(k);
      for (let i = 0; i < space.perCell; i++) {
        const pair = f64x2(this.valueAt(space.node(first, i)), this.valueAt(space.node(second, i)));
        addPairs(length, pair, this.table + i * batch.bytes + at, this.out + at);
      }
    }
    return NONE;
  }

  private valueAt(node: i32): f64 {
    if (node < 0) return 0;
    const at = this.space.first + node * this.space.width + this.offset;
    let value = 0.0;
    for (let k = 0; k < this.mix.length; k++) value += this.mix[k] * this.values[at + k];
    return value;
  }
}

@final
export class Program {
  fields: List<FieldInput>;
  /** The functions that the host has registered, and the strips that each fills. */
  callbacks: List<i32>;
  results: List<Floats>;
  /** An operation, its result and its two arguments. */
  instructions: List<usize>;

  static create(batch: Batch): Program {
    const program = batch.arena.create<Program>();
    program.fields = createList<FieldInput>(batch.arena);
    program.callbacks = createList<i32>(batch.arena);
    program.results = createList<Floats>(batch.arena);
    program.instructions = createList<usize>(batch.arena, 64);
    return program;
  }

  /** Returns an item whose cell some field lacks, or `NONE`. */
  run(batch: Batch): i32 {
    for (let k = 0; k < this.fields.length; k++) {
      const lacking = this.fields[k].evaluate(batch);
      if (lacking != NONE) return lacking;
    }
    for (let k = 0; k < this.callbacks.length; k++) {
      callHost(
        this.callbacks[k],
        changetype<usize>(batch.positions),
        changetype<usize>(this.results[k]),
      );
    }
    const code = this.instructions;
    const bytes = bytesOf(((batch.count + 1) & ~1) * batch.n);
    for (let k = 0; k < code.length; k += 4) {
      execute(<Operation>code[k], bytes, code[k + 1], code[k + 2], code[k + 3]);
    }
    return NONE;
  }
}

function execute(operation: Operation, bytes: usize, out: usize, a: usize, b: usize): void {
  let p: usize = 0;
  if (operation == Operation.Multiply) {
    for (; p < bytes; p += 16) v128.store(out + p, f64x2.mul(v128.load(a + p), v128.load(b + p)));
  } else if (operation == Operation.Add) {
    for (; p < bytes; p += 16) v128.store(out + p, f64x2.add(v128.load(a + p), v128.load(b + p)));
  } else if (operation <= Operation.SquareRoot) {
    for (; p < bytes; p += 16) {
      v128.store(out + p, applyToPair(operation, v128.load(a + p), v128.load(b + p)));
    }
  } else {
    for (; p < bytes; p += 8)
      store<f64>(out + p, apply(operation, load<f64>(a + p), load<f64>(b + p)));
  }
}

function applyToPair(operation: Operation, a: v128, b: v128): v128 {
  if (operation == Operation.Subtract) return f64x2.sub(a, b);
  if (operation == Operation.Divide) return f64x2.div(a, b);
  if (operation == Operation.SquareRoot) return f64x2.sqrt(a);
  // A condition that is NaN must not pass for false.
  return v128.or(v128.and(f64x2.gt(a, f64x2.splat(0)), b), f64x2.ne(a, a));
}

function apply(operation: Operation, a: f64, b: f64): f64 {
  if (operation == Operation.Power) return Math.pow(a, b);
  if (operation == Operation.Exp) return Math.exp(a);
  if (operation == Operation.Log) return Math.log(a);
  return operation == Operation.Sin ? Math.sin(a) : Math.cos(a);
}
