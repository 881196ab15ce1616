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

function serve(program) {
  const files = new Map([
    ["/", '<script type="module" src="/example.js"></script>'],
    ["/example.js", program.replace('"meniscus"', '"/index.js"')],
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

/** The first line that a program prints in a page. */
async function outputOf(program) {
  const server = await serve(program);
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
    return await output;
  } finally {
    await browser.close();
    server.close();
  }
}

it.skipIf(!executablePath)("runs the README's example in Chromium", async () => {
  expect(await outputOf(readmeExample)).toSatisfy(isReadmeOutput);
});

it.skipIf(!executablePath)("paints on a canvas what the browser makes of the SVG", async () => {
  const difference = await outputOf(`
    import { Curve, Mesh } from "meniscus";
    import { interpolate, Space } from "/fem.js";
    import { drawOnCanvas, plotHistory, toSvg } from "/view.js";
    const mesh = Mesh.box({ min: [-1, -1], max: [1, 1], cells: [4, 4] });
    const field = interpolate(Space.continuous(mesh), ({ x, y }) => x * y);
    const pictures = [
      toSvg([{ field, shape: Curve.circle({ radius: 0.5, vertices: 9 }) }, mesh], { title: "a < b" }),
      plotHistory([{ time: 0, energy: 2 }, { time: 1, energy: 1 }]),
    ];
    const gaps = pictures.map(async (picture) => {
      const ours = new OffscreenCanvas(1, 1);
      drawOnCanvas(ours, picture);
      const image = Object.assign(new Image(), { src: "data:image/svg+xml," + encodeURIComponent(picture) });
      await image.decode();
      const theirs = new OffscreenCanvas(image.width, image.height);
      theirs.getContext("2d").drawImage(image, 0, 0);
      const [a, b] = [ours, theirs].map((own) => own.getContext("2d").getImageData(0, 0, image.width, image.height).data);
      return a.filter((value, k) => Math.abs(value - b[k]) > 100).length / a.length;
    });
    console.log(Math.max(...(await Promise.all(gaps))));`);
  expect(Number(difference)).toBeLessThan(2e-3);
});
