// The energy-stable elastic flow of Garcke, Nürnberg and Zhao, (4.5) and (4.19). A vertex has the
// unknowns δ, the polygon's curvature κ, the inward shift U = dt V, and the evolved curvature ϰ:
//
//   A (X + δ) - κ w                           = 0                 (d)
//   w · δ + M U                               = 0                 (c)
//   M U - dt (A ϰ - Q ϰ / 2 + λ M κ)          = 0                 (a)
//   (M + D / 2 - C / 2) ϰ + A U - Q U / 2     = M (√J ϰ_old)      (b)
//
// M is the full mass matrix, and Q that with the weight q² for a known curvature q. C is the
// antisymmetric convection by the sliding of the vertices. The linear scheme takes C and the ratio
// of lengths J from the last step, and has D = 0. The nonlinear one takes C and the stretching D
// from δ, and has J = 1.
import { Arena } from "../../memory/arena";
import { Floats } from "../../memory/pointer";
import { Connectivity } from "../connectivity";
import { BlockEquations } from "../equations";

// The places of the unknowns after δ, and of the equations (c), (a) and (b).
const KAPPA = 2;
const SHIFT = 3;
const EVOLVED = 4;
const UNKNOWNS = 5;

@final
export class ElasticStep extends BlockEquations {
  private mesh: Connectivity;
  private points: Floats;
  /** The last step's δ. It is empty in the nonlinear scheme. */
  private motion: Floats;
  private evolved: Floats;
  private q: Floats;
  private lambda: f64;
  private dt: f64;

  static create(arena: Arena, mesh: Connectivity): ElasticStep {
    const self = arena.create<ElasticStep>();
    self.allocate(arena, mesh, UNKNOWNS);
    self.mesh = mesh;
    return self;
  }

  /** The arrays must last until the step is solved. */
  begin(points: Floats, motion: Floats, evolved: Floats, q: Floats, lambda: f64, dt: f64): void {
    this.points = points;
    this.motion = motion;
    this.evolved = evolved;
    this.q = q;
    this.lambda = lambda;
    this.dt = dt;
    if (motion.length > 0) this.assemble(motion, 2);
  }

  residual(u: Floats, r: Floats): void {
    if (this.motion.length == 0) this.assemble(u, UNKNOWNS);
    super.residual(u, r);
  }

  /** The largest turn |∂U| of an edge, or stretch |U κ|. */
  largestChange(u: Floats): f64 {
    const cells = this.mesh.cells;
    let most = 0.0;
    for (let k = 0, n = cells.length; k < n; k += 2) {
      const i = cells[k];
      const j = cells[k + 1];
      const hx = this.points[2 * j] - this.points[2 * i];
      const hy = this.points[2 * j + 1] - this.points[2 * i + 1];
      const shift = u[UNKNOWNS * i + SHIFT];
      const turn = (u[UNKNOWNS * j + SHIFT] - shift) / sqrt(hx * hx + hy * hy);
      most = max(most, max(abs(turn), abs(shift * u[UNKNOWNS * i + KAPPA])));
    }
    return most;
  }

  private assemble(motion: Floats, stride: i32): void {
    this.clearTerms();
    for (let k = 0, n = this.mesh.cells.length; k < n; k++) this.addEnd(k, motion, stride);
  }

  /** What an edge adds to the equations of its end `cells[k]`. */
  private addEnd(k: i32, motion: Floats, stride: i32): void {
    const i = this.mesh.cells[k];
    const j = this.mesh.cells[k ^ 1];
    const p = this.mesh.across(k);
    const hx = this.points[2 * j] - this.points[2 * i];
    const hy = this.points[2 * j + 1] - this.points[2 * i + 1];
    const length = sqrt(hx * hx + hy * hy);
    const half = k & 1 ? -0.5 : 0.5;
    this.addCurvature(i, p, 0, hx, length, half * hy);
    this.addCurvature(i, p, 1, hy, length, -half * hx);
    this.addPair(i, p, KAPPA, SHIFT, length / 3, length / 6);

    const qi = this.q[i];
    const qj = this.q[j];
    const ownQ = (length * (12 * qi * qi + 6 * qi * qj + 2 * qj * qj)) / 60;
    const otherQ = (length * (3 * qi * qi + 4 * qi * qj + 3 * qj * qj)) / 60;
    const dt = this.dt;
    const penalty = -dt * this.lambda * length;
    this.addPair(i, p, SHIFT, SHIFT, length / 3, length / 6);
    this.addDifference(i, p, SHIFT, EVOLVED, dt / length);
    this.addPair(i, p, SHIFT, EVOLVED, 0.5 * dt * ownQ, 0.5 * dt * otherQ);
    this.addPair(i, p, SHIFT, KAPPA, penalty / 3, penalty / 6);
    this.addDifference(i, p, EVOLVED, SHIFT, -1 / length);
    this.addPair(i, p, EVOLVED, SHIFT, -0.5 * ownQ, -0.5 * otherQ);

    const dx = motion[stride * j] - motion[stride * i];
    const dy = motion[stride * j + 1] - motion[stride * i + 1];
    const meanX = motion[stride * i] + 0.5 * dx;
    const meanY = motion[stride * i + 1] + 0.5 * dy;
    const convection = (hx * meanX + hy * meanY) / length;
    let newMass = length;
    let oldMass = length;
    if (this.motion.length == 0) newMass += (0.5 * (dx * (hx + dx) + dy * (hy + dy))) / length;
    else oldMass = sqrt(length * sqrt((hx - dx) * (hx - dx) + (hy - dy) * (hy - dy)));
    this.addPair(i, p, EVOLVED, EVOLVED, newMass / 3, newMass / 6 - 0.5 * convection);
    this.constant[UNKNOWNS * i + EVOLVED] -=
      (oldMass * (2 * this.evolved[i] + this.evolved[j])) / 6;
  }

  /** Coordinate c of (d) and of w · δ, where h and w are those of the edge and its half normal. */
  private addCurvature(i: i32, p: i32, c: i32, h: f64, length: f64, w: f64): void {
    this.addDifference(i, p, c, c, -1 / length);
    this.constant[UNKNOWNS * i + c] -= h / length;
    this.addLocal(i, c, KAPPA, -w);
    this.addLocal(i, KAPPA, c, w);
  }
}
