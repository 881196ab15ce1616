import { parseArgs } from "node:util";
import { papers } from "./index.js";
import type { Check, Figure, Paper } from "./paper.js";
import { heading, table, writeManual } from "./report.js";

const { values: flags, positionals: words } = parseArgs({
  allowPositionals: true,
  options: { long: { type: "boolean" }, write: { type: "boolean" } },
});

function matches(name: string): boolean {
  return words.some((word) => name.toLowerCase().includes(word.toLowerCase()));
}

function isSelected(paper: Paper, check: Check): boolean {
  const isPaperSelected = words.length === 0 || matches(paper.name);
  if (flags.write) return isPaperSelected;
  const isNamed = words.includes(check.id);
  return (isPaperSelected || matches(check.id)) && (!check.long || Boolean(flags.long) || isNamed);
}

/** A check that throws is a miss, and the others still run. */
function figuresOf(check: Check): Figure[] {
  const figures: Figure[] = [];
  try {
    for (const figure of check.run()) figures.push(figure);
  } catch (error) {
    const label = String(error);
    figures.push({
      label,
      source: "theory",
      reference: "",
      ours: NaN,
      tolerance: "",
      result: "miss",
    });
  }
  return figures;
}

const sections = new Map<Paper, string>();
const all: Figure[] = [];
for (const paper of papers) {
  const checks = paper.checks.filter((check) => isSelected(paper, check));
  if (checks.length === 0) continue;
  let section = heading(paper);
  process.stdout.write(section);
  for (const check of checks) {
    const start = performance.now();
    const figures = figuresOf(check);
    const text = table(check, figures);
    console.log(`${text}(${((performance.now() - start) / 1000).toFixed(1)} s)\n`);
    section += text;
    all.push(...figures);
  }
  sections.set(paper, section);
}

const [passed, missed] = ["ok", "miss"].map(
  (kind) => all.filter(({ result }) => result === kind).length,
);
if (all.length === 0)
  console.error(`Nothing matches. The papers: ${papers.map(({ name }) => name).join(", ")}`);
else if (flags.write) writeManual(papers, sections);
console.log(`${passed} passed, ${missed} failed`);
process.exitCode = missed > 0 || all.length === 0 ? 1 : 0;
