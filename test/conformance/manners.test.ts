import { describe, expect, it } from "vitest";
import { Frame } from "../../bench/specimens/index.js";
import { expectClose, expectError } from "../helpers.js";
import { areSame, arraysOf, checkpointsOf, END, MIDDLE, NAMES, started } from "./helpers.js";

/** The state without its units: places in the frame's own coordinates, and fields over their largest value. */
function outcomeOf(name, frame) {
  const simulation = started(name, END, frame);
  const entries = Object.entries(arraysOf(simulation)).map(([key, values]) => {
    if (key === "points")
      return [key, values.map((x, k) => frame.local(x) - frame.local(values[k % 6]))];
    const largest = Math.max(...values.map(Math.abs));
    return [key, values.map((value) => value / largest)];
  });
  return Object.fromEntries(entries);
}

describe.each(NAMES)("%s", (name) => {
  it.each([
    ["with lengths times 1e-9", new Frame(1e-9), 1e-8],
    ["with lengths times 1e6", new Frame(1e6), 1e-8],
    // The input itself is rounded to 1e-11 there.
    ["100,000 sizes from the origin", new Frame(1, 1e5), 1e-6],
  ])("gives the same answer %s", (_, frame, tolerance) => {
    const [usual, moved] = [new Frame(), frame].map((own) => outcomeOf(name, own));
    for (const key of Object.keys(usual)) expectClose(moved[key], usual[key], tolerance);
  });

  it("never changes the arrays that a user holds", () => {
    const simulation = started(name);
    const held = [];
    const hold = () =>
      held.push(...Object.values(arraysOf(simulation)).map((own) => [own, own.slice()]));
    hold();
    simulation.run({ steps: MIDDLE, onStep: hold });
    simulation.restore(checkpointsOf(name)[1]);
    simulation.step();
    simulation.dispose();
    for (const [array, copy] of held) expect(array).toEqual(copy);
  });

  it("is not changed by being looked at, or by writing to what it has handed out", () => {
    const simulation = started(name);
    const scribble = () => {
      simulation.measure();
      for (const array of Object.values(arraysOf(simulation))) array.fill(NaN);
    };
    scribble();
    simulation.run({ steps: MIDDLE, onStep: scribble });
    expect(areSame(simulation.checkpoint(), checkpointsOf(name)[MIDDLE])).toBe(true);
  });

  it("refuses to be used after dispose", async () => {
    const simulation = started(name, 1);
    simulation.dispose();
    simulation.dispose();
    const uses = [
      () => simulation.step(),
      () => simulation.run({ steps: 1 }),
      () => simulation.shape,
      () => simulation.fields,
      () => simulation.measure(),
      () => simulation.error(() => 0),
      () => simulation.checkpoint(),
      () => simulation.restore(checkpointsOf(name)[1]),
    ];
    for (const use of uses) expectError(use, "disposed");
    await expect(simulation.runAsync({ steps: 1 })).rejects.toMatchObject({ code: "disposed" });
  });
});
