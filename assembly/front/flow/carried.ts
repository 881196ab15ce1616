// Closed polygons that a flow carries, to higher order than the lumped front step. G is a
// prediction of X, and δ = X - G. With the edges E_j = X_{j+1} - X_j, and from G their lengths ℓ and
// unit tangents t, the turning angles θ, the chords 2 m_j τ_j = G_{j+1} - G_{j-1} and ν = τ^⊥:
//
//   m_j (1 + θ_j²/24) (κ_{j-1} + 10 κ_j + κ_{j+1}) / 12 + ν_j · (E_j / ℓ_j - E_{j-1} / ℓ_{j-1}) = 0
//   t_j · E_j - t_{j-1} · E_{j-1} - β τ_j · (X - B)_j = 0
//   ∫ χ_j (X - B) · n + ½ (Y_j - dt w_{j+1}) · δ_{j+1}^⊥ - ½ (Y_j - dt w_{j-1}) · δ_{j-1}^⊥ = dt ∫ χ_j V
//
// Here B is the old position, Y = G - B, w is a prediction of the flow, and (a, b)^⊥ = (b, -a). The
// first is the curvature of the smooth curve with the polygon's area, and the second spaces the
// vertices evenly. The terms with δ^⊥ make transport along the front implicit.
import { Arena, closeScope, openScope } from "../../memory/arena";
import { Floats, Ints } from "../../memory/pointer";
import { FrontStep } from "../step";

/**
 * β, over the square of the turning angle of a circle with as many vertices. It only has to keep the
 * vertices from circling. The spacing lags by this share of a step, which is an error of first order.
 */
const DRAG = 1e-3;
/** An uneven spacing is evened out at this share of the flow's speed, and not in one jolt. */
const EVENING_SPEED = 0.5;

/** For a step that has begun with G as its geometry and base. `present` is the front now. */
export function addCarriedCurves(step: FrontStep, old: Floats, present: Floats, w: Floats): void {
  const scope = openScope();
  const curves = CarriedCurves.of(scope, step, old, present, w);
  step.dropNormals();
  for (let first = 0; first < step.mesh.vertices; first++) curves.addLoop(first);
  closeScope(scope);
}

function edgeLength(points: Floats, a: i32, b: i32): f64 {
  const x = points[2 * b] - points[2 * a];
  const y = points[2 * b + 1] - points[2 * a + 1];
  return sqrt(x * x + y * y);
}

@final
class CarriedCurves {
  private step: FrontStep;
  private old: Floats;
  private present: Floats;
  private w: Floats;
  private next: Ints;
  private isDone: Ints;
  // Of the loop at hand.
  private meanLength: f64;
  private beta: f64;
  /** The factor with which differences of the present lengths are kept: 0 for an even loop. */
  private kept: f64;

  static of(arena: Arena, step: FrontStep, old: Floats, present: Floats, w: Floats): CarriedCurves {
    const self = arena.create<CarriedCurves>();
    const cells = step.mesh.cells;
    self.step = step;
    self.old = old;
    self.present = present;
    self.w = w;
    self.next = arena.ints(step.mesh.vertices);
    self.isDone = arena.ints(step.mesh.vertices).clear();
    for (let k = 0; k < cells.length; k += 2) self.next[cells[k]] = cells[k + 1];
    return self;
  }

  addLoop(first: i32): void {
    if (this.isDone[first]) return;
    this.survey(first);
    for (let i = first; !this.isDone[i]; i = this.next[i]) {
      const j = this.next[i];
      this.addShape(i, j, this.next[j]);
      this.addTransport(j, i, -1);
      this.addTransport(j, this.next[j], 1);
      this.isDone[i] = 1;
    }
  }

  private survey(first: i32): void {
    let count = 0;
    let length = 0.0;
    let presentLength = 0.0;
    let speed = 0.0;
    for (let j = first; count == 0 || j != first; j = this.next[j], count++) {
      length += edgeLength(this.step.geometry, j, this.next[j]);
      presentLength += edgeLength(this.present, j, this.next[j]);
      speed = max(speed, Math.hypot(this.w[2 * j], this.w[2 * j + 1]));
    }
    // How far each vertex is ahead of its place in an even spacing.
    let lead = 0.0;
    let most = 0.0;
    let least = 0.0;
    for (let k = 0, j = first; k < count; k++, j = this.next[j]) {
      lead += edgeLength(this.present, j, this.next[j]) - presentLength / count;
      most = max(most, lead);
      least = min(least, lead);
    }
    const needed = 0.5 * (most - least);
    const allowed = EVENING_SPEED * speed * this.step.dt;
    this.kept = needed > allowed ? ((1 - allowed / needed) * length) / presentLength : 0;
    this.meanLength = length / count;
    this.beta = DRAG * ((2 * Math.PI) / count) ** 2;
  }

  /** ν times the first equation, plus τ / ℓ times the second, at j between i and k. */
  private addShape(i: i32, j: i32, k: i32): void {
    const step = this.step;
    const g = step.geometry;
    const l0 = edgeLength(g, i, j);
    const l1 = edgeLength(g, j, k);
    const chord = edgeLength(g, i, k);
    const t0x = (g[2 * j] - g[2 * i]) / l0;
    const t0y = (g[2 * j + 1] - g[2 * i + 1]) / l0;
    const t1x = (g[2 * k] - g[2 * j]) / l1;
    const t1y = (g[2 * k + 1] - g[2 * j + 1]) / l1;
    const tauX = (g[2 * k] - g[2 * i]) / chord;
    const tauY = (g[2 * k + 1] - g[2 * i + 1]) / chord;
    const theta = Math.atan2(t0x * t1y - t0y * t1x, t0x * t1x + t0y * t1y);
    const mass = (0.5 * chord * (1 + (theta * theta) / 24)) / 12;
    const bend = tauY * (t1x - t0x) - tauX * (t1y - t0y);
    const slide = tauX * (g[2 * j] - this.old[2 * j]) + tauY * (g[2 * j + 1] - this.old[2 * j + 1]);
    const unevenness = edgeLength(this.present, j, k) - edgeLength(this.present, i, j);
    const spacing = l1 - l0 - this.kept * unevenness - this.beta * slide;
    const before = step.mesh.pattern.find(j, i);
    const after = step.mesh.pattern.find(j, k);
    for (let row = 0; row < 2; row++) {
      const nu = row == 0 ? tauY : -tauX;
      const tau = (row == 0 ? tauX : tauY) / this.meanLength;
      step.constant[3 * j + row] += nu * bend + tau * spacing;
      step.addPair(j, before, row, 2, 5 * nu * mass, nu * mass);
      step.addPair(j, after, row, 2, 5 * nu * mass, nu * mass);
      for (let c = 0; c < 2; c++) {
        const normal = nu * (c == 0 ? tauY : -tauX);
        step.addDifference(j, before, row, c, normal / l0 + tau * (c == 0 ? t0x : t0y));
        step.addDifference(j, after, row, c, normal / l1 + tau * (c == 0 ? t1x : t1y));
        step.addLocal(j, row, c, -tau * this.beta * (c == 0 ? tauX : tauY));
      }
    }
  }

  /** The third equation at j, on its edge to a vertex that comes after it (1) or before it (-1). */
  private addTransport(j: i32, other: i32, sign: f64): void {
    const step = this.step;
    const g = step.geometry;
    const p = step.mesh.pattern.find(j, other);
    for (let c = 0; c < 2; c++) {
      const across = 1 - c;
      const turn = c == 0 ? sign : -sign;
      const normal = (turn * (g[2 * other + across] - g[2 * j + across])) / 6;
      const own = g[2 * j + c] - this.old[2 * j + c];
      const far = g[2 * other + c] - this.old[2 * other + c];
      const drift =
        g[2 * j + across] - this.old[2 * j + across] - step.dt * this.w[2 * other + across];
      step.constant[3 * j + 2] += normal * (2 * own + far);
      step.addPair(j, p, 2, c, 2 * normal, normal - 0.5 * turn * drift);
    }
  }
}
