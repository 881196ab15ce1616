// The one step that the parametric schemes share (Barrett, Garcke and Nürnberg 2007). With the
// geometry of a front G, an old position B and a step dt, find δ = X - B and κ such that
//
//   κ_i w_i - (A X)_i  = 0      curvature, and an even spread of the vertices
//   w_i · δ_i - dt V_i = 0      the flow law
//
// Everything but the products with the lumped normals w is linear: `terms.ts` adds it to
// `matrix` and `constant`. A time scheme only chooses G, B, dt and where w is taken.
import { Arena } from "../memory/arena";
import { Floats } from "../memory/pointer";
import { BlockSolver } from "../solve/block-solver";
import { NonlinearProblem } from "../solve/nonlinear";
import { BlockMatrix } from "../sparse/block-matrix";
import { FrontMesh } from "./mesh";

@final
export class FrontStep extends NonlinearProblem {
  mesh: FrontMesh;
  /** G */
  geometry: Floats;
  /** B */
  base: Floats;
  dt: f64;
  /** The linear part of the residual is `matrix` u + `constant`. The matrix's rows sum to zero. */
  matrix: BlockMatrix;
  constant: Floats;
  /** If positive, w is averaged from B to B + reach δ. If zero, it is that of G. */
  reach: f64;
  /** Leaves the change of w out of the Jacobian, which makes it the Picard matrix. */
  lagsNormals: bool;
  solver: BlockSolver;

  private normals: Floats;
  private jacobian: BlockMatrix;

  static create(arena: Arena, mesh: FrontMesh): FrontStep {
    const d = mesh.dimension;
    const self = arena.create<FrontStep>();
    self.mesh = mesh;
    self.geometry = arena.floats(d * mesh.vertices);
    self.base = arena.floats(d * mesh.vertices);
    self.normals = arena.floats(d * mesh.vertices);
    self.constant = arena.floats((d + 1) * mesh.vertices);
    self.matrix = BlockMatrix.create(arena, mesh.pattern, d + 1);
    self.jacobian = BlockMatrix.create(arena, mesh.pattern, d + 1);
    self.solver = BlockSolver.create(arena, self.jacobian);
    return self;
  }

  /** Starts a step from `geometry` and `base`, with no terms yet. */
  begin(dt: f64, reach: f64): void {
    this.dt = dt;
    this.reach = reach;
    this.mesh.integrate(this.geometry);
    this.matrix.values.clear();
    this.constant.clear();
    if (reach == 0) this.mesh.lumpNormals(this.geometry, this.constant, 0, this.normals);
  }

  /** The radius of the circle or sphere with the front's length or area. */
  get lengthScale(): f64 {
    const perTurn = this.mesh.measure / (2 * Math.PI);
    return this.mesh.dimension == 2 ? perTurn : sqrt(perTurn / 2);
  }

  /** The κ that best satisfies the first equation at δ = 0, in the sense of least squares. */
  fitCurvature(curvature: Floats): void {
    const d = this.mesh.dimension;
    const w = this.normals;
    for (let i = 0; i < curvature.length; i++) {
      let along = 0.0;
      let squared = 0.0;
      for (let c = 0; c < d; c++) {
        along -= this.constant[(d + 1) * i + c] * w[d * i + c];
        squared += w[d * i + c] * w[d * i + c];
      }
      curvature[i] = squared > 0 ? along / squared : 0;
    }
  }

  residual(u: Floats, r: Floats): void {
    const d = this.mesh.dimension;
    const w = this.normals;
    if (this.reach > 0) this.mesh.lumpNormals(this.base, u, this.reach, w);
    const constant = this.constant;
    for (let i = 0, at = 0, n = w.length; i < n; i += d, at += d + 1) {
      const kappa = u[at + d];
      r[at] = constant[at] + kappa * w[i];
      r[at + 1] = constant[at + 1] + kappa * w[i + 1];
      if (d == 3) r[at + 2] = constant[at + 2] + kappa * w[i + 2];
      const normalShift = w[i] * u[at] + w[i + 1] * u[at + 1] + (d == 3 ? w[i + 2] * u[at + 2] : 0);
      r[at + d] = constant[at + d] + normalShift;
    }
    this.matrix.addProductOfDifferences(u, r);
  }

  linearize(u: Floats): bool {
    const mesh = this.mesh;
    const d = mesh.dimension;
    const b = d + 1;
    const w = this.normals;
    const values = this.jacobian.values.copyFrom(this.matrix.values);
    for (let i = 0, n = mesh.vertices; i < n; i++) {
      const block = mesh.diagonal[i] * b * b;
      for (let c = 0; c < d; c++) {
        values[block + c * b + d] += w[d * i + c];
        values[block + d * b + c] += w[d * i + c];
      }
    }
    if (this.reach > 0 && !this.lagsNormals) {
      mesh.addNormalDerivatives(this.base, u, this.reach, this.jacobian);
    }
    return this.solver.factor();
  }

  correct(r: Floats, update: Floats): void {
    this.solver.apply(r, update);
  }

  /** The largest change of a position against the front's size, or of κ against its largest value. */
  sizeOf(update: Floats, u: Floats): f64 {
    const d = this.mesh.dimension;
    const length = this.lengthScale;
    let shift = f64x2.splat(0);
    // The largest change of κ, and its largest value.
    let kappa = f64x2(0, 1 / length);
    let poison = 0.0;
    for (let at = 0, n = u.length; at < n; at += d + 1) {
      // These two pairs cover δ in the plane and in space.
      shift = f64x2.pmax(shift, f64x2.abs(v128.load(update.at(at))));
      shift = f64x2.pmax(shift, f64x2.abs(v128.load(update.at(at + d - 2))));
      kappa = f64x2.pmax(kappa, f64x2.abs(f64x2(update[at + d], u[at + d])));
      poison += 0 * (update[at] + update[at + d]);
    }
    const largestShift = max(f64x2.extract_lane(shift, 0), f64x2.extract_lane(shift, 1));
    const kappaShare = f64x2.extract_lane(kappa, 0) / f64x2.extract_lane(kappa, 1);
    return max(largestShift / length, kappaShare) + poison;
  }
}
