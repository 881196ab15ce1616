// How the figures of a paper are stated and judged.

export interface Paper {
  /** What a filter matches, besides the ids of the checks. */
  readonly name: string;
  readonly title: string;
  readonly citation: string;
  readonly checks: readonly Check[];
}

export interface Check {
  readonly id: string;
  /** The problem, and any choice that the paper leaves open. */
  readonly description: string;
  /** Runs only with --long. */
  readonly long?: boolean;
  run(): Iterable<Figure>;
}

/**
 * Where a reference value comes from: the paper, a second implementation of its method, or
 * mathematics.
 */
export type Source = "published" | "independent" | "theory";

export interface Figure {
  readonly label: string;
  readonly source: Source;
  readonly reference: string;
  readonly ours: number;
  readonly tolerance: string;
  readonly result: "ok" | "miss" | "not reproduced";
}

export type Tolerance = { relative: number } | { absolute: number };

/** A figure that must be near its reference. */
export function near(
  label: string,
  ours: number,
  reference: number,
  tolerance: Tolerance,
  source: Source = "published",
): Figure {
  const isRelative = "relative" in tolerance;
  const allowed = isRelative ? tolerance.relative * Math.abs(reference) : tolerance.absolute;
  return {
    label,
    source,
    reference: format(reference, 11),
    ours,
    tolerance: isRelative ? `${format(100 * tolerance.relative)} %` : `± ${format(allowed)}`,
    result: verdict(Math.abs(ours - reference) <= allowed),
  };
}

export function atMost(
  label: string,
  ours: number,
  bound: number,
  source: Source = "theory",
): Figure {
  return {
    label,
    source,
    reference: format(bound),
    ours,
    tolerance: "at most",
    result: verdict(ours <= bound),
  };
}

export function atLeast(
  label: string,
  ours: number,
  bound: number,
  source: Source = "theory",
): Figure {
  return {
    label,
    source,
    reference: format(bound),
    ours,
    tolerance: "at least",
    result: verdict(ours >= bound),
  };
}

/**
 * A published figure that we do not reach, and have reason to doubt. It is shown beside ours, and
 * counts neither way. The check's description says what is known of the cause.
 */
export function unreproduced(label: string, ours: number, published: number): Figure {
  const reference = format(published);
  return {
    label,
    source: "published",
    reference,
    ours,
    tolerance: "none",
    result: "not reproduced",
  };
}

function verdict(passes: boolean): Figure["result"] {
  return passes ? "ok" : "miss";
}

/** The order of convergence between two errors whose step sizes differ by `ratio`. */
export function order(coarse: number, fine: number, ratio = 2): number {
  return Math.log(coarse / fine) / Math.log(ratio);
}

export function format(value: number, digits = 5): string {
  const rounded = Number(value.toPrecision(digits));
  const isPlain = rounded === 0 || (Math.abs(rounded) >= 0.1 && Math.abs(rounded) < 1e7);
  return isPlain ? String(rounded) : rounded.toExponential();
}
