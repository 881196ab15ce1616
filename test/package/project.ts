import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { afterAll, beforeAll } from "vitest";

/** A new folder with the packed tarball installed, for the tests of one file. */
export function useProject() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "meniscus-user-"));
  const run = (command, ...args) =>
    execFileSync(command, args, { cwd: folder, encoding: "utf8", stdio: "pipe" });
  const write = (name, text) => {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  };
  beforeAll(() => {
    const [{ filename }] = JSON.parse(
      run("npm", "pack", "--json", "--ignore-scripts", process.cwd()),
    );
    fs.renameSync(path.join(folder, filename), path.join(folder, "meniscus.tgz"));
    write("package.json", '{ "type": "module" }');
    run("npm", "install", "--offline", "--no-audit", "./meniscus.tgz");
  });
  afterAll(() => fs.rmSync(folder, { recursive: true }));
  return { folder, run, write };
}

/** One of our development tools. */
export const tool = (name) => path.resolve("node_modules/.bin", name);
