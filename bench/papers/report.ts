// The results as Markdown, for the terminal and for docs/verification.md.
import fs from "node:fs";
import { type Check, type Figure, format, type Paper } from "./paper.js";

const MANUAL = "docs/verification.md";
const INTRODUCTION = `# Verification

\`npm run verify\` prints each reference figure beside ours, and fails on a miss.

| command | runs |
| --- | --- |
| \`npm run verify\` | the quick tier of every paper |
| \`npm run verify -- --long\` | the long tier as well |
| \`npm run verify -- bao BZ-8\` | the papers and checks whose names contain any of the words |
| \`npm run verify -- --write bao\` | both tiers of the named papers, and rewrites their sections of this page |

A reference is *published* in the paper, *independent* if a second implementation of the paper's
method gave it, or from *theory*. The figures do not depend on the hardware beyond rounding.
*Not reproduced* marks a published figure that we miss. The text above it says what is known of the cause.

`;

export function heading({ title, citation }: Paper): string {
  return `## ${title}\n\n${citation}\n\n`;
}

export function table(check: Check, figures: readonly Figure[]): string {
  const header = ["figure", "reference", "source", "ours", "tolerance", "result"];
  const rows = figures.map(({ label, reference, source, ours, tolerance, result }) => {
    const digits = Math.max(5, reference.replace(/e.*|\D/g, "").replace(/^0+/, "").length);
    return [
      label,
      reference,
      source,
      format(ours, digits),
      tolerance,
      result === "miss" ? "**MISS**" : result,
    ];
  });
  const widths = header.map((_, k) => Math.max(...[header, ...rows].map((row) => row[k].length)));
  const lines = [header, widths.map((width) => "-".repeat(width)), ...rows].map(
    (row) => `| ${row.map((cell, k) => cell.padEnd(widths[k])).join(" | ")} |\n`,
  );
  const title = `### ${check.id}${check.long ? " (long)" : ""}`;
  return `${title}\n\n${check.description}\n\n${lines.join("")}\n`;
}

/** Replaces the sections of the papers that were run, and keeps the others. */
export function writeManual(papers: readonly Paper[], fresh: ReadonlyMap<Paper, string>): void {
  const old = fs.existsSync(MANUAL) ? fs.readFileSync(MANUAL, "utf8").split(/^(?=## )/m) : [];
  const sections = papers.flatMap(
    (paper) => fresh.get(paper) ?? old.find((text) => text.startsWith(`## ${paper.title}\n`)) ?? [],
  );
  fs.writeFileSync(
    MANUAL,
    `${INTRODUCTION}${sections.map((text) => text.trimEnd()).join("\n\n")}\n`,
  );
}
