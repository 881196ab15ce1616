import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import ts from "typescript-eslint";
import { layering } from "./scripts/layering.mjs";

export default defineConfig(
  { ignores: ["build", "dist", "out"] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    plugins: { meniscus: { rules: { layering } } },
    rules: {
      eqeqeq: "error",
      "no-eval": "error",
      "no-new-func": "error",
      "no-undef": "off",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }],
    },
  },
  {
    files: ["{src,assembly,bench}/**/*.ts"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  { files: ["{src,assembly}/**/*.ts"], rules: { "meniscus/layering": "error" } },
  {
    files: ["src/**/*.ts"],
    ignores: ["src/engine/**"],
    rules: {
      "no-restricted-globals": ["error", { name: "WebAssembly", message: "Go through engine/." }],
    },
  },
  // AssemblyScript has one kind of equality.
  { files: ["assembly/**/*.ts"], rules: { eqeqeq: "off" } },
);
