// Cuts dist/types down to what the entry points lead to, so that no internals are published. Writes
// those declarations as build/api.txt, which a test compares with the committed report.
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";

const { exports } = JSON.parse(fs.readFileSync("package.json", "utf8"));
const entries = Object.entries(exports).filter(([, target]) => target.types);
const program = ts.createProgram(
  entries.map(([, { types }]) => path.resolve(types)),
  { module: ts.ModuleKind.NodeNext, noLib: true, types: [] },
);
const checker = program.getTypeChecker();

/** @type {Set<ts.Node>} Statements, and the names of imports. */
const needed = new Set();

/** @param {ts.Node} declaration */
function need(declaration) {
  const statement = ts.findAncestor(declaration, ({ parent }) => parent && ts.isSourceFile(parent));
  if (!statement) return;
  const isLink = ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement);
  const unit = isLink ? declaration : statement;
  if (needed.has(unit)) return;
  needed.add(unit);
  if (!isLink) visit(unit);
}

/** @param {ts.Symbol | undefined} symbol */
function follow(symbol) {
  symbol?.declarations?.forEach(need);
  if (symbol && symbol.flags & ts.SymbolFlags.Alias)
    follow(checker.getImmediateAliasedSymbol(symbol));
}

/** @param {ts.Node} node */
function visit(node) {
  if (ts.isIdentifier(node)) follow(checker.getSymbolAtLocation(node));
  ts.forEachChild(node, visit);
}

/**
 * @param {ts.Statement} statement
 * @returns {string[]} Its text, without the names that nothing needs.
 */
function pruned(statement) {
  const list = ts.isImportDeclaration(statement)
    ? statement.importClause?.namedBindings
    : ts.isExportDeclaration(statement) && statement.exportClause;
  if (!list || !("elements" in list)) return needed.has(statement) ? [statement.getFullText()] : [];
  const names = [...list.elements].filter((own) => needed.has(own)).map((own) => own.getText());
  const text = statement.getText().replace(/\{.*\}/s, `{ ${names.join(", ")} }`);
  return names.length > 0 ? [`\n${text}`] : [];
}

const lists = entries.map(([name, { types }]) => {
  const file = /** @type {ts.SourceFile} */ (program.getSourceFile(path.resolve(types)));
  const symbols = checker.getExportsOfModule(
    /** @type {ts.Symbol} */ (checker.getSymbolAtLocation(file)),
  );
  symbols.forEach(follow);
  const names = symbols.map((symbol) => `  ${symbol.name}\n`);
  return `meniscus${name.slice(1)} exports\n${names.sort().join("")}`;
});

fs.rmSync("dist/types", { recursive: true });
for (const { fileName, statements, libReferenceDirectives } of program.getSourceFiles()) {
  const text = statements
    .flatMap(pruned)
    .join("")
    .replace(/^\/\/\/.*\n/gm, "");
  if (!text) continue;
  const libraries = libReferenceDirectives.map(
    (own) => `/// <reference lib="${own.fileName}" />\n`,
  );
  fs.mkdirSync(path.dirname(fileName), { recursive: true });
  fs.writeFileSync(fileName, `${libraries.join("")}${text.trim()}\nexport {};\n`);
}

const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
const declarations = Array.from(needed)
  .filter((node) => ts.isSourceFile(node.parent))
  .map((node) => printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()))
  .map((text) =>
    text
      .replace(/^(export )?(declare )?/, "")
      .replace(/^ +(#private|private (?!constructor)).*\n/gm, ""),
  );
fs.writeFileSync("build/api.txt", `${[...lists, ...declarations.sort()].join("\n")}\n`);
