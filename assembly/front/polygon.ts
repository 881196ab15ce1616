import { item, setItem } from "../dense/small";
import { Floats } from "../memory/pointer";
import { BlockMatrix } from "../sparse/block-matrix";
import { FrontMesh } from "./mesh";

/** The inside lies to the left of each edge h, so that (h_y, -h_x) points outward. */
@final
export class PolygonMesh extends FrontMesh {
  /** An edge of length ℓ has the stiffness matrix [1 -1; -1 1] / ℓ. */
  integrate(points: Floats): void {
    const cells = this.cells;
    const slot = this.slot;
    const stiffness = this.stiffness.clear();
    const mass = this.mass.clear();
    let total = 0.0;
    for (let k = 0, n = cells.length; k < n; k += 2) {
      const a = cells[k];
      const b = cells[k + 1];
      const hx = points[2 * b] - points[2 * a];
      const hy = points[2 * b + 1] - points[2 * a + 1];
      const length = sqrt(hx * hx + hy * hy);
      const inverse = 1 / length;
      stiffness[slot[2 * k]] += inverse;
      stiffness[slot[2 * k + 1]] -= inverse;
      stiffness[slot[2 * k + 2]] -= inverse;
      stiffness[slot[2 * k + 3]] += inverse;
      mass[a] += 0.5 * length;
      mass[b] += 0.5 * length;
      total += length;
    }
    this.measure = total;
  }

  /** Each end of an edge gets half the normal of the edge halfway: Bao and Zhao (2.10). */
  lumpNormals(points: Floats, u: Floats, reach: f64, w: Floats): void {
    const cells = this.cells;
    const halfway = f64x2.splat(0.5 * reach);
    const turnAndHalve = f64x2(0.5, -0.5);
    w.clear();
    for (let k = 0, n = cells.length; k < n; k += 2) {
      const a = cells[k];
      const b = cells[k + 1];
      const old = f64x2.sub(v128.load(points.at(2 * b)), v128.load(points.at(2 * a)));
      const change = f64x2.sub(v128.load(u.at(3 * b)), v128.load(u.at(3 * a)));
      const h = f64x2.add(old, f64x2.mul(halfway, change));
      const share = f64x2.mul(turnAndHalve, f64x2.shuffle(h, h, 1, 0));
      v128.store(w.at(2 * a), f64x2.add(v128.load(w.at(2 * a)), share));
      v128.store(w.at(2 * b), f64x2.add(v128.load(w.at(2 * b)), share));
    }
  }

  /** An edge's share of w changes by ±(reach / 4) (δ_y, -δ_x) when its head or tail moves by δ. */
  addNormalDerivatives(_points: Floats, u: Floats, reach: f64, jacobian: BlockMatrix): void {
    const cells = this.cells;
    const slot = this.slot;
    const values = jacobian.values;
    const rate = 0.25 * reach;
    for (let k = 0, n = cells.length; k < n; k++) {
      const own = u.at(3 * cells[k]);
      addTurn(values.at(9 * slot[2 * k]), -rate, own);
      addTurn(values.at(9 * slot[2 * k + 1]), rate, own);
    }
  }
}

function addTurn(block: usize, rate: f64, u: usize): void {
  const kappa = item(u, 2);
  setItem(block, 1, item(block, 1) + rate * kappa);
  setItem(block, 3, item(block, 3) - rate * kappa);
  setItem(block, 6, item(block, 6) - rate * item(u, 1));
  setItem(block, 7, item(block, 7) + rate * item(u, 0));
}
