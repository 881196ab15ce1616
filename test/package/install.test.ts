// The release build, as a user gets it.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { buildSync } from "esbuild";
import { afterAll, beforeAll, expect, it } from "vitest";
import { examplesIn, isReadmeOutput, readmeExample } from "./examples.js";

const project = fs.mkdtempSync(path.join(os.tmpdir(), "meniscus-user-"));
const run = (command, ...args) =>
  execFileSync(command, args, { cwd: project, encoding: "utf8", stdio: "pipe" });
const node = (code) => run(process.execPath, "--input-type=module", "--eval", code);

beforeAll(() => {
  const [{ filename }] = JSON.parse(
    run("npm", "pack", "--json", "--ignore-scripts", process.cwd()),
  );
  fs.writeFileSync(path.join(project, "package.json"), '{ "type": "module" }');
  run("npm", "install", "--offline", "--no-audit", `./${filename}`);
});
afterAll(() => fs.rmSync(project, { recursive: true }));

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
  fs.writeFileSync(path.join(project, "user.ts"), [...imports, readmeExample, misuse].join("\n"));
  const tsc = path.resolve("node_modules/typescript/bin/tsc");
  expect(
    run(process.execPath, tsc, "--strict", "--noEmit", "--module", "nodenext", "user.ts"),
  ).toBe("");
});

it("leaves libraries out of a bundle that does not use them", () => {
  const { metafile } = buildSync({
    stdin: { contents: readmeExample, resolveDir: project },
    bundle: true,
    write: false,
    metafile: true,
  });
  const [{ inputs }] = Object.values(metafile.outputs);
  expect(Object.keys(inputs).filter((file) => file.includes("vendor"))).toEqual([]);
});
