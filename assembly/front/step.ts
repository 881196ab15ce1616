// The one step that the parametric schemes share (Barrett, Garcke and Nürnberg 2007). With the
// geometry of a front G, an old position B and a step dt, find δ = X - B and κ such that
//
//   κ_i w_i - (A X)_i  = 0      curvature, and an even spread of the vertices
//   w_i · δ_i - dt V_i = 0      the flow law
//
// A law adds its terms (`terms.ts`), and an anisotropy takes the place of A X (`tension/`). A time
// scheme only chooses G, B, dt and where w is taken.
import { Arena, closeScope, openScope } from "../memory/arena";
import { Floats } from "../memory/pointer";
import { Operator } from "../sparse/operator";
import { BlockEquations } from "./equations";
import { FramedSolver } from "./framed";
import { FrontMesh } from "./mesh";
import { Tension } from "./tension/tension";
import { Ties } from "./ties";
import { FixedVolumes } from "./volumes";

/** An approximate inverse serves the later solves of a time step whose dt is this near to its own. */
const SIMILAR_STEP = 0.35;

/** Nonlinear terms that a law brings along. */
export abstract class StepTerms {
  abstract addResidual(u: Floats, r: Floats): void;
  abstract addJacobian(u: Floats): void;
}

@final
export class FrontStep extends BlockEquations {
  mesh: FrontMesh;
  ties: Ties;
  /** Null if the energy is the length or area. */
  tension: Tension | null;
  volumes: FixedVolumes | null;
  terms: StepTerms | null;
  /** G */
  geometry: Floats;
  /** B */
  base: Floats;
  dt: f64;
  /** If positive, w is averaged from B to B + reach δ. If zero, it is that of G. */
  reach: f64;

  private arena: Arena;
  private normals: Floats;
  private framed: FramedSolver | null;
  /** The dt for which it was factorised in this time step, or 0. */
  private framedStep: f64;
  private inverse: Operator;

  static create(arena: Arena, mesh: FrontMesh, ties: Ties): FrontStep {
    const d = mesh.dimension;
    const self = arena.create<FrontStep>();
    self.allocate(arena, mesh, d + 1);
    self.arena = arena;
    self.mesh = mesh;
    self.ties = ties;
    self.geometry = arena.floats(d * mesh.vertices);
    self.base = arena.floats(d * mesh.vertices);
    self.normals = arena.floats(d * mesh.vertices);
    return self;
  }

  /** Starts a solve from `geometry` and `base`, with no terms yet. */
  begin(dt: f64, reach: f64, isSequel: bool): void {
    if (!isSequel) this.framedStep = 0;
    this.dt = dt;
    this.reach = reach;
    this.mesh.integrate(this.geometry);
    this.clearTerms();
    this.terms = null;
    if (reach == 0) this.mesh.lumpNormals(this.geometry, this.constant, 0, this.normals);
    const volumes = this.volumes;
    if (volumes != null) volumes.reset();
  }

  /** For a law that has terms of its own in the place of those with w. The reach must be 0. */
  dropNormals(): void {
    this.normals.clear();
  }

  get hasLinearTension(): bool {
    const tension = this.tension;
    return tension == null || !tension.isNonlinear;
  }

  /** The radius of the circle or sphere with the front's length or area. */
  get lengthScale(): f64 {
    const perTurn = this.mesh.measure / (2 * Math.PI);
    return this.mesh.dimension == 2 ? perTurn : sqrt(perTurn / 2);
  }

  /** The κ that best satisfies the first equation at δ = 0, in the sense of least squares. */
  fitCurvature(curvature: Floats): void {
    const scope = openScope();
    const d = this.mesh.dimension;
    const w = this.normals;
    const r = scope.floats(this.constant.length);
    this.untiedResidual(scope.floats(r.length).clear(), r);
    for (let i = 0; i < curvature.length; i++) {
      let along = 0.0;
      let squared = 0.0;
      for (let c = 0; c < d; c++) {
        along -= r[(d + 1) * i + c] * w[d * i + c];
        squared += w[d * i + c] * w[d * i + c];
      }
      curvature[i] = squared > 0 ? along / squared : 0;
    }
    this.extendToEnds(curvature);
    closeScope(scope);
  }

  /** The end of a curve has no turn to tell its curvature, and takes that of its neighbour. */
  private extendToEnds(curvature: Floats): void {
    if (this.mesh.dimension != 2) return;
    const scope = openScope();
    const cells = this.mesh.cells;
    const degree = scope.ints(curvature.length).clear();
    for (let k = 0; k < cells.length; k++) degree[cells[k]] += 1;
    for (let k = 0; k < cells.length; k++) {
      if (degree[cells[k]] == 1) curvature[cells[k]] = curvature[cells[k ^ 1]];
    }
    closeScope(scope);
  }

  residual(u: Floats, r: Floats): void {
    this.untiedResidual(u, r);
    const volumes = this.volumes;
    if (volumes != null) volumes.addResidual(u, this.normals, r);
    this.ties.foldResidual(u, r);
  }

  private untiedResidual(u: Floats, r: Floats): void {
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
    this.addProduct(u, r);
    if (!this.hasLinearTension) this.tension!.addResidual(u, r);
    if (this.terms) this.terms!.addResidual(u, r);
  }

  linearize(u: Floats): bool {
    this.setJacobian(u);
    return this.solver.factor() && this.use(this.solver, u);
  }

  /** For a surface: like `linearize`, but `correct` will only be approximate. */
  linearizeInFrames(u: Floats): bool {
    if (!this.framed)
      this.framed = FramedSolver.create(this.arena, this.jacobian, this.mesh.diagonal);
    if (!(abs(this.dt / this.framedStep - 1) <= SIMILAR_STEP)) {
      this.setJacobian(u);
      this.framedStep = 0;
      if (!this.framed!.factor(this.normals)) return false;
      this.framedStep = this.dt;
    }
    return this.use(this.framed!, u);
  }

  private use(inverse: Operator, u: Floats): bool {
    this.inverse = inverse;
    const volumes = this.volumes;
    if (volumes == null) return true;
    volumes.setGradient(this.normals, this.base, u, this.isLagged ? 0 : this.reach);
    return volumes.factor(inverse, this.ties);
  }

  /** At the u of the last `residual`. */
  setJacobian(u: Floats): void {
    const mesh = this.mesh;
    const d = mesh.dimension;
    const b = d + 1;
    const w = this.normals;
    const values = this.startJacobian();
    for (let i = 0, n = mesh.vertices; i < n; i++) {
      const block = mesh.diagonal[i] * b * b;
      for (let c = 0; c < d; c++) {
        values[block + c * b + d] += w[d * i + c];
        values[block + d * b + c] += w[d * i + c];
      }
    }
    const reach = this.isLagged ? 0 : this.reach;
    if (reach > 0) mesh.addNormalDerivatives(this.base, u, reach, this.jacobian);
    if (!this.hasLinearTension) this.tension!.addJacobian(u, this.jacobian);
    if (this.terms) this.terms!.addJacobian(u);
    this.ties.foldMatrix(this.jacobian);
  }

  correct(r: Floats, update: Floats): void {
    this.inverse.apply(r, update);
    const volumes = this.volumes;
    if (volumes != null) volumes.correct(update);
  }

  /** With a large exponent, the weights of the metrics switch within a small turn of a cell. */
  shortestStep(): f64 {
    return this.hasLinearTension ? 1 : 1.0 / 1024;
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
