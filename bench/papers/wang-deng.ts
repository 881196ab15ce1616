import { spaceTimeDiffusion } from "meniscus";
import {
  driftingInterval,
  type Example,
  flowerWithHole,
  meltingLayer,
  orbitingDisc,
  oscillatingEnds,
  oscillatingInterval,
} from "../space-time.js";
import { atLeast, atMost, type Figure, near, order, type Paper } from "./paper.js";

/** 1 / h, the relative errors H and L², and the tolerance of each. */
type Row = [n: number, h1: number, l2: number, h1Tolerance: number, l2Tolerance: number];

const TABLE_1: Row[] = [
  [8, 1.9e-2, 6.4e-4, 0.01, 0.15],
  [16, 9.51e-3, 1.74e-4, 0.01, 0.15],
  [32, 4.75e-3, 4.72e-5, 0.01, 0.15],
  [64, 2.38e-3, 1.22e-5, 0.01, 0.15],
  [128, 1.19e-3, 3.11e-6, 0.01, 0.15],
];
const TABLE_2: Row[] = [
  [14, 1.75e-1, 5.68e-2, 0.05, 0.15],
  [28, 7.69e-2, 1.17e-2, 0.05, 0.15],
  [56, 3.66e-2, 2.04e-3, 0.02, 0.15],
  [112, 1.8e-2, 3.86e-4, 0.02, 0.15],
  [224, 8.94e-3, 7.44e-5, 0.02, 0.15],
];
const TABLE_3: Row[] = [
  [12, 3.2e-1, 1.14e-1, 0.03, 0.1],
  [24, 1.58e-1, 2.91e-2, 0.03, 0.1],
  [48, 7.88e-2, 7.25e-3, 0.03, 0.1],
  [96, 3.94e-2, 1.82e-3, 0.03, 0.1],
];
const TABLE_4: Row[] = [
  [8, 6.38e-1, 3.96e-1, 0.3, 0.3],
  [16, 3.18e-1, 1.41e-1, 0.3, 0.3],
  [32, 1.41e-1, 3.32e-2, 0.3, 0.3],
  [64, 6.48e-2, 6.28e-3, 0.3, 0.3],
];

/** `conditions` are those of a second implementation, on the first meshes. */
function* table(
  pose: (n: number) => Example,
  rows: Row[],
  conditions: number[] = [],
): Generator<Figure> {
  const found: number[][] = [];
  for (const [k, [n, h1, l2, h1Tolerance, l2Tolerance]] of rows.entries()) {
    const { options, exact } = pose(n);
    const solution = spaceTimeDiffusion(options);
    const { relativeH1, relativeL2 } = solution.error(exact);
    found.push([relativeH1, relativeL2]);
    yield near(`1/h = ${n}, ${solution.unknowns} unknowns: H`, relativeH1, h1, {
      relative: h1Tolerance,
    });
    yield near(`1/h = ${n}: L²`, relativeL2, l2, { relative: l2Tolerance });
    if (k >= conditions.length) continue;
    yield near(
      `1/h = ${n}: κ`,
      solution.conditionNumber(),
      conditions[k],
      { relative: 0.05 },
      "independent",
    );
  }
  if (found.length < 2) return;
  const [coarse, fine] = found.slice(-2);
  yield atLeast("last order of H", order(coarse[0], fine[0]), 0.9);
  yield atLeast("last order of L²", order(coarse[1], fine[1]), 1.8, "published");
}

function curvedDisc(n: number): Example {
  const { options, exact } = orbitingDisc(n);
  return { options: { ...options, geometryOrder: 2 }, exact };
}

function* smallCuts(): Generator<Figure> {
  const examples = Array.from({ length: 121 }, (_, j) => driftingInterval(0.0025 * j));
  const [held, free] = [0.1, 0].map((ghostPenalty) =>
    examples.map(({ options }) => spaceTimeDiffusion({ ...options, ghostPenalty })),
  );
  const spread = (values: number[]): number => Math.max(...values) / Math.min(...values);
  const errors = held.map((solution, j) => solution.error(examples[j].exact));
  const [bounded, wild] = [held, free].map((all) =>
    all.map((solution) => solution.conditionNumber()),
  );
  yield atMost("with the penalty: largest κ over least", spread(bounded), 2, "published");
  yield atMost(
    "with the penalty: the same for H",
    spread(errors.map((own) => own.relativeH1)),
    1.5,
    "published",
  );
  yield atMost(
    "with the penalty: the same for L²",
    spread(errors.map((own) => own.relativeL2)),
    1.5,
    "published",
  );
  yield atLeast("without it: largest κ over least", spread(wild), 1e4, "published");
}

function* boundaryLayer(): Generator<Figure> {
  const [n, epsilon, zero] = [112, 2e-3, { value: 0 }];
  const problem = {
    diffusivity: epsilon,
    source: 1,
    initial: 0,
    boundary: zero,
    boundaryPenalty: 20,
  };
  for (const [delta, below, above] of [
    [0, 0.08, 0.48],
    [0.3, 0.0007, 0.03],
  ]) {
    const solution = spaceTimeDiffusion({
      ...oscillatingInterval(n).options,
      ...problem,
      upwinding: delta / epsilon,
    });
    let [undershoot, overshoot] = [0, 0];
    for (let level = 0; level <= n; level++) {
      const t = level / n;
      const [left, right] = oscillatingEnds(t);
      for (let i = Math.floor(left * n) + 1; i < right * n; i++) {
        const u = solution.at([i / n], t);
        [undershoot, overshoot] = [Math.max(undershoot, -u), Math.max(overshoot, u - t)];
      }
    }
    yield near(`δ ε = ${delta}: largest -u`, undershoot, below, { relative: 0.1 }, "independent");
    yield near(`δ ε = ${delta}: largest u - t`, overshoot, above, { relative: 0.1 }, "independent");
  }
}

export const wangDeng: Paper = {
  name: "wang-deng",
  title: "Diffusion in space and time at once",
  citation:
    "R. Wang and W. Deng, A stabilized unfitted space-time finite element method for parabolic " +
    "problems on moving domains (preprint). H and L² are relative errors over space and time, h is " +
    "the side of a box, and the geometry is of order 2 on a line and 1 in a plane.",
  checks: [
    {
      id: "WD-1",
      description: "Table 1: a layer that grows from a wall.",
      run: () => table(meltingLayer, TABLE_1, [524, 2.03e3]),
    },
    {
      id: "WD-2",
      description: "Table 2: an oscillating interval.",
      run: () => table(oscillatingInterval, TABLE_2, [1.77e3, 6.64e3]),
    },
    {
      id: "WD-3",
      description: "Table 3: an orbiting disc.",
      run: () => table(orbitingDisc, TABLE_3.slice(0, 3)),
    },
    {
      id: "WD-3-curved",
      description: "Its first row, with a geometry of order 2.",
      run: () => table(curvedDisc, TABLE_3.slice(0, 1)),
    },
    {
      id: "WD-3-fine",
      description: "Its last row.",
      long: true,
      run: () => table(orbitingDisc, TABLE_3.slice(3)),
    },
    {
      id: "WD-4",
      description:
        "Table 4: a flower with a hole. Our errors are above the printed ones, and on the first two " +
        "meshes equal those of a second implementation. The cause is not known. The paper's " +
        "tetrahedra are shown only in a figure: mirroring ours in y gives L² = 3.95e-2 at 1/h = 32. " +
        "Half the ghost penalty gives 3.65e-2.",
      run: () => table(flowerWithHole, TABLE_4.slice(0, 3)),
    },
    {
      id: "WD-4-fine",
      description: "Its last row.",
      long: true,
      run: () => table(flowerWithHole, TABLE_4.slice(3)),
    },
    {
      id: "WD-5",
      description: "Fig. 10: an interval at 121 places on one coarse mesh.",
      run: smallCuts,
    },
    {
      id: "WD-6",
      description: "Fig. 11: a boundary layer, at the vertices. The exact solution has 0 ≤ u ≤ t.",
      run: boundaryLayer,
    },
  ],
};
