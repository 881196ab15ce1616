import { assemble, type Mesh, type Point } from "meniscus/fem";
import { conditionNumber } from "meniscus/linalg";
import {
  cube,
  errorsOf,
  laplaceBeltrami,
  poisson,
  type Posed,
  stokesPastCylinder,
  twoPhaseDiffusion,
} from "../unfitted.js";
import { atLeast, atMost, type Figure, near, order, type Paper } from "./paper.js";

type Study = [cellType: Mesh["cellType"], degree: number, coarse: number, fine: number];

const PLANE = (["triangle", "quadrilateral"] as const).flatMap((type) =>
  [1, 2, 3].map((degree): Study => [type, degree, 32, 128]),
);
const SPACE = (["tetrahedron", "hexahedron"] as const).flatMap((type): Study[] => [
  [type, 1, 16, 32],
  [type, 2, 8, 16],
]);
/** How far an observed order may fall short of the asymptotic one. */
const SLACK = 0.2;

function* orders(studies: Study[], pose: (mesh: Mesh, degree: number) => Posed): Generator<Figure> {
  for (const [type, degree, coarse, fine] of studies) {
    const [first, last] = [coarse, fine].map((n) => errorsOf(pose(cube(type, n), degree)).l2);
    const label = `${type}, k = ${degree}: L² order down to ${last.toExponential(1)} at n = ${fine}`;
    yield atLeast(label, order(first, last, fine / coarse), degree + 1 - SLACK);
  }
}

function* contrast(): Generator<Figure> {
  for (const conductivities of [
    [1, 1e6],
    [1e6, 1],
  ]) {
    const studies = [...PLANE.slice(0, 3), ...SPACE.slice(2)];
    for (const figure of orders(studies, (mesh, k) => twoPhaseDiffusion(mesh, k, conductivities))) {
      yield { ...figure, label: `α = ${conductivities.join(" : ")}, ${figure.label}` };
    }
  }
}

function* stokes(): Generator<Figure> {
  for (const type of ["triangle", "quadrilateral"] as const) {
    const [coarse, fine] = [32, 96].map((n) => stokesPastCylinder(cube(type, n)));
    yield atLeast(`${type}: order of u`, order(coarse.velocity, fine.velocity, 3), 3 - SLACK);
    yield atLeast(`${type}: order of p`, order(coarse.pressure, fine.pressure, 3), 2 - SLACK);
    yield near(`${type}: drag`, fine.drag, 4 * Math.PI, { relative: 5e-3 }, "theory");
  }
}

function* sweep(): Generator<Figure> {
  const mesh = cube("triangle", 16, 1);
  const slivers = [0, 1e-16, 1e-14, 1e-10, 1e-6, 1e-3];
  const shares = [...slivers, ...slivers.map((gap) => 1 - gap), 0.1, 0.3, 0.5, 0.7, 0.9];
  const spread = (values: number[]): number => Math.max(...values) / Math.min(...values);
  for (const method of ["patch", "face", "projection"] as const) {
    for (const degree of [1, 2]) {
      const problems = shares.map((share) => {
        const levelSet = ({ x, y }: Point): number => x * x + y * y - (0.75 + share / 8) ** 2;
        return poisson(mesh, degree, { levelSet, method });
      });
      const errors = problems.map((problem) => errorsOf(problem).l2);
      const conditions = problems.map(({ space, form }) =>
        conditionNumber(assemble(space, form).matrix),
      );
      yield atMost(`${method}, k = ${degree}: largest error over least`, spread(errors), 2);
      yield atMost(`${method}, k = ${degree}: the same for the condition`, spread(conditions), 10);
    }
  }
}

export const cutFem: Paper = {
  name: "cut-fem",
  title: "Stationary problems on cut meshes",
  citation: "Exact solutions, in bench/unfitted.ts. These checks are our own.",
  checks: [
    {
      id: "cut-poisson",
      description: "Poisson's equation on the unit disc and ball, on n cells along each axis.",
      run: () => orders([...PLANE, ...SPACE], poisson),
    },
    {
      id: "cut-contrast",
      description: "Diffusion in two phases, with the conductivities inside : outside.",
      run: contrast,
    },
    {
      id: "cut-sphere",
      description: "The Laplace-Beltrami operator on the unit sphere, by traces of bulk functions.",
      run: () => orders(SPACE, laplaceBeltrami),
    },
    {
      id: "cut-stokes",
      description: "Stokes flow past a cylinder, with Taylor-Hood elements on 32² and 96² cells.",
      run: stokes,
    },
    {
      id: "cut-sweep",
      description:
        "Poisson's equation on a disc whose radius grows by one cell, from vertex to vertex, " +
        "with slivers down to 1e-16 at both ends.",
      run: sweep,
    },
  ],
};
