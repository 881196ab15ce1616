// Bundles src/ into dist/: ES modules with relative imports only, and the release Wasm embedded.
import fs from "node:fs";
import { build } from "esbuild";
import { embeddedWasm, LIBRARIES, writeNotices } from "./embedding.mjs";

/** @type {import("esbuild").BuildOptions} */
const common = { bundle: true, format: "esm", target: "es2022", outdir: "dist" };

/** @type {import("esbuild").Plugin} */
const vendored = {
  name: "vendored",
  setup(bundler) {
    bundler.onResolve({ filter: /^[^.]/ }, ({ path }) =>
      LIBRARIES.includes(path) ? { path: `./vendor/${path}.js`, external: true } : null,
    );
  },
};

const { exports } = JSON.parse(fs.readFileSync("package.json", "utf8"));
const subpaths = Object.keys(exports).flatMap((key) => /^\.\/(\w+)$/.exec(key)?.[1] ?? []);

await build({
  ...common,
  entryPoints: {
    index: "src/index.ts",
    cli: "src/cli/main.ts",
    ...Object.fromEntries(subpaths.map((name) => [name, `src/${name}/index.ts`])),
  },
  splitting: true,
  external: ["node:*"],
  plugins: [embeddedWasm, vendored],
});
fs.chmodSync("dist/cli.js", 0o755);

await build({
  ...common,
  entryPoints: Object.fromEntries(LIBRARIES.map((name) => [`vendor/${name}`, name])),
  minify: true,
});

writeNotices("dist");
