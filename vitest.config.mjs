import fs from "node:fs";
import path from "node:path";
import { defineConfig } from "vitest/config";

const root = import.meta.dirname;

/** Tests run the source on the bounds-checked binary; test/package/ tries the release build. */
const checkedBinary = {
  name: "checked-wasm",
  enforce: "pre",
  resolveId: (id) => (id === "#wasm" ? "\0wasm" : null),
  load: (id) =>
    id === "\0wasm"
      ? `export default "${fs.readFileSync(path.join(root, "build/checked.wasm"), "base64")}"`
      : null,
};

export default defineConfig({
  plugins: [checkedBinary],
  resolve: {
    alias: [
      { find: /^meniscus$/, replacement: path.join(root, "src/index.ts") },
      { find: /^meniscus\/(\w+)$/, replacement: path.join(root, "src/$1/index.ts") },
    ],
  },
  test: {
    include: ["test/**/*.test.ts"],
    setupFiles: ["test/setup.ts"],
    testTimeout: 120_000,
    hookTimeout: 240_000,
    maxWorkers: 2,
    isolate: false,
  },
});
