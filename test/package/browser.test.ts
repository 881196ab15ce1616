import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import { chromium } from "playwright-core";
import { expect, it } from "vitest";
import { isReadmeOutput, readmeExample } from "./examples.js";

const executablePath = process.env.PATH.split(path.delimiter)
  .flatMap((folder) => ["chromium", "chromium-browser"].map((name) => path.join(folder, name)))
  .find((file) => fs.existsSync(file));
if (!executablePath) process.stderr.write("Skipped the browser test: chromium is not on PATH.\n");

function serve() {
  const files = new Map([
    ["/", '<script type="module" src="/example.js"></script>'],
    ["/example.js", readmeExample.replace('"meniscus"', '"/index.js"')],
  ]);
  for (const name of fs.readdirSync("dist", { recursive: true })) {
    if (name.endsWith(".js")) files.set(`/${name}`, fs.readFileSync(`dist/${name}`, "utf8"));
  }
  const server = http.createServer(({ url }, response) => {
    response.writeHead(200, {
      "content-type": url === "/" ? "text/html" : "text/javascript",
      "content-security-policy": "script-src 'self' 'wasm-unsafe-eval'",
    });
    response.end(files.get(url));
  });
  return new Promise((resolve) => server.listen(0, "127.0.0.1", () => resolve(server)));
}

it.skipIf(!executablePath)("runs the README's example in Chromium", async () => {
  const server = await serve();
  const browser = await chromium.launch({
    executablePath,
    args: ["--disable-gpu", "--disable-quic"],
  });
  try {
    const page = await browser.newPage();
    const output = new Promise((resolve) => {
      page.on("console", (message) => resolve(message.text()));
      page.on("pageerror", (error) => resolve(error.message));
    });
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    expect(await output).toSatisfy(isReadmeOutput);
  } finally {
    await browser.close();
    server.close();
  }
});
