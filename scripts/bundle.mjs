// Bundles src/ into dist/: ES modules with relative imports only, and the release Wasm embedded.
import fs from "node:fs";
import { build } from "esbuild";

/** Libraries get files of their own, which a user's bundler drops when nothing needs them. */
const LIBRARIES = ["clipper2-ts", "earcut", "papaparse"];
const EMBEDDED = ["@assemblyscript/loader", "assemblyscript"];

/** @type {import("esbuild").BuildOptions} */
const common = { bundle: true, format: "esm", target: "es2022", outdir: "dist" };

/** @type {import("esbuild").Plugin} */
const resolver = {
  name: "meniscus",
  setup(bundler) {
    bundler.onResolve({ filter: /^[^.]/ }, ({ path }) => {
      if (path === "#wasm") return { path, namespace: "wasm" };
      return LIBRARIES.includes(path) ? { path: `./vendor/${path}.js`, external: true } : null;
    });
    bundler.onLoad({ filter: /./, namespace: "wasm" }, () => ({
      contents: fs.readFileSync("build/release.wasm"),
      loader: "base64",
    }));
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
  plugins: [resolver],
});
fs.chmodSync("dist/cli.js", 0o755);

await build({
  ...common,
  entryPoints: Object.fromEntries(LIBRARIES.map((name) => [`vendor/${name}`, name])),
  minify: true,
});

const notices = [...LIBRARIES, ...EMBEDDED].map((name) => {
  const folder = `node_modules/${name}`;
  const { license } = JSON.parse(fs.readFileSync(`${folder}/package.json`, "utf8"));
  const files = fs.readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
  const texts = files.map((file) => fs.readFileSync(`${folder}/${file}`, "utf8"));
  return [`===== ${name} (${license})`, ...texts].join("\n\n");
});
fs.writeFileSync("dist/THIRD-PARTY-NOTICES.txt", notices.join("\n\n"));
