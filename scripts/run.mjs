// Runs a TypeScript program against the built package: node scripts/run.mjs FILE [ARGUMENTS]
import { spawnSync } from "node:child_process";
import { buildSync } from "esbuild";

const [entry, ...parameters] = process.argv.slice(2);
const outfile = `build/programs/${entry.replace(/\.ts$/, "").replace(/\W+/g, "-")}.mjs`;
buildSync({
  entryPoints: [entry],
  outfile,
  bundle: true,
  format: "esm",
  platform: "node",
  packages: "external",
  // Without the path aliases, "meniscus" means dist/, as it does for a user.
  tsconfigRaw: {},
});
const { status } = spawnSync(process.execPath, [outfile, ...parameters], { stdio: "inherit" });
process.exit(status ?? 1);
