import { ESLint } from "eslint";
import { expect, it } from "vitest";

const eslint = new ESLint();

it.each([
  ["src/models/a/b.ts", "../../geometry/curve.js", true],
  ["src/geometry/a.ts", "../models/b.js", false],
  ["src/io/a.ts", "../view/svg.js", false],
  ["src/geometry/a.ts", "#wasm", false],
  ["src/io/a.ts", "node:fs", false],
  ["src/cases/a.ts", "meniscus", true],
  ["src/cases/a.ts", "../geometry/curve.js", false],
  ["assembly/solve/a.ts", "../dense/vector", true],
  ["assembly/dense/a.ts", "../sparse/matrix", false],
])("%s importing %s is allowed: %s", async (filePath, specifier, allowed) => {
  const [{ messages }] = await eslint.lintText(`import "${specifier}";\n`, { filePath });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(allowed ? [] : ["meniscus/layering"]);
});
