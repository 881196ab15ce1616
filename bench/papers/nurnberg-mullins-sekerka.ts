import { Anisotropy, Curve, mullinsSekerka, symmetricDifferenceArea } from "meniscus";
import { bulk, concentric, errorsOfRun, shell } from "../spheres.js";
import { atMost, type Figure, near, type Paper } from "./paper.js";

const VARIANTS = [
  { scheme: "conservative", coupling: "exact" },
  { scheme: "conservative", coupling: "lumped" },
  { scheme: "linear", coupling: "exact" },
  { scheme: "linear", coupling: "lumped" },
] as const;

/** For each row the bulk nodes, and for each variant the errors of U and of the front, and any loss. */
type Row = [nodes: number, ...variants: number[][]];

const CIRCLES: Row[] = [
  [
    2925,
    [1.5609e-1, 3.4036e-2],
    [1.6079e-1, 2.4789e-2],
    [1.499e-1, 5.1377e-3, 1.2e-2],
    [1.6291e-1, 1.3785e-2, 1.2e-2],
  ],
  [
    5101,
    [4.5306e-2, 1.7416e-2],
    [4.9133e-2, 1.3107e-2],
    [4.3367e-2, 7.7591e-3, 3.2e-3],
    [4.7307e-2, 4.5358e-3, 3.2e-3],
  ],
  [
    9785,
    [1.4406e-2, 8.9079e-3],
    [1.6422e-2, 6.8358e-3],
    [1.3917e-2, 6.4656e-3, 8.3e-4],
    [1.5926e-2, 4.4224e-3, 8.2e-4],
  ],
  [
    21557,
    [5.0773e-3, 4.602e-3],
    [6.104e-3, 3.5755e-3],
    [4.9546e-3, 3.9948e-3, 2.1e-4],
    [5.9809e-3, 2.9693e-3, 2.1e-4],
  ],
];

const SPHERES: Row[] = [
  [
    10831,
    [7.3514e-1, 1.3667e-1],
    [8.9355e-1, 1.3062e-1],
    [6.5892e-1, 6.2158e-2, 2.3e-2],
    [7.842e-1, 6.5619e-2, 2.2e-2],
  ],
  [
    46311,
    [2.5135e-1, 4.6999e-2],
    [3.1381e-1, 4.3354e-2],
    [2.3273e-1, 3.0705e-2, 6.2e-3],
    [2.9887e-1, 2.744e-2, 6.0e-3],
  ],
];

function* shells(d: number, rows: number[]): Generator<Figure> {
  for (const i of rows) {
    const [nodes, ...published] = (d === 2 ? CIRCLES : SPHERES)[i];
    const fine = 2 ** (d === 2 ? 7 + i : 5 + i);
    for (const [k, variant] of VARIANTS.entries()) {
      const shape = concentric(d, [2.5, 3], d === 2 ? fine : 7 + 2 * i);
      const flow = mullinsSekerka({
        ...bulk(d, 4 ** i, fine),
        ...variant,
        shape,
        dt: 0.064 / 4 ** i,
      });
      const ours = errorsOfRun(flow, shell(d, [2.5, 3]), d === 2 ? 0.5 : 0.1);
      const [u, x, loss] = published[k];
      const label = `i = ${i}, ${variant.scheme}, ${variant.coupling}`;
      yield near(`${label}: U`, ours.u, u, { relative: 0.02 });
      yield near(`${label}: front`, ours.x, x, { relative: 0.02 });
      yield loss
        ? near(`${label}: loss`, Math.abs(ours.loss), loss, { relative: 0.05 })
        : atMost(`${label}: loss`, Math.abs(ours.loss), 1e-10);
      if (k === 0)
        yield near(`i = ${i}: nodes`, flow.fields.potential.space.size, nodes, { relative: 0.15 });
    }
  }
}

/** A polygon whose sides lie along those of the octagon, with its edges about as long as `size`. */
function notchedPolygon(size: number): Curve {
  const corners = [
    [-2, -1],
    [1.5, -1],
    [2, -0.5],
    [2, 1],
    [1, 1],
    [0.5, 0.5],
    [0.5, 0],
    [-0.5, 0],
    [-1, 0.5],
    [-1, 1.5],
    [-2, 1.5],
  ];
  return Curve.fromPoints(
    corners.flatMap(([x, y], k) => {
      const [u, v] = corners[(k + 1) % corners.length];
      const count = Math.round(Math.hypot(u - x, v - y) / size);
      return Array.from({ length: count }, (_, j) => [
        x + ((u - x) * j) / count,
        y + ((v - y) * j) / count,
      ]);
    }),
  );
}

function* octagon(): Generator<Figure> {
  const axes = [1, 2, 3, 4].map((l) => [Math.cos((l * Math.PI) / 4), Math.sin((l * Math.PI) / 4)]);
  const anisotropy = Anisotropy.crystalline({ axes, regularization: 1e-4 });
  const shape = notchedPolygon(14.12 / 512);
  const flow = mullinsSekerka({
    ...bulk(2, 32, 256),
    shape,
    anisotropy,
    surfaceTension: 1 / 4,
    dt: 1e-3,
  });
  let [energy, rise] = [flow.measure().energy, -Infinity];
  const onStep = (): void => {
    rise = Math.max(rise, flow.measure().energy / energy - 1);
    energy = flow.measure().energy;
  };
  flow.run({ until: 3, onStep });
  const wulff = anisotropy.wulffShape({
    vertices: 512,
    area: shape.area,
    center: flow.shape.centroid,
  });
  yield atMost(
    "share of the area that differs from the Wulff shape",
    symmetricDifferenceArea(flow.shape, wulff) / shape.area,
    0.01,
  );
  yield atMost("change of the area", Math.abs(flow.shape.area / shape.area - 1), 1e-10);
  yield atMost("largest relative rise of the energy in a step", rise, 1e-12);
}

export const nurnbergMullinsSekerka: Paper = {
  name: "nurnberg-mullins-sekerka",
  title: "Volume-preserving Mullins-Sekerka flow",
  citation:
    "R. Nürnberg, A structure preserving front tracking finite element method for the Mullins-Sekerka problem (2022).",
  checks: [
    {
      id: "M1",
      description:
        "Tables 1 to 4: a ring with the radii 2.5 and 3. Errors are the largest over all steps, at the nodes and the vertices.",
      run: () => shells(2, [0, 1, 2]),
    },
    {
      id: "M1-fine",
      description: "The next row of the same tables.",
      long: true,
      run: () => shells(2, [3]),
    },
    {
      id: "M2",
      description:
        "Tables 5 to 8: the same in space. The paper does not give its spheres; ours are bisected cubes with as many vertices.",
      run: () => shells(3, [0, 1]),
    },
    {
      id: "M4",
      description:
        "Figure 4: an octagonal anisotropy. The paper does not give its first polygon; ours has sides in the same directions.",
      run: octagon,
    },
  ],
};
