import type { Options } from "../../support/options.js";

export interface EulerianOptions {
  /** `"bdf2"` by default. */
  stepping?: "bdf2" | "euler";
  /** The two forms differ only by the error of quadrature. `"plain"` by default. */
  convection?: "plain" | "skew-symmetric";
  /** Keeps the balance of the total mass exactly, by one Lagrange multiplier. */
  preserveMass?: boolean;
  /** How far the solution is extended beyond the domain. By default it follows the velocity. */
  stripWidth?: number;
}

export const EULERIAN_OPTIONS = ["stepping", "convection", "preserveMass", "stripWidth"] as const;

export type EulerianSettings = Readonly<
  Required<Omit<EulerianOptions, "stripWidth">> & Pick<EulerianOptions, "stripWidth">
>;

export function readEulerianOptions(
  read: Options<(typeof EULERIAN_OPTIONS)[number]>,
): EulerianSettings {
  return {
    stepping: read.choice("stepping", ["bdf2", "euler"], "bdf2"),
    convection: read.choice("convection", ["plain", "skew-symmetric"], "plain"),
    preserveMass: read.boolean("preserveMass", false),
    stripWidth: read.has("stripWidth") ? read.positive("stripWidth") : undefined,
  };
}
