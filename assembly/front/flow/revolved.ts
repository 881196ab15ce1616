// The front step for a curve that is revolved about the axis r = 0 (Garcke, Nürnberg and Zhao).
// On an edge h = X_α of the old front, with X' = X + δ and (a, b)^⊥ = (b, -a):
//
//   ⟨κ f, η⟩ - ⟨η_r, |X'_α|⟩ - ⟨r X'_α, η_α / |h|⟩ = 0      (4.4d), (4.20d)
//   ⟨δ · f, ζ⟩ = dt ⟨r V |h|, ζ⟩                            (4.4c), (4.20c)
//
// where f = r h^⊥, or its mean over the step (4.16), with which the volume is exact:
//
//   f = [r h + (r δ_α + δ_r h) / 2 + δ_r δ_α / 3]^⊥.
//
// κ is the sum of the surface's principal curvatures. In (4.3d) it is the curvature of the curve,
// and the first equation is that of the plane.
import { Arena } from "../../memory/arena";
import { Floats } from "../../memory/pointer";
import { FrontStep, StepTerms } from "../step";

/** Two Gauss points, this far from the ends of an edge, integrate all terms exactly. */
const GAUSS = 0.5 - 0.5 / Math.sqrt(3);

export function addRevolvedCurve(
  arena: Arena,
  step: FrontStep,
  isMeanCurvature: bool,
  keepsVolume: bool,
): void {
  const terms = arena.create<RevolvedCurve>();
  terms.step = step;
  terms.isMeanCurvature = isMeanCurvature;
  terms.reach = keepsVolume ? 1 : 0;
  terms.addLinear();
  step.dropNormals();
  step.terms = terms;
}

@final
class RevolvedCurve extends StepTerms {
  step: FrontStep;
  isMeanCurvature: bool;
  reach: f64;

  // The edge at hand: h and δ_α.
  private hr: f64;
  private hz: f64;
  private er: f64;
  private ez: f64;
  // The point at hand.
  private r: f64;
  private deltaR: f64;
  private deltaZ: f64;
  private kappa: f64;
  private fr: f64;
  private fz: f64;

  /** The stiffness, and for the curvature of the curve its lumped normal. */
  addLinear(): void {
    const step = this.step;
    const cells = step.mesh.cells;
    const x = step.geometry;
    for (let k = 0; k < cells.length; k++) {
      const i = cells[k];
      const j = cells[k ^ 1];
      const hr = x[2 * j] - x[2 * i];
      const hz = x[2 * j + 1] - x[2 * i + 1];
      const weight = this.isMeanCurvature ? 0.5 * (x[2 * i] + x[2 * j]) : 1;
      const stiffness = weight / sqrt(hr * hr + hz * hz);
      for (let c = 0; c < 2; c++) {
        step.addDifference(i, step.mesh.across(k), c, c, stiffness);
        step.constant[3 * i + c] += stiffness * (c == 0 ? hr : hz);
        if (!this.isMeanCurvature)
          step.addLocal(i, c, 2, (k & 1 ? -0.5 : 0.5) * (c == 0 ? hz : -hr));
      }
    }
  }

  addResidual(u: Floats, residual: Floats): void {
    const cells = this.step.mesh.cells;
    for (let k = 0; k < cells.length; k += 2) {
      for (let q = 0; q < 2; q++) {
        const alpha = q == 0 ? GAUSS : 1 - GAUSS;
        this.moveTo(u, cells[k], cells[k + 1], alpha);
        for (let a = 0; a < 2; a++) {
          const at = 3 * cells[k + a];
          const weight = 0.5 * (a == 0 ? 1 - alpha : alpha);
          residual[at + 2] += weight * (this.deltaR * this.fr + this.deltaZ * this.fz);
          if (!this.isMeanCurvature) continue;
          residual[at] += weight * (this.kappa * this.fr - this.newLength());
          residual[at + 1] += weight * this.kappa * this.fz;
        }
      }
    }
  }

  addJacobian(u: Floats): void {
    const mesh = this.step.mesh;
    const cells = mesh.cells;
    for (let k = 0; k < cells.length; k += 2) {
      for (let q = 0; q < 2; q++) {
        const alpha = q == 0 ? GAUSS : 1 - GAUSS;
        this.moveTo(u, cells[k], cells[k + 1], alpha);
        for (let pair = 0; pair < 4; pair++) {
          const weight = 0.5 * (pair < 2 ? 1 - alpha : alpha);
          const isHead = (pair & 1) == 1;
          this.addBlock(
            mesh.slot[2 * k + pair],
            weight,
            isHead ? alpha : 1 - alpha,
            isHead ? 1 : -1,
          );
        }
      }
    }
  }

  /** For a trial function with the value φ and the slope φ_α. Lagged, this is the matrix of (4.26). */
  private addBlock(p: i32, weight: f64, phi: f64, slope: f64): void {
    const jacobian = this.step.jacobian;
    const isExact = !this.step.isLagged;
    const reach = isExact ? this.reach : 0;
    const stretch = reach * slope * (this.r / 2 + this.deltaR / 3);
    for (let c = 0; c < 2; c++) {
      const swell = c == 0 ? reach * phi : 0;
      // The derivatives of f by component c of δ.
      const dfr = swell * (this.hz / 2 + this.ez / 3) + (c == 1 ? stretch : 0);
      const dfz = -swell * (this.hr / 2 + this.er / 3) - (c == 0 ? stretch : 0);
      const f = c == 0 ? this.fr : this.fz;
      jacobian.add(p, 2, c, weight * (phi * f + this.deltaR * dfr + this.deltaZ * dfz));
      if (!this.isMeanCurvature) continue;
      const edge = c == 0 ? this.hr + this.er : this.hz + this.ez;
      const lengthening = isExact ? (slope * edge) / this.newLength() : 0;
      jacobian.add(p, c, 2, weight * phi * f);
      jacobian.add(p, 0, c, weight * (this.kappa * dfr - lengthening));
      jacobian.add(p, 1, c, weight * this.kappa * dfz);
    }
  }

  private newLength(): f64 {
    const r = this.hr + this.er;
    const z = this.hz + this.ez;
    return sqrt(r * r + z * z);
  }

  private moveTo(u: Floats, a: i32, b: i32, alpha: f64): void {
    const x = this.step.geometry;
    this.hr = x[2 * b] - x[2 * a];
    this.hz = x[2 * b + 1] - x[2 * a + 1];
    this.er = u[3 * b] - u[3 * a];
    this.ez = u[3 * b + 1] - u[3 * a + 1];
    this.r = x[2 * a] + alpha * this.hr;
    this.deltaR = u[3 * a] + alpha * this.er;
    this.deltaZ = u[3 * a + 1] + alpha * this.ez;
    this.kappa = u[3 * a + 2] + alpha * (u[3 * b + 2] - u[3 * a + 2]);
    const ofEdge = this.r + (this.reach * this.deltaR) / 2;
    const ofChange = this.reach * (this.r / 2 + this.deltaR / 3);
    this.fr = ofEdge * this.hz + ofChange * this.ez;
    this.fz = -ofEdge * this.hr - ofChange * this.er;
  }
}
