// Direct solves whose answers are checked.
import { addScaled, allFinite } from "../dense/vector";
import { closeScope, openScope } from "../memory/arena";
import { Floats } from "../memory/pointer";
import { Factorization } from "../sparse/direct/factorization";
import { estimateSensitivity } from "./condition";
import { Iteration, Outcome } from "./iteration";

export enum DirectMethod {
  /** Cholesky if the matrix allows it, and else LU. */
  Automatic,
  Cholesky,
  Lu,
}

/** A relative pivot below this calls for a closer look. */
const SUSPECT_PIVOT = 1e-6;
/** A matrix is singular if changing its entries by some fifty rounding errors would make it so. */
const SINGULAR_SENSITIVITY = 1e14;
/** Refinement stops at this backward error, and a solution is refused above the other. */
const REFINED = 16 * f64.EPSILON;
const ACCEPTED = 1e-12;
const MOST_REFINEMENTS = 10;

/** Factorises the matrix as it is now, and makes sure that it is regular. */
export function factorChecked(inverse: Factorization, method: DirectMethod): Outcome {
  // The search for a matching would never end on NaN.
  if (!allFinite(inverse.matrix.values)) return Outcome.NotFinite;
  if (method != DirectMethod.Lu && inverse.tryCholesky()) {
    return isRegular(inverse) ? Outcome.Converged : Outcome.Singular;
  }
  if (method == DirectMethod.Cholesky) return Outcome.Indefinite;
  if (inverse.tryLu() && isRegular(inverse)) return Outcome.Converged;
  return inverse.tryCarefulLu() && isRegular(inverse) ? Outcome.Converged : Outcome.Singular;
}

function isRegular(inverse: Factorization): bool {
  if (inverse.factors!.smallestPivot > SUSPECT_PIVOT) return true;
  return inverse.hasFullStructure() && estimateSensitivity(inverse) < SINGULAR_SENSITIVITY;
}

/** Solves with iterative refinement. If the factors prove too inaccurate, makes better ones. */
export function solveChecked(
  inverse: Factorization,
  b: Floats,
  x: Floats,
  iteration: Iteration,
): Outcome {
  const outcome = refine(inverse, b, x, iteration);
  if (outcome == Outcome.Converged || inverse.factors!.isCholesky) return outcome;
  if (!inverse.tryCarefulLu() || !isRegular(inverse)) return Outcome.Singular;
  return refine(inverse, b, x, iteration);
}

function refine(inverse: Factorization, b: Floats, x: Floats, iteration: Iteration): Outcome {
  const scope = openScope();
  const r = scope.floats(b.length);
  const correction = scope.floats(b.length);
  const error = scope.create<BackwardError>();
  error.entrywise = error.normwise = Infinity;
  inverse.apply(b, x);
  iteration.count = 0;
  while (error.isImproving(inverse, b, x, r) && iteration.count < MOST_REFINEMENTS) {
    iteration.count++;
    inverse.apply(r, correction);
    addScaled(x, 1, correction);
  }
  iteration.error = error.normwise;
  closeScope(scope);
  if (isNaN(iteration.error)) return Outcome.NotFinite;
  return iteration.error <= ACCEPTED ? Outcome.Converged : Outcome.Stalled;
}

@final
class BackwardError {
  /** max |r_i| / (|A| |x| + |b|)_i. It stays near 1 if a row has only unknowns that should be 0. */
  entrywise: f64;
  /** The same with every unknown as large as the largest (Arioli, Demmel and Duff 1989). */
  normwise: f64;

  /** Sets r = b - A x and both errors. Says whether either has halved, and can fall further. */
  isImproving(inverse: Factorization, b: Floats, x: Floats, r: Floats): bool {
    const start = inverse.matrix.pattern.start;
    const column = inverse.matrix.pattern.column;
    const values = inverse.matrix.values;
    let largest = 0.0;
    for (let j = 0; j < x.length; j++) largest = max(largest, abs(x[j]) / inverse.unitOf(j));
    let entrywise = 0.0;
    let normwise = 0.0;
    for (let i = 0, p = 0; i < b.length; i++) {
      let sum = b[i];
      let terms = abs(sum);
      let rowSize = 0.0;
      for (const end = start[i + 1]; p < end; p++) {
        const term = values[p] * x[column[p]];
        sum -= term;
        terms += abs(term);
        rowSize += abs(values[p]) * inverse.unitOf(column[p]);
      }
      r[i] = sum;
      if (sum == 0) continue;
      entrywise = max(entrywise, abs(sum) / terms);
      normwise = max(normwise, abs(sum) / (terms + rowSize * largest));
    }
    const improves =
      entrywise < this.entrywise / 2 || (normwise > REFINED && normwise < this.normwise / 2);
    this.entrywise = entrywise;
    this.normwise = normwise;
    return improves && entrywise > REFINED;
  }
}
