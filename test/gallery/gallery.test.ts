import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { readShape, Surface, writeShape } from "meniscus";
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { chromiumPath, openInBrowser } from "../../scripts/browser.mjs";
import { catalogue } from "../../src/cases/catalogue.js";
import { expectClose } from "../helpers.js";

describe.skipIf(!chromiumPath)("the gallery", () => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "meniscus-site-"));
  const errors = [];
  let site, page;
  beforeAll(async () => {
    execFileSync(process.execPath, ["scripts/site.mjs", "--without-api", folder]);
    site = await openInBrowser(folder);
    page = await site.browser.newPage();
    page.on("pageerror", (error) => errors.push(error.message));
  });
  afterEach(() => expect(errors.splice(0)).toEqual([]));
  afterAll(async () => {
    await site.close();
    fs.rmSync(folder, { recursive: true });
  });

  const open = (name) => page.goto(`${site.url}#${name}`);
  const until = (label) => page.waitForSelector(`#play:text("${label}")`);
  const moving = () => page.waitForSelector('#clock:text-matches(" [1-9][0-9]* steps")');

  async function download(label) {
    const [file] = await Promise.all([
      page.waitForEvent("download"),
      page.getByText(label).click(),
    ]);
    return fs.readFileSync(await file.path(), "utf8");
  }

  async function runWith(parameters) {
    for (const [name, value] of Object.entries(parameters))
      await page.fill(`[name=${name}]`, `${value}`);
    await page.click("form button");
    await until("Again");
  }

  it("has a card and the source of every case", async () => {
    await open("");
    expect(await page.locator("a.card").count()).toBe(catalogue.length);
    const chunks = fs
      .readdirSync(`${folder}/chunks`)
      .map((name) => fs.readFileSync(`${folder}/chunks/${name}`));
    const sources = chunks.find((text) => text.includes("hljs-keyword")).toString();
    for (const { name } of catalogue) expect(sources).toContain(`&quot;${name}&quot;`);
  });

  it("plays and pauses, and gives what Node gives", async () => {
    await open("flower");
    await page.fill("[name=until]", "1000");
    await page.click("form button");
    await moving();
    await page.click("#play");
    await until("Play");
    const clock = await page.textContent("#clock");
    await page.waitForTimeout(200);
    expect(await page.textContent("#clock")).toBe(clock);
    await page.click("#play");
    await until("Pause");

    const changes = { petals: 3, until: 2e-3 };
    await runWith(changes);
    const { start, parameters } = catalogue.find(({ name }) => name === "flower");
    const flow = start({ ...parameters, ...changes });
    flow.run({ until: changes.until });
    expectClose(readShape(await download("Shape (OBJ)")).length, flow.shape.length, 1e-12);
    expect((await download("History (CSV)")).trim().split("\n")).toHaveLength(flow.steps + 2);
    expect(await page.locator("#plots figcaption").allTextContents()).toContainEqual(
      expect.stringContaining("area, relative change"),
    );
    expect(await page.textContent("#source")).toContain("surfaceDiffusion({ shape, dt })");
  });

  it("says what is wrong with a parameter", async () => {
    await open("rectangle");
    await runWith({ dt: -1 });
    expect(await page.textContent("#failure")).toMatch(/dt must be/);
  });

  it("fits a phone, and draws fields", async () => {
    await page.setViewportSize({ width: 360, height: 740 });
    await open("rising-bubble");
    await runWith({ until: 0.1 });
    expect(await download("ParaView")).toContain('Name="velocity"');
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });

  it("lets a drawn curve flow, even one that crosses itself", async () => {
    await open("own");
    const { x, y } = await page.locator("#stage").boundingBox();
    await page.mouse.move(x + 160, y + 150);
    await page.mouse.down();
    for (let u = 0; u < 6.2; u += 0.25)
      await page.mouse.move(x + 160 + 120 * Math.sin(u), y + 150 + 60 * Math.sin(2 * u));
    await page.mouse.up();
    await moving();
    await page.click("#play");
    const [, first, ...later] = (await download("History (CSV)")).trim().split("\n");
    const areaOf = (row) => Number(row.split(",")[1]);
    expectClose(areaOf(later.at(-1)), areaOf(first), 1e-9);
  });

  it("lets a file flow, in a view that can be turned", async () => {
    const choose = (name, text) =>
      page.setInputFiles("#file", { name, mimeType: "text/plain", buffer: Buffer.from(text) });
    await open("own");
    await choose("bad.obj", "v 0 0 0\nv 1 <b>0</b> 0\nf 1 2 3");
    await until("Again");
    expect(await page.textContent("#failure")).toMatch(/Line 2.*<b>/);

    await choose(
      "BAR.STL",
      writeShape(Surface.cuboid({ size: [3, 1, 1], cells: [6, 2, 2] }), { format: "stl" }),
    );
    await moving();
    await page.click("#play");
    expectClose(readShape(await download("Shape (OBJ)")).volume, 3, 1e-9);
    const view = page.locator("#solid");
    const before = await view.screenshot();
    await view.dragTo(view, { targetPosition: { x: 20, y: 60 } });
    expect((await view.screenshot()).equals(before)).toBe(false);
  });
});
