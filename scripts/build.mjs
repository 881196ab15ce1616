// Installs and builds whatever is missing or out of date. Until the install has run, this file
// can rely on nothing but Node itself.
import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

const ASC = "node node_modules/assemblyscript/bin/asc.js --transform ./scripts/inlining.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

/**
 * @param {string} command
 * @returns {Promise<void>}
 */
function shell(command) {
  return new Promise((resolve) => {
    // Output goes to stderr, so that `npm pack --json` and piped runs stay clean.
    spawn(command, { shell: true, stdio: ["ignore", 2, 2] }).on("exit", (status) => {
      if (status !== 0) process.exit(status ?? 1);
      resolve();
    });
  });
}

/** @param {string[]} inputs Files and folders. */
function fingerprint(inputs) {
  const hash = createHash("sha256");
  /** @param {string} entry */
  const visit = (entry) => {
    if (!fs.statSync(entry).isDirectory()) hash.update(entry).update(fs.readFileSync(entry));
    else for (const name of fs.readdirSync(entry).sort()) visit(path.join(entry, name));
  };
  inputs.forEach(visit);
  return hash.digest("hex");
}

/**
 * @param {string} name
 * @param {{ inputs: string[], output: string }} files
 * @param {() => Promise<unknown>} action
 */
async function whenStale(name, { inputs, output }, action) {
  const stamp = `build/${name}.stamp`;
  const current = fingerprint(inputs);
  const built = fs.existsSync(output) && fs.existsSync(stamp);
  if (built && fs.readFileSync(stamp, "utf8") === current) return;
  console.error(`Building ${name}`);
  fs.rmSync(stamp, { force: true });
  await action();
  fs.writeFileSync(stamp, current);
}

const { devDependencies } = JSON.parse(fs.readFileSync("package.json", "utf8"));
if (Object.keys(devDependencies).some((name) => !fs.existsSync(`node_modules/${name}`))) {
  await shell("npm ci --include=dev --ignore-scripts");
}
fs.mkdirSync("build", { recursive: true });

await Promise.all(
  ["release", "checked"].map((target) =>
    whenStale(
      `wasm-${target}`,
      {
        inputs: ["assembly", "asconfig.json", "scripts/inlining.mjs"],
        output: `build/${target}.wasm`,
      },
      () => shell(`${ASC} --target ${target}`),
    ),
  ),
);

await whenStale(
  "package",
  { inputs: ["src", "build/release.wasm", "scripts", "package.json"], output: "dist/index.js" },
  async () => {
    fs.rmSync("dist", { recursive: true, force: true });
    await Promise.all([
      shell("node scripts/bundle.mjs"),
      shell("node node_modules/typescript/bin/tsc -p tsconfig.build.json").then(() =>
        shell("node scripts/declarations.mjs"),
      ),
    ]);
  },
);
