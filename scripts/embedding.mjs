// What the package and the site both put into their bundles.
import fs from "node:fs";

/**
 * Drops the names of the functions, which only profiles need.
 * @param {Uint8Array} binary
 */
function withoutCustomSections(binary) {
  const kept = [binary.subarray(0, 8)];
  for (let start = 8, end; start < binary.length; start = end) {
    let size = 0;
    end = start;
    // After the section's id comes its size, in LEB128.
    do size += (binary[++end] & 127) * 128 ** (end - start - 1);
    while (binary[end] & 128);
    end += 1 + size;
    if (binary[start] !== 0) kept.push(binary.subarray(start, end));
  }
  return Buffer.concat(kept);
}

/** @type {import("esbuild").Plugin} */
export const embeddedWasm = {
  name: "wasm",
  setup(bundler) {
    bundler.onResolve({ filter: /^#wasm$/ }, ({ path }) => ({ path, namespace: "wasm" }));
    bundler.onLoad({ filter: /./, namespace: "wasm" }, () => ({
      contents: withoutCustomSections(fs.readFileSync("build/release.wasm")),
      loader: "base64",
    }));
  },
};

/** The package gives these files of their own, which a user's bundler drops when nothing needs them. */
export const LIBRARIES = ["clipper2-ts", "earcut", "papaparse"];

/**
 * Writes the licences of the libraries in a folder's bundles.
 * @param {string} folder
 * @param {string[]} others Those besides the package's own.
 */
export function writeNotices(folder, others = []) {
  const names = [...LIBRARIES, "@assemblyscript/loader", "assemblyscript", ...others];
  const notices = names.map((name) => {
    const home = `node_modules/${name}`;
    const { license } = JSON.parse(fs.readFileSync(`${home}/package.json`, "utf8"));
    const files = fs.readdirSync(home).filter((file) => /^(licen[cs]e|notice)/i.test(file));
    const texts = files.map((file) => fs.readFileSync(`${home}/${file}`, "utf8"));
    return [`===== ${name} (${license})`, ...texts].join("\n\n");
  });
  fs.writeFileSync(`${folder}/THIRD-PARTY-NOTICES.txt`, notices.join("\n\n"));
}
