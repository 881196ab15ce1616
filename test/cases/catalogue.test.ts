import { expect, it } from "vitest";
import { catalogue } from "../../src/cases/catalogue.js";
import { expectClose } from "../helpers.js";

it("has distinct names", () => {
  expect(new Set(catalogue.map(({ name }) => name)).size).toBe(catalogue.length);
});

it.each(catalogue)(
  "$name starts, and conserves what it says",
  ({ start, parameters, conserved }) => {
    const simulation = start(parameters);
    const before = simulation.measure();
    expect(simulation.run({ steps: 2 })).toMatchObject({ status: "done", steps: 2 });
    const after = simulation.measure();
    expect(Object.values(after).every(Number.isFinite)).toBe(true);
    for (const name of conserved) expectClose(after[name], before[name], 1e-9);
    simulation.dispose();
  },
);
