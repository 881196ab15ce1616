// An energy γ(θ) of a plane curve as a table, which the front step can read without calling back.
// Between its nodes γ is the cubic through their values and slopes.
import type { AngularDensity } from "../../engine/front.js";
import { callUser } from "../../support/callback.js";
import { MeniscusError } from "../../support/error.js";
import { isPositive } from "../../support/options.js";
import { describe } from "../../support/wording.js";

/** Every sixteenth of a degree is a node, so the usual symmetries are kept. */
const NODES = 5760;
const STEP = (2 * Math.PI) / NODES;
/** The share by which γ may differ after a whole turn, or a half turn, and still count as equal. */
const SAME = 1e-9;

export function tabulate(owner: string, gamma: (angle: number) => number): AngularDensity {
  const values = Float64Array.from({ length: NODES + 1 }, (_, i) => sample(owner, gamma, i * STEP));
  if (Math.abs(values[NODES] / values[0] - 1) > SAME) {
    throw new MeniscusError(
      "invalid-option",
      `${owner}: the energy must have the period 2π, but is ${values[0]} at 0 and ` +
        `${values[NODES]} at 2π. Angles are in radians.`,
    );
  }
  const at = (i: number): number => values[(i + NODES) % NODES];
  const slopes = values.map(
    (_, i) => (8 * (at(i + 1) - at(i - 1)) - (at(i + 2) - at(i - 2))) / (12 * STEP),
  );
  const least = leastStabilizers(values, slopes);
  const table = new Float64Array(3 * (NODES + 1));
  for (let i = 0; i <= NODES; i++) {
    // The stabiliser is interpolated linearly, and must not fall below the least between nodes.
    const bend = 2 * least[i] - least[(i + 1) % NODES] - least[(i + NODES - 1) % NODES];
    table.set([at(i), slopes[i], least[i] + Math.abs(bend)], 3 * i);
  }
  return { kind: "angular", table };
}

function sample(owner: string, gamma: (angle: number) => number, angle: number): number {
  const name = (): string => `${owner}: the energy at the angle ${Number(angle.toPrecision(6))}`;
  const value: unknown = callUser(name, () => gamma(angle));
  if (isPositive(value)) return value;
  const code =
    typeof value === "number" && !Number.isFinite(value) ? "not-finite" : "callback-failed";
  throw new MeniscusError(code, `${name()} must be a positive number, but is ${describe(value)}.`);
}

/** The turns u that are tried, in nodes: all up to a right angle, most densely the small ones. */
const TURNS = [1, 2, 3, 4, 6, ...Array.from({ length: NODES / 32 }, (_, k) => 8 * (k + 1))].flatMap(
  (turn) => [turn, -turn],
);

/**
 * The least k with which no edge gains energy when it turns by u (Bao, Jiang and Li 2023):
 *
 *   k = 2 γ + max [(γ(θ + u)² - γ²) / γ - γ' sin 2u] / sin² u.
 *
 * If γ(θ + π) = γ(θ), turns up to a right angle stand for all. Otherwise no k serves for all.
 */
function leastStabilizers(values: Float64Array, slopes: Float64Array): Float64Array {
  const most = new Float64Array(values.length).fill(-Infinity);
  for (const turn of TURNS) {
    const twice = Math.sin(2 * turn * STEP);
    const weight = 1 / Math.sin(turn * STEP) ** 2;
    for (let i = 0; i < values.length; i++) {
      const own = values[i];
      const turned = values[(i + turn + NODES) % NODES];
      const excess = ((turned - own) * (turned + own)) / own - slopes[i] * twice;
      most[i] = Math.max(most[i], weight * excess);
    }
  }
  return most.map((excess, i) => 2 * values[i] + excess);
}

/** γ of a vector of any length, as assembly/front/tension/angular.ts has it. */
export function angularEnergy({ table }: AngularDensity, [x, y]: readonly number[]): number {
  const place = (Math.atan2(y, x) / STEP + NODES) % NODES;
  const node = Math.floor(place);
  const s = place - node;
  const rise = table[3 * node + 3] - table[3 * node];
  const c1 = STEP * table[3 * node + 1];
  const c3 = c1 + STEP * table[3 * node + 4] - 2 * rise;
  return Math.hypot(x, y) * (table[3 * node] + s * (c1 + s * (rise - c1 - c3 + s * c3)));
}

/** Whether γ + γ'' is negative anywhere, so that some directions are missing from equilibria. */
export function isStrong({ table }: AngularDensity): boolean {
  const at = (i: number): number => table[3 * (i % NODES)];
  for (let i = 1; i <= NODES; i++) {
    if (at(i - 1) + at(i + 1) < (2 * Math.cos(STEP) - 1e-13) * at(i)) return true;
  }
  return false;
}

/** Whether opposite normals have the same energy. */
export function isEven({ table }: AngularDensity): boolean {
  for (let i = 0; i < NODES / 2; i++) {
    if (Math.abs(table[3 * (i + NODES / 2)] / table[3 * i] - 1) > SAME) return false;
  }
  return true;
}
