import { bytesOf } from "../dense/strip";
import { Arena } from "../memory/arena";
import { NONE } from "../memory/integers";
import { createList, List } from "../memory/list";
import { Floats } from "../memory/pointer";
import { Basis } from "./basis";
import { Batch } from "./batch";
import { Program } from "./program";
import { Projection } from "./projection";
import { Quadrature } from "./quadrature";
import { Scatter } from "./scatter";

export enum Verdict {
  Done,
  /** A field was needed in a cell that it lacks. */
  Inactive,
  NotFinite,
}

/**
 * The one assembler. For each batch of a quadrature it finds the geometry, tabulates the bases, runs
 * the program of the coefficients, and then scatters element blocks or copies strips out.
 */
@final
export class Job {
  batch: Batch;
  bases: List<Basis>;
  projections: List<Projection>;
  program: Program;
  scatters: List<Scatter>;
  /** The strips that the program is run for. */
  outputs: List<usize>;

  static over(arena: Arena, quadrature: Quadrature): Job {
    const job = arena.create<Job>();
    job.batch = Batch.over(arena, quadrature);
    job.bases = createList<Basis>(arena);
    job.projections = createList<Projection>(arena);
    job.program = Program.create(job.batch);
    job.scatters = createList<Scatter>(arena);
    job.outputs = createList<usize>(arena);
    return job;
  }

  /**
   * Unless `samples` is empty, it gets the outputs at each point in turn. After a failure, `place`
   * holds the point.
   */
  run(samples: Floats, place: Floats): Verdict {
    const batch = this.batch;
    for (let first = 0; first < batch.quadrature.cells.length; first += batch.count) {
      batch.load(first);
      for (let k = 0; k < this.bases.length; k++) this.bases[k].update();
      for (let k = 0; k < this.projections.length; k++) this.projections[k].update();
      const lacking = this.program.run(batch);
      if (lacking != NONE) return this.fail(Verdict.Inactive, batch.startOf(lacking), place);
      for (let k = 0; k < this.outputs.length; k++) {
        const bad = findNotFinite(this.outputs[k], ((batch.count + 1) & ~1) * batch.n);
        if (bad != NONE) return this.fail(Verdict.NotFinite, bytesOf(bad), place);
        if (samples.length > 0) this.copyOut(k, samples);
      }
      for (let k = 0; k < this.scatters.length; k++) this.scatters[k].run();
    }
    return Verdict.Done;
  }

  private copyOut(output: i32, samples: Floats): void {
    const batch = this.batch;
    const stride = this.outputs.length;
    for (let k = 0, to = batch.first * batch.n * stride + output; k < batch.count; k++) {
      const from = this.outputs[output] + batch.startOf(k);
      for (let q = 0; q < batch.n; q++, to += stride)
        samples[to] = load<f64>(from + <usize>(16 * q));
    }
  }

  private fail(verdict: Verdict, at: usize, place: Floats): Verdict {
    const batch = this.batch;
    batch.needsPositions = true;
    batch.load(batch.first);
    for (let c = 0; c < 3; c++) place[c] = load<f64>(batch.positions.at(0) + c * batch.bytes + at);
    return verdict;
  }
}

function findNotFinite(strip: usize, count: i32): i32 {
  let poison = f64x2.splat(0);
  for (let p = strip, end = strip + bytesOf(count); p < end; p += 16) {
    poison = v128.or(poison, f64x2.sub(v128.load(p), v128.load(p)));
  }
  for (let k = 0; v128.any_true(poison); k++)
    if (!isFinite(load<f64>(strip + bytesOf(k)))) return k;
  return NONE;
}
