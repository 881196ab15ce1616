// The release build, as a user gets it.
import fs from "node:fs";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { expect, it } from "vitest";
import { examplesIn, isReadmeOutput, readmeExample } from "./examples.js";
import { tool, useProject } from "./project.js";

const { folder, run, write } = useProject();
const node = (code) => run(process.execPath, "--input-type=module", "--eval", code);

it("runs the README's example, and the command", () => {
  expect(node(readmeExample)).toSatisfy(isReadmeOutput);
  expect(run("node_modules/.bin/meniscus", "list")).toContain("flower");
});

it.each(fs.readdirSync("docs", { recursive: true }).filter((name) => name.endsWith(".md")))(
  "runs the examples of docs/%s",
  (page) => {
    for (const code of examplesIn(`docs/${page}`)) expect(() => node(code)).not.toThrow();
  },
);

it("has types that hold in a strict project", () => {
  const { exports } = JSON.parse(fs.readFileSync("package.json", "utf8"));
  const entries = Object.keys(exports).filter((entry) => !entry.endsWith(".json"));
  const imports = entries.map((entry) => `import "meniscus${entry.slice(1)}";`);
  const misuse = "// @ts-expect-error\nflow.shape.volume;";
  write("user.ts", [...imports, readmeExample, misuse].join("\n"));
  expect(run(tool("tsc"), "--strict", "--noEmit", "--module", "nodenext", "user.ts")).toBe("");
});

it("passes publint and arethetypeswrong", () => {
  expect(run(tool("publint"), "--strict", "meniscus.tgz")).toContain("All good");
  // It exits with 1, and so throws, if there is a problem.
  expect(run(tool("attw"), "--profile", "esm-only", "meniscus.tgz")).toContain("meniscus/fem");
});

it("bundles surface diffusion in under 250 kB, without the libraries", () => {
  const { metafile, outputFiles } = buildSync({
    stdin: { contents: readmeExample, resolveDir: folder },
    bundle: true,
    minify: true,
    write: false,
    metafile: true,
  });
  const [{ inputs }] = Object.values(metafile.outputs);
  expect(Object.keys(inputs).filter((file) => file.includes("vendor"))).toEqual([]);
  expect(gzipSync(outputFiles[0].contents).length).toBeLessThan(250_000);
});
