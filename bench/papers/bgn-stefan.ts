import { Curve, mullinsSekerka } from "meniscus";
import { bulk, concentric, errorsOfRun, growingBall, type RunErrors, shell } from "../spheres.js";
import { atMost, type Figure, near, type Paper } from "./paper.js";

const COUPLINGS = ["exact", "lumped", "trapezoidal"] as const;
type Coupling = (typeof COUPLINGS)[number];

/** For each coupling and each row, the errors of U and of the front. */
type Table = Partial<Record<Coupling, number[][]>>;

const GROWING_CIRCLE: Table = {
  exact: [
    [6.7004e-2, 1.2155e-1],
    [2.8054e-2, 6.6655e-2],
    [1.4997e-2, 3.2719e-2],
  ],
  lumped: [
    [6.6844e-2, 1.2505e-1],
    [3.2438e-2, 8.495e-2],
    [1.6191e-2, 3.8031e-2],
  ],
  trapezoidal: [
    [6.7038e-2, 1.2733e-1],
    [2.7908e-2, 6.6561e-2],
    [1.4995e-2, 3.2526e-2],
  ],
};
const GROWING_SPHERE: Table = {
  exact: [
    [5.8883e-2, 3.2225e-2],
    [1.7987e-2, 1.5276e-2],
  ],
};
const RING: Table = {
  exact: [
    [3.3312e-1, 7.8506e-2],
    [1.2935e-1, 1.2009e-2],
  ],
  lumped: [
    [3.3802e-1, 8.3705e-2],
    [1.3288e-1, 1.4938e-2],
  ],
  trapezoidal: [
    [3.3312e-1, 7.8507e-2],
    [1.2935e-1, 1.2009e-2],
  ],
};
const SHELL: Table = {
  exact: [
    [3.0964e-1, 2.0736e-2],
    [1.1705e-1, 1.1644e-2],
  ],
};

function growing(d: number, i: number, coupling: Coupling): RunErrors {
  const options = {
    ...bulk(d, 4 ** i, 2 ** (d === 2 ? 7 + i : 6 + i)),
    dt: 0.064 / 4 ** i,
    coupling,
  };
  return errorsOfRun(
    ...growingBall(options, d === 2 ? 2 ** (6 + i) : 7 + 2 * i),
    d === 2 ? 1 : 0.1,
  );
}

function closing(d: number, i: number, coupling: Coupling): RunErrors {
  const fine = 2 ** (d === 2 ? 7 + i : 5 + i);
  const shape = concentric(d, [2, 3], d === 2 ? fine : 7 + 2 * i);
  const flow = mullinsSekerka({
    ...bulk(d, 4 ** i, fine),
    shape,
    coupling,
    scheme: "linear",
    dt: 0.064 / 4 ** i,
  });
  return errorsOfRun(flow, shell(d, [2, 3]), d === 2 ? 1 : 0.1);
}

/** These errors depend on details of the mesh that the paper leaves open. */
function* bounded(
  table: Table,
  run: (i: number, coupling: Coupling) => RunErrors,
): Generator<Figure> {
  for (const coupling of COUPLINGS) {
    let before = { u: Infinity, x: Infinity };
    for (const [i, [u, x]] of (table[coupling] ?? []).entries()) {
      const ours = run(i, coupling);
      yield atMost(`i = ${i}, ${coupling}: U`, ours.u, 1.25 * u, "published");
      yield atMost(`i = ${i}, ${coupling}: front`, ours.x, 1.25 * x, "published");
      if (i > 0)
        yield atMost(
          `i = ${i}, ${coupling}: errors over those before`,
          Math.max(ours.u / before.u, ours.x / before.x),
          1,
        );
      before = ours;
    }
  }
}

function* ring(): Generator<Figure> {
  for (const coupling of COUPLINGS) {
    for (const [i, [u, x]] of (RING[coupling] ?? []).entries()) {
      const ours = closing(2, i, coupling);
      yield near(`i = ${i}, ${coupling}: U`, ours.u, u, { relative: 0.02 });
      yield near(`i = ${i}, ${coupling}: front`, ours.x, x, { relative: i === 0 ? 0.05 : 0.1 });
    }
  }
}

function* ripening(): Generator<Figure> {
  const circles = [
    [-1.6, -1.2, 0.6],
    [1.6, -1.2, 0.8],
    [0, 1.4, 0.9],
  ];
  const shape = Curve.fromLoops(
    circles.map(([x, y, radius]) => Curve.circle({ center: [x, y], radius, vertices: 256 }).points),
  );
  const flow = mullinsSekerka({ ...bulk(2, 16, 128), shape, dt: 1e-3 });
  flow.run({ until: 2 });
  const { area, length, components } = flow.measure();
  yield near("particles left", components, 1, { absolute: 0 });
  yield near(
    "radius, from the length",
    length / (2 * Math.PI),
    1.345,
    { absolute: 1e-3 },
    "theory",
  );
  yield near("height of the survivor", flow.shape.centroid[1], 1.4, { absolute: 0.9 }, "theory");
  yield atMost("change of the area", Math.abs(area / shape.area - 1), 1e-10);
}

export const bgnStefan: Paper = {
  name: "bgn-stefan",
  title: "Stefan and Mullins-Sekerka problems",
  citation: "J. W. Barrett, H. Garcke and R. Nürnberg, J. Comput. Phys. 229 (2010), 6270-6299.",
  checks: [
    {
      id: "S1",
      description:
        "Tables 1 and 2: a growing circle. Errors are the largest over all steps. They depend on the bulk mesh, so the bounds are 1.25 times the paper's figures.",
      run: () => bounded(GROWING_CIRCLE, (i, coupling) => growing(2, i, coupling)),
    },
    {
      id: "S2",
      description: "Table 3: a growing sphere, with bounds likewise.",
      run: () => bounded(GROWING_SPHERE, (i, coupling) => growing(3, i, coupling)),
    },
    {
      id: "S3",
      description: "Tables 4 and 5: a ring with the radii 2 and 3, by the linear scheme.",
      run: ring,
    },
    {
      id: "S4",
      description: "Table 6: the same in space, with bounds as in S1.",
      run: () => bounded(SHELL, (i, coupling) => closing(3, i, coupling)),
    },
    {
      id: "S11",
      description:
        "Figure 18: of three discs the largest survives. The paper does not give their centres.",
      run: ripening,
    },
  ],
};
