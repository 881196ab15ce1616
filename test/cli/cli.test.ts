import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { Curve, Network, Surface } from "meniscus";
import { loadShape, saveFile, saveShape } from "meniscus/node";
import { afterAll, expect, it } from "vitest";
import { expectClose, expectError } from "../helpers.js";

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "meniscus-cli-"));
const inFolder = (name) => path.join(folder, name);
afterAll(() => fs.rmSync(folder, { recursive: true }));

function meniscus(line) {
  const args = [path.resolve("dist/cli.js"), ...line.split(" ")];
  return spawnSync(process.execPath, args, { cwd: folder, encoding: "utf8" });
}

it("lists the cases", () => {
  expect(meniscus("list").stdout).toMatch(/^flower .*\n.*\n.*vertices=512/m);
});

it("runs a case with progress, and replaces its files only when told to", () => {
  const command = "run flower --set vertices=64 --set until=0.01";
  const { status, stdout, stderr } = meniscus(command);
  expect(status).toBe(0);
  expect(stderr).toContain("100%");
  expect(stdout).toMatch(/^area +(\S+) +\1 +conserved to/m);
  expect(loadShape(inFolder("out/flower.obj")).vertexCount).toBe(64);
  expect(fs.readFileSync(inFolder("out/flower.svg"), "utf8")).toMatch(/^<svg/);
  expect(meniscus(command)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("--force"),
  });
  expect(meniscus(`${command} --force`).status).toBe(0);
});

it.each([1e-9, 1e3])("flows a user's surface of size %s", (size) => {
  const shape = Surface.cuboid({ size: [2 * size, size, size], cells: [4, 2, 2] });
  saveShape(inFolder("Box.OBJ"), shape, { overwrite: true });
  expect(meniscus("flow Box.OBJ --steps 10 --out round.obj --force").status).toBe(0);
  const result = loadShape(inFolder("round.obj"));
  expectClose(result.volume, shape.volume, 1e-9);
  expect(result.area).toBeLessThan(0.99 * shape.area);
});

it("flows by the law that it is given", () => {
  const flowed = (shape, flags) => {
    saveShape(inFolder("in.obj"), shape, { overwrite: true });
    expect(meniscus(`flow in.obj --out law.obj --force --law ${flags}`).status).toBe(0);
    return loadShape(inFolder("law.obj"));
  };
  const circle = Curve.circle({ radius: 1, vertices: 100 });
  expectClose(flowed(circle, "mean-curvature --until 0.25").area, Math.PI / 2, 0.01);
  expectClose(flowed(circle, "willmore --length-penalty 2 --until 1").length, Math.PI, 0.03);
  const bubbles = Network.doubleBubble({ radii: [1, 0.6], vertices: 40 });
  expectClose(flowed(bubbles, "mean-curvature --preserve-volume").areas, bubbles.areas, 1e-12);
  const path = (s) => [2 * Math.cos(Math.PI * s), Math.sin(Math.PI * s)];
  const island = Curve.parametric({ path, vertices: 50, closed: false });
  const { points } = flowed(island, "dewetting --contact-angle 90 --until 9");
  expectClose(points[0], Math.SQRT2, 0.005);
});

it.each([
  ["flow any.obj --law wilmore", /mean "willmore"/],
  ["flow any.obj --length-penalty 1", /goes with --law willmore/],
  ["rn flower", /mean "run"/],
  ["run flowr", /mean "flower"/],
  ["run", /one case/],
  ["run flower --set dt=0", /invalid-time-step/],
  ["run flower --set dt=fast", /dt must be a number/],
  ["run flower --set vertex=9", /mean "vertices"/],
  ["run flower --forse", /mean "--force"/],
  ["run flower --out", /needs a value/],
  ["flow missing.obj", /Cannot read missing.obj/],
])("explains the mistake in `%s` in one line", (line, pattern) => {
  const { status, stderr } = meniscus(line);
  expect(status).toBe(1);
  expect(stderr).toMatch(pattern);
  expect(stderr.trim().split("\n")).toHaveLength(1);
});

it("does not overwrite a file unasked, nor leave a draft behind", () => {
  const file = inFolder("kept/note.txt");
  saveFile(file, "first");
  expectError(() => saveFile(file, "second"), "file-exists");
  expectError(() => saveFile(inFolder("kept"), "x", { overwrite: true }), "file-access");
  expect(fs.readFileSync(file, "utf8")).toBe("first");
  expect(fs.readdirSync(folder).filter((name) => name.endsWith(".tmp"))).toEqual([]);
});
