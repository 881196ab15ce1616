import { spawn, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, expect, it } from "vitest";
import { expectClose } from "../helpers.js";

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "meniscus-runs-"));
const read = (name) => fs.readFileSync(path.join(folder, name));
const argsOf = (line) => [path.resolve("dist/cli.js"), ...line.split(" ")];
const meniscus = (line, env = {}) =>
  spawnSync(process.execPath, argsOf(line), {
    cwd: folder,
    encoding: "utf8",
    env: { ...process.env, ...env },
  });
afterAll(() => fs.rmSync(folder, { recursive: true }));

fs.writeFileSync(
  path.join(folder, "disc.mjs"),
  `import { Curve, meanCurvatureFlow } from "${pathToFileURL("dist/index.js")}";
  export default {
    parameters: { radius: 1, scheme: "bdf2", dt: 1 / 128, until: 0.25 },
    start: ({ radius, scheme, dt }) => meanCurvatureFlow({ shape: Curve.circle({ radius, vertices: 64 }), scheme, dt }),
  };`,
);

it("runs a user's module, and resumes it to the same bytes", () => {
  const { measures, status } = JSON.parse(
    meniscus("run disc.mjs --set radius=2 --out whole --json").stdout,
  );
  expect(status).toBe("done");
  expectClose(measures.area, Math.PI * 3.5, 3e-3);
  meniscus("run disc.mjs --set radius=2 --set until=0.125 --frames 2 --out parts");
  expect(meniscus("run disc.mjs --set radius=3 --resume --out parts").stderr).toMatch(
    /not radius, which was 2/,
  );
  expect(meniscus("run disc.mjs --set until=0.25 --frames 4 --resume --out parts").status).toBe(0);
  for (const name of ["disc.obj", "disc-history.csv"])
    expect(read(`parts/${name}`)).toEqual(read(`whole/${name}`));
  const frames = [...`${read("parts/disc.pvd")}`.matchAll(/timestep="(.*?)" file="(.*?)"/g)];
  expect(frames.map(([, time]) => Number(time))).toEqual([0, 0.0625, 0.125, 0.1875, 0.25]);
  for (const [, , file] of frames)
    expect(`${read(`parts/${file}`)}`).toContain('NumberOfCells="64"');
});

it("keeps what was computed when it is interrupted", async () => {
  const child = spawn(
    process.execPath,
    argsOf("run disc.mjs --set dt=1e-9 --checkpoint-every 0 --out stopped"),
    { cwd: folder },
  );
  const exit = new Promise((resolve) => child.on("exit", resolve));
  await expect
    .poll(() => fs.existsSync(path.join(folder, "stopped/disc.checkpoint")), { timeout: 60_000 })
    .toBe(true);
  child.kill("SIGINT");
  expect(await exit).toBe(130);
  const stopped = JSON.parse(`${read("stopped/disc.json")}`);
  expect(stopped.status).toBe("aborted");
  const resumed = JSON.parse(
    meniscus("run disc.mjs --set dt=0.05 --resume --json --out stopped").stdout,
  );
  expect([resumed.time, resumed.steps]).toEqual([0.25, stopped.steps + 5]);
});

it("sweeps a grid in the shares of a job array, skips what is done, and shows what failed", () => {
  const command = "sweep disc.mjs --vary radius=1:2:2 --vary scheme=linear,nonsense --out grid";
  const task = (id) => ({
    SLURM_ARRAY_TASK_ID: id,
    SLURM_ARRAY_TASK_MIN: "3",
    SLURM_ARRAY_TASK_MAX: "5",
    SLURM_ARRAY_TASK_STEP: "2",
    SLURM_ARRAY_TASK_COUNT: "2",
  });
  expect(meniscus(command, task("3")).stderr).toMatch(
    /2 of 4 points to run[^]*2 points are not done/,
  );
  const { status, stderr, stdout } = meniscus(`${command} --json`);
  expect([status, stderr.split("\n")[0]]).toEqual([1, "2 of 4 points to run"]);
  const rows = JSON.parse(stdout);
  expect(rows.map((row) => row.status)).toEqual(["done", "failed", "done", "failed"]);
  expectClose([rows[0].area, rows[2].area], [0.5 * Math.PI, 3.5 * Math.PI], 3e-3);
  expect(`${read("grid/table.csv")}`).toMatch(/^radius,scheme,status,time,area/);
  expect(meniscus(`${command} --set dt=0.1`).stderr).toMatch(/another dt/);
});
