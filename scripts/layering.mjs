// The lint rule behind docs/architecture.md: a folder imports only from the layers below it.
import path from "node:path";

/**
 * From the bottom up. Folders of one layer do not import each other.
 * @type {Record<string, string[][]>}
 */
const LAYERS = {
  src: [
    ["support"],
    ["engine"],
    ["geometry"],
    ["linalg"],
    ["fem"],
    ["simulation"],
    ["models"],
    ["io", "view"],
    ["node", "index"],
    ["cases", "shell"],
    ["cli", "gallery"],
  ],
  assembly: [
    ["host"],
    ["memory"],
    ["dense"],
    ["sparse"],
    ["solve"],
    ["search"],
    ["mesh"],
    ["cut"],
    ["assemble"],
    ["front"],
    ["exports"],
    ["index"],
  ],
};

/**
 * @param {string} file A path from the project's root.
 * @returns {{ tree: string, folder: string, layer: number }}
 */
function placeOf(file) {
  const [tree, name = ""] = file.split(path.sep);
  const folder = name.replace(/\..*/, "");
  return { tree, folder, layer: LAYERS[tree]?.findIndex((row) => row.includes(folder)) ?? -1 };
}

/**
 * @param {string} file
 * @param {string} specifier
 * @returns {string | undefined} Why the file may not make this import.
 */
function objection(file, specifier) {
  const from = placeOf(file);
  if (from.layer < 0) return `Give ${from.folder} a place in scripts/layering.mjs.`;
  if (specifier.startsWith("node:") && !["node", "cli"].includes(from.folder)) {
    return "Only node/ and cli/ may depend on Node.";
  }
  if (/^(#wasm|@assemblyscript\/loader)/.test(specifier) && from.folder !== "engine") {
    return "Only engine/ loads Wasm.";
  }
  if (/^meniscus($|\/)/.test(specifier) && from.folder !== "cases") {
    return "Only cases/ imports the package by name.";
  }
  if (!specifier.startsWith(".")) return undefined;
  const to = placeOf(path.join(path.dirname(file), specifier));
  if (to.tree === from.tree && to.folder === from.folder) return undefined;
  if (from.folder === "cases") return 'Cases use the public API: import from "meniscus".';
  if (to.tree === from.tree && to.layer >= 0 && to.layer < from.layer) return undefined;
  return `${from.folder} may not import from ${to.folder}, which is not in a layer below it.`;
}

/** @type {import("eslint").Rule.RuleModule} */
export const layering = {
  meta: { type: "problem" },
  create(context) {
    const file = path.relative(context.cwd, context.filename);
    /** @param {import("estree").Node & { source?: import("estree").Node | null }} node */
    const check = (node) => {
      if (node.source?.type !== "Literal") return;
      const message = objection(file, String(node.source.value));
      if (message) context.report({ node, message });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    };
  },
};
