// How near a factorised matrix is to a singular one.
import { dot, largestMagnitude, scale, sumOfMagnitudes } from "../dense/vector";
import { closeScope, openScope } from "../memory/arena";
import { Floats } from "../memory/pointer";
import { Random } from "../memory/random";
import { Factorization } from "../sparse/direct/factorization";

/**
 * A lower bound for ‖A‖₁ ‖A⁻¹‖₁ that is rarely off by more than a factor 3: Hager's method, with
 * the last trial vector of Higham, ACM Trans. Math. Software 14 (1988).
 */
export function estimateCondition(inverse: Factorization): f64 {
  const a = inverse.matrix;
  const n = a.rows;
  if (n == 0) return 1;
  const scope = openScope();
  const x = scope.floats(n).fill(1 / <f64>n);
  const y = scope.floats(n);
  let estimate = 0.0;
  for (let round = 0; round < 5; round++) {
    inverse.apply(x, y);
    const size = sumOfMagnitudes(y);
    if (size <= estimate) break;
    estimate = size;
    for (let i = 0; i < n; i++) x[i] = copysign(1.0, y[i]);
    inverse.applyTransposed(x, y);
    let steepest = 0;
    for (let i = 1; i < n; i++) if (abs(y[i]) > abs(y[steepest])) steepest = i;
    x.clear()[steepest] = 1;
  }
  for (let i = 0; i < n; i++) x[i] = (i & 1 ? -1.0 : 1.0) * (1 + <f64>i / max(1, n - 1));
  inverse.apply(x, y);
  estimate = max(estimate, sumOfMagnitudes(y) / sumOfMagnitudes(x));

  const columnSums = y.clear();
  for (let p = 0; p < a.values.length; p++) columnSums[a.pattern.column[p]] += abs(a.values[p]);
  estimate *= largestMagnitude(columnSums);
  closeScope(scope);
  return estimate;
}

/**
 * Estimates ρ(|A⁻¹| |A|), the least condition number under any scaling of the rows and columns
 * (Bauer 1963). It says how small a relative change of the entries makes A singular.
 *
 * Near a singular matrix A⁻¹ ≈ z yᵀ / σ for the null vectors z and y, which inverse iteration
 * finds, and then ρ ≈ |y|ᵀ |A| |z| / σ.
 */
export function estimateSensitivity(inverse: Factorization): f64 {
  const a = inverse.matrix;
  const n = a.rows;
  const scope = openScope();
  const random = Random.create(scope);
  const y = scope.floats(n);
  const z = scope.floats(n);
  const right = scope.floats(n);
  for (let j = 0; j < n; j++) {
    z[j] = inverse.unitOf(j);
    right[j] = (random.uniform() - 0.4) / z[j];
  }
  inverse.applyTransposed(right, y);
  let growth = 0.0;
  for (let round = 0; round < 3; round++) {
    a.applyMagnitudes(z, right);
    copySigns(right, y);
    const before = dot(y, right);
    inverse.apply(right, z);
    // Rounding in the fill can hide a singularity from the factors, but not from A itself.
    a.apply(z, right);
    if (!(abs(dot(y, right) - before) < before / 4)) {
      growth = Infinity;
      break;
    }
    a.applyMagnitudes(z, right);
    copySigns(right, y);
    growth = dot(y, right) / before;
    scale(z, 1 / growth);
  }
  closeScope(scope);
  return growth;
}

function copySigns(x: Floats, from: Floats): void {
  for (let i = 0; i < x.length; i++) x[i] = copysign(x[i], from[i]);
}
