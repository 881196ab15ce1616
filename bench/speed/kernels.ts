// Single operations, for seeing what a change to one kernel has done.
import benny from "benny";
import { Curve, Mesh, Surface, surfaceDiffusion } from "meniscus";
import { assemble, cut, dot, grad, integral, integrate, Space } from "meniscus/fem";
import { factorize } from "meniscus/linalg";
import type { Settings, Table } from "./table.js";

function kernels(): Record<string, () => unknown> {
  const mesh = Mesh.box({ min: [-1, -1], max: [1, 1], cells: [128, 128] });
  const cube = Mesh.box({ min: [-1, -1, -1], max: [1, 1, 1], cells: [16, 16, 16] });
  const space = Space.continuous(mesh, { degree: 2 });
  const system = (): ReturnType<typeof assemble> =>
    assemble(space, (u, v) => integral(mesh, dot(grad(u), grad(v)).plus(u.times(v))));
  const { matrix } = system();
  const factors = factorize(matrix);
  const x = new Float64Array(space.size).fill(1);
  const curve = Curve.ellipse({ radii: [0.9, 0.5], vertices: 1024 });
  const surface = Surface.sphere({ radius: 0.8, subdivisions: 3 });
  const flow = surfaceDiffusion({ shape: curve, dt: 1e-7 });
  return {
    "assemble P2, 66,049 unknowns": system,
    "multiply by that matrix": () => matrix.multiply(x),
    "refactorise it": () => factors.refactorize(matrix),
    "solve with its factors": () => factors.solve(x),
    "cut 32,768 triangles by a level set": () =>
      integrate(cut(mesh, ({ x, y }) => x * x + y * y - 0.6, { order: 2 }).inside, 1),
    "cut them by a polygon": () => integrate(cut(mesh, curve).inside, 1),
    "cut 24,576 tetrahedra by a surface": () => integrate(cut(cube, surface).inside, 1),
    "front step, 1,024 vertices": () => flow.step(),
  };
}

export async function kernelTable({ wants }: Settings): Promise<Table> {
  const cases = Object.entries(kernels())
    .filter(([name]) => wants(name))
    .map(([name, work]) => benny.add(name, () => void work(), { maxTime: 1 }));
  const { results } = await benny.suite("Kernels", ...cases);
  const rows = results.map(({ name, details }) => ({
    kernel: name,
    "median, ms": 1000 * details.median,
    "margin, %": details.relativeMarginOfError,
  }));
  return { title: "Kernels", rows };
}
