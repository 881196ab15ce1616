// Measures of a run that are taken step by step, on request.
import type { Coefficient, Expression } from "../../fem/forms/expression.js";
import { assemble } from "../../fem/problems/assemble.js";
import { errorNorms } from "../../fem/problems/integrate.js";
import type { Form } from "../../fem/problems/problem.js";
import type { Region } from "../../fem/regions/region.js";
import type { Field } from "../../fem/spaces/field.js";
import type { Space } from "../../fem/spaces/space.js";
import { conditionNumber } from "../../linalg/factorization.js";
import { Options } from "../../support/options.js";
import { readScalar } from "../coefficients.js";

export interface MonitorOptions {
  /** Measures `supplied`. */
  supply?: boolean;
  /** Measures `condition` and `nonzeros`. */
  matrix?: boolean;
  /** An exact solution for the main field, from which `spaceTimeError` is measured. */
  exact?: Coefficient;
}

export interface MonitoredMeasures {
  /** The mass that sources and given fluxes have brought in, by the scheme's own quadrature. */
  readonly supplied?: number;
  /** An estimate of the last matrix's condition number in the 1-norm. */
  readonly condition?: number;
  readonly nonzeros?: number;
  /** The L² norm of the error over space and all the time so far. */
  readonly spaceTimeError?: number;
}

/** Entries that are not monitored stay zero. */
export type Tally = {
  readonly supplied: number;
  readonly squaredError: number;
  readonly condition: number;
  readonly nonzeros: number;
};

export const EMPTY_TALLY: Tally = { supplied: 0, squaredError: 0, condition: 0, nonzeros: 0 };

export class Monitor {
  constructor(
    readonly wantsSupply: boolean,
    private readonly wantsMatrix: boolean,
    private readonly exact?: Expression<0>,
  ) {}

  /** A checkpoint without these sums cannot serve a simulation that reports them. */
  get signature(): Record<string, boolean> {
    return { "monitor.supply": this.wantsSupply, "monitor.exact": this.exact !== undefined };
  }

  matrixOf(
    spaces: Space<0>[],
    form: Form<Space<0>[]>,
    at: Field<0>[],
  ): Pick<Tally, "condition" | "nonzeros"> {
    if (!this.wantsMatrix) return { condition: 0, nonzeros: 0 };
    const { matrix } = assemble<Space<0>[]>(spaces, form, { at });
    return { condition: conditionNumber(matrix), nonzeros: matrix.values.length };
  }

  squaredErrorOf(field: Field<0>, over: Region): number {
    return this.exact ? errorNorms(field, this.exact, { over }).l2 ** 2 : 0;
  }

  measures({ supplied, squaredError, condition, nonzeros }: Tally): MonitoredMeasures {
    return {
      ...(this.wantsSupply && { supplied }),
      ...(this.wantsMatrix && { condition, nonzeros }),
      ...(this.exact && { spaceTimeError: Math.sqrt(squaredError) }),
    };
  }
}

export function readMonitor(outer: Options<"monitor">): Monitor {
  const names = ["supply", "matrix", "exact"] as const;
  const read = new Options(`${outer.owner}: monitor`, outer.raw("monitor") ?? {}, names);
  return new Monitor(
    read.boolean("supply", false),
    read.boolean("matrix", false),
    read.has("exact") ? readScalar(read, "exact") : undefined,
  );
}
