// Opens a folder's pages in Chromium, for tests, benchmarks and thumbnails.
import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import { chromium } from "playwright-core";

export const chromiumPath = (process.env.PATH ?? "")
  .split(path.delimiter)
  .flatMap((folder) => ["chromium", "chromium-browser"].map((name) => path.join(folder, name)))
  .find((file) => fs.existsSync(file));

/** @type {Record<string, string>} */
const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

/**
 * Everything is served under the strictest policy that Wasm allows.
 * @param {string} folder
 * @param {string[]} [flags] For Chromium.
 */
export async function openInBrowser(folder, flags = []) {
  if (!chromiumPath) throw new Error("This needs chromium on PATH.");
  const server = http.createServer((request, response) => {
    const { pathname } = new URL(request.url ?? "/", "http://127.0.0.1");
    const file = path.join(folder, pathname.replace(/\/$/, "/index.html"));
    fs.readFile(file, (error, contents) => {
      response.writeHead(error ? 404 : 200, {
        "content-type": TYPES[path.extname(file)] ?? "application/octet-stream",
        "content-security-policy": "script-src 'self' 'wasm-unsafe-eval'",
      });
      response.end(contents);
    });
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", () => resolve(server)));
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  // WebGL is drawn in software, so no graphics card is needed.
  const args = [
    "--disable-quic",
    "--use-angle=swiftshader",
    "--enable-unsafe-swiftshader",
    "--disable-gpu-compositing",
    "--disable-accelerated-2d-canvas",
  ];
  const browser = await chromium.launch({
    executablePath: chromiumPath,
    args: [...args, ...flags],
  });
  return {
    browser,
    url: `http://127.0.0.1:${port}/`,
    async close() {
      await browser.close();
      server.close();
    },
  };
}
