// Builds the gallery as a static site: node scripts/site.mjs [--serve] [--without-api] [FOLDER]
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { parseArgs } from "node:util";
import { context } from "esbuild";
import highlighter from "highlight.js";
import { embeddedWasm, writeNotices } from "./embedding.mjs";

const { values: flags, positionals } = parseArgs({
  options: { serve: { type: "boolean" }, "without-api": { type: "boolean" } },
  allowPositionals: true,
});
const [outdir = "build/site"] = positionals;

/** @returns {Record<string, string>} For each case, its file without the other cases. */
function highlightedCases() {
  const definition = /^export const \w+ = defineCase\(\{\n {2}name: "([^"]+)".*?^\}\);\n/gms;
  const entries = fs.readdirSync("src/cases").flatMap((file) => {
    const text = fs.readFileSync(`src/cases/${file}`, "utf8");
    return Array.from(text.matchAll(definition), ([own]) => own).map((own) => {
      const code = text.replace(definition, (other) => (other === own ? own : ""));
      const { value } = highlighter.highlight(code.replace(/\n{3,}/g, "\n\n").trim(), {
        language: "typescript",
      });
      return [own.split('"')[1], value];
    });
  });
  return Object.fromEntries(entries);
}

/** @type {import("esbuild").Plugin} */
const sources = {
  name: "sources",
  setup(bundler) {
    bundler.onResolve({ filter: /^#sources$/ }, ({ path }) => ({ path, namespace: "sources" }));
    bundler.onLoad({ filter: /./, namespace: "sources" }, () => ({
      contents: JSON.stringify(highlightedCases()),
      loader: "json",
    }));
  },
};

const bundler = await context({
  entryPoints: {
    page: "src/gallery/page/main.ts",
    worker: "src/gallery/worker/main.ts",
    speed: "bench/speed/page/main.ts",
    "speed-worker": "bench/speed/page/worker.ts",
    style: "src/gallery/style.css",
  },
  outdir,
  bundle: true,
  splitting: true,
  chunkNames: "chunks/[hash]",
  minify: true,
  format: "esm",
  target: "es2022",
  plugins: [embeddedWasm, sources],
});
await bundler.rebuild();
for (const name of ["index.html", "icon.svg", "thumbnails"]) {
  fs.cpSync(`src/gallery/${name}`, `${outdir}/${name}`, { recursive: true });
}
fs.copyFileSync("bench/speed/page/speed.html", `${outdir}/speed.html`);
writeNotices(outdir, ["three", "uplot", "highlight.js"]);
if (!flags["without-api"]) {
  const typedoc = ["node_modules/typedoc/bin/typedoc", "--out", `${outdir}/api`];
  execFileSync(process.execPath, typedoc, { stdio: "inherit" });
}

if (flags.serve) {
  const { port } = await bundler.serve({ host: "127.0.0.1", servedir: outdir });
  console.log(`The gallery is at http://127.0.0.1:${port}/`);
} else {
  await bundler.dispose();
  console.log(`The site is in ${outdir}`);
}
