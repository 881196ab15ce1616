import fs from "node:fs";
import path from "node:path";
import ts from "typescript";
import { expect, it } from "vitest";

const filesIn = (folder, ending) =>
  fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(ending))
    .map((name) => path.join(folder, name));

// What it lists is a promise. After adding to it on purpose, run: npx vitest run test/tree --update
it("has the public API of its report", async () => {
  await expect(fs.readFileSync("build/api.txt", "utf8")).toMatchFileSnapshot("../../docs/api.txt");
});

it("has a doc comment on every export", () => {
  const { exports } = JSON.parse(fs.readFileSync("package.json", "utf8"));
  const entries = Object.values(exports).flatMap(({ types }) => types ?? []);
  const program = ts.createProgram(entries, {
    module: ts.ModuleKind.NodeNext,
    noLib: true,
    types: [],
  });
  const checker = program.getTypeChecker();
  const symbols = entries.flatMap((file) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file))),
  );
  const bare = symbols.filter(
    (own) => checker.getAliasedSymbol(own).getDocumentationComment(checker).length === 0,
  );
  expect(symbols.length).toBeGreaterThan(100);
  expect(bare.map(({ name }) => name)).toEqual([]);
});

it("has no cycle of imports, not even of types", () => {
  const done = new Set();
  const visit = (file, trail) => {
    expect(trail, "a cycle").not.toContain(file);
    if (done.has(file)) return;
    for (const { fileName } of ts.preProcessFile(fs.readFileSync(file, "utf8")).importedFiles) {
      const next = path.join(path.dirname(file), fileName.replace(/(\.js)?$/, ".ts"));
      if (fileName.startsWith(".") && fs.existsSync(next)) visit(next, [...trail, file]);
    }
    done.add(file);
  };
  for (const file of ["src", "assembly", "bench"].flatMap((folder) => filesIn(folder, ".ts")))
    visit(file, []);
});

it("has no broken link in its manual", () => {
  const anchorsOf = (file) =>
    Array.from(fs.readFileSync(file, "utf8").matchAll(/^#+ (.*)/gm), ([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\p{L}\d -]/gu, "")
        .replaceAll(" ", "-"),
    );
  const broken = ["README.md", ...filesIn("docs", ".md")].flatMap((page) => {
    const links = Array.from(
      fs.readFileSync(page, "utf8").matchAll(/\]\(([\w./-]*)(?:#([^)]+))?\)/g),
    );
    const isSound = ([, name, anchor]) => {
      const file = name ? path.join(path.dirname(page), name) : page;
      return fs.existsSync(file) && (!anchor || anchorsOf(file).includes(anchor));
    };
    return links.filter((link) => !isSound(link)).map(([link]) => `${page}: ${link}`);
  });
  expect(broken).toEqual([]);
});
