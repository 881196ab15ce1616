// The packed tarball in Chromium, under a strict content security policy.
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { chromiumPath, openInBrowser } from "../../scripts/browser.mjs";
import { isReadmeOutput, readmeExample } from "./examples.js";
import { tool, useProject } from "./project.js";

if (!chromiumPath) process.stderr.write("Skipped the browser tests: chromium is not on PATH.\n");

describe.skipIf(!chromiumPath)("in a browser", () => {
  const { folder, run, write } = useProject();
  let site;
  beforeAll(async () => void (site = await openInBrowser(folder)));
  afterAll(() => site.close());

  const byPath = (program) =>
    program.replace(
      /"meniscus\/?(\w*)"/g,
      (_, entry) => `"/node_modules/meniscus/dist/${entry || "index"}.js"`,
    );

  function writePage(name, program) {
    write(`${name}/index.html`, '<script type="module" src="./main.js"></script>');
    write(`${name}/main.js`, program);
  }

  /** The first line that a page prints. */
  async function outputOf(name, program) {
    if (program) writePage(name, program);
    const page = await site.browser.newPage();
    const output = new Promise((resolve) => {
      page.on("console", (message) => message.type() === "log" && resolve(message.text()));
      page.on("pageerror", (error) => resolve(error.message));
    });
    await page.goto(`${site.url}${name}/`);
    return output.finally(() => page.close());
  }

  it("runs as a bare module script", async () => {
    expect(await outputOf("bare", byPath(readmeExample))).toSatisfy(isReadmeOutput);
  });

  it("runs in a worker", async () => {
    write("worker/worker.js", byPath(readmeExample));
    const program =
      'new Worker("worker.js", { type: "module" }).onerror = () => console.log("failed");';
    expect(await outputOf("worker", program)).toSatisfy(isReadmeOutput);
  });

  it("runs from a production build of esbuild", async () => {
    write("app.js", readmeExample);
    expect(
      await outputOf("esbuild", run(tool("esbuild"), "app.js", "--bundle", "--minify")),
    ).toSatisfy(isReadmeOutput);
  });

  it("runs from a production build of Vite", async () => {
    writePage("vite", readmeExample);
    run(tool("vite"), "build", "vite", "--base", "./");
    expect(await outputOf("vite/dist")).toSatisfy(isReadmeOutput);
  });

  it("paints on a canvas what the browser makes of the SVG", async () => {
    const difference = await outputOf(
      "canvas",
      byPath(`
    import { Curve, Mesh } from "meniscus";
    import { interpolate, Space } from "meniscus/fem";
    import { drawOnCanvas, plotHistory, toSvg } from "meniscus/view";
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
    console.log(Math.max(...(await Promise.all(gaps))));`),
    );
    expect(Number(difference)).toBeLessThan(2e-3);
  });
});
