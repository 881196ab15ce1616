// Operators and equations that are functions of the host.
import { largestMagnitude, norm } from "../dense/vector";
import { callHost } from "../host";
import { Floats } from "../memory/pointer";
import { Operator } from "../sparse/operator";
import { NonlinearProblem } from "./nonlinear";

@final
export class HostOperator extends Operator {
  id: i32;

  apply(x: Floats, y: Floats): void {
    callHost(this.id, changetype<usize>(x), changetype<usize>(y));
  }
}

/** At a root of zero, updates are measured against this share of the problem's first scale. */
const LEAST_SCALE = 1e-6;

@final
export class HostProblem extends NonlinearProblem {
  equations: Operator;
  /** The host function that prepares `inverse` for a point, and returns whether it could. */
  linearizeId: i32;
  inverse: Operator;
  private firstScale: f64;

  residual(u: Floats, r: Floats): void {
    this.equations.apply(u, r);
  }

  linearize(u: Floats): bool {
    return callHost(this.linearizeId, changetype<usize>(u), 0) != 0;
  }

  correct(r: Floats, update: Floats): void {
    this.inverse.apply(r, update);
  }

  sizeOf(update: Floats, u: Floats): f64 {
    const size = norm(update);
    if (size == 0 || !isFinite(size)) return size;
    if (this.firstScale == 0) {
      this.firstScale = largestMagnitude(largestMagnitude(u) > 0 ? u : update);
    }
    return size / max(norm(u), LEAST_SCALE * this.firstScale);
  }
}
