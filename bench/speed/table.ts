export type Row = Record<string, number | string | undefined>;

export interface Table {
  readonly title: string;
  readonly rows: readonly Row[];
}

export interface Settings {
  /** How often each side is timed. */
  readonly rounds: number;
  /** Whether a row is wanted. */
  wants(name: string): boolean;
}

export function short(value: number): string {
  if (Number.isInteger(value)) return value.toLocaleString("en");
  return Math.abs(value) < 1e-3 ? value.toExponential(1) : String(Number(value.toPrecision(3)));
}

export function toMarkdown({ title, rows }: Table): string {
  const names = Array.from(new Set(rows.flatMap(Object.keys)));
  const cells = rows.map((row) =>
    names.map((name) => (typeof row[name] === "number" ? short(row[name]) : (row[name] ?? ""))),
  );
  const lines = [names, names.map(() => "---"), ...cells].map((own) => `| ${own.join(" | ")} |`);
  return `\n## ${title}\n\n${lines.join("\n")}`;
}

/** The note for a row. */
export function verdict(isMet: boolean): string {
  return isMet ? "ok" : "MISSED";
}
