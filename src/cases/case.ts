import type { Shape, Simulation } from "meniscus";

/** An example that the command line can list and run. */
export interface Case<Parameters extends Record<string, number | string> = Record<string, never>> {
  readonly name: string;
  readonly title: string;
  /** The problem, and where it comes from. */
  readonly description: string;
  /** What a user may change, with the defaults. Every case runs to the time `until`. */
  readonly parameters: Parameters & { until: number };
  /** The measures that the scheme keeps constant. */
  readonly conserved: readonly string[];
  /** The names of the fields that pictures show as colours and as arrows. */
  readonly field?: string;
  readonly arrows?: string;
  start(parameters: Parameters): Simulation<Shape | undefined>;
}

export type AnyCase = Case<Record<string, number | string>>;

export function defineCase<Parameters extends Record<string, number | string>>(
  definition: Case<Parameters>,
): AnyCase {
  return definition;
}
