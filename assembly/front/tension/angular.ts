// Any energy γ(θ) of a plane curve, in the form of Bao, Jiang and Li (2023). An edge h with the
// normal n = (cos θ, sin θ) and the tangent t = (-sin θ, cos θ) has K = [Z -Z; -Z Z] / |h|, where
//
//   Z = γ I - n ξᵀ - ξ nᵀ + k n nᵀ = γ t tᵀ - γ' (n tᵀ + t nᵀ) + (k - γ) n nᵀ,   ξ = γ n + γ' t.
import { Floats } from "../../memory/pointer";
import { Tension } from "./tension";

@final
export class AngularTension extends Tension {
  /** γ, γ' and the stabiliser k at equal steps of θ from 0 to 2π, both ends included. */
  table: Floats;

  protected fillBlocks(cell: i32): void {
    const a = this.mesh.cells[2 * cell];
    const b = this.mesh.cells[2 * cell + 1];
    const hx = this.geometry[2 * b] - this.geometry[2 * a];
    const hy = this.geometry[2 * b + 1] - this.geometry[2 * a + 1];
    const length = sqrt(hx * hx + hy * hy);
    const nx = hy / length;
    const ny = -hx / length;

    const table = this.table;
    const intervals = table.length / 3 - 1;
    const step = (2 * Math.PI) / intervals;
    const theta = Math.atan2(ny, nx);
    const place = isNaN(theta) ? 0 : (theta < 0 ? theta + 2 * Math.PI : theta) / step;
    const node = min(<i32>place, intervals - 1);
    const s = place - node;
    // The cubic through both nodes' values and slopes, in powers of s.
    const rise = table[3 * node + 3] - table[3 * node];
    const c1 = step * table[3 * node + 1];
    const c3 = c1 + step * table[3 * node + 4] - 2 * rise;
    const c2 = rise - c1 - c3;
    const gamma = table[3 * node] + s * (c1 + s * (c2 + s * c3));
    const slope = (c1 + s * (2 * c2 + 3 * s * c3)) / step;
    const k = table[3 * node + 2] + s * (table[3 * node + 5] - table[3 * node + 2]);

    const scale = this.weights[cell] / length;
    const xx = scale * (gamma + 2 * slope * nx * ny + (k - 2 * gamma) * nx * nx);
    const yy = scale * (gamma - 2 * slope * nx * ny + (k - 2 * gamma) * ny * ny);
    const xy = scale * (slope * (ny * ny - nx * nx) + (k - 2 * gamma) * nx * ny);
    for (let pair = 0; pair < 4; pair++) {
      const sign = pair == 0 || pair == 3 ? 1.0 : -1.0;
      this.blocks[4 * pair] = sign * xx;
      this.blocks[4 * pair + 1] = sign * xy;
      this.blocks[4 * pair + 2] = sign * xy;
      this.blocks[4 * pair + 3] = sign * yy;
    }
  }
}
