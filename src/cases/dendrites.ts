import { Anisotropy, Curve, Mesh, type Point, stefan, Surface } from "meniscus";
import { defineCase } from "./case.js";

/** The melt is at -1 from `far` on, and warms up to the melting point at `near`. */
function cooling(distance: number, near: number, far: number): number {
  const within = Math.max(near, Math.min(distance, far));
  return -Math.expm1(near - within) / Math.expm1(near - far);
}

/** A seed in a melt whose undercooling takes up half the latent heat. */
const UNDERCOOLED = {
  latentHeat: 2,
  entropy: 0.5,
  kineticCoefficient: 1e-2,
  walls: { value: -1 },
};

function seedInMelt(
  anisotropy: Anisotropy,
  refine: number,
  dt: number,
): ReturnType<typeof stefan<Curve>> {
  return stefan({
    ...UNDERCOOLED,
    mesh: Mesh.box({ min: [-8, -8], max: [8, 8], cells: [32, 32], diagonals: "alternating" }),
    shape: Curve.circle({ radius: 0.05, vertices: 2 ** refine }),
    initial: ({ x, y }: Point) => cooling(Math.hypot(x, y), 0.05, 8),
    surfaceTension: 5e-4,
    anisotropy,
    mobility: anisotropy,
    refine,
    dt,
  });
}

export const dendrite = defineCase({
  name: "dendrite",
  title: "A four-fold dendrite grows in an undercooled melt",
  description:
    "The side branches are set off by the mesh. Barrett, Garcke and Nürnberg (2010), Fig. 10.",
  parameters: { refine: 4, dt: 2e-3, until: 2.5 },
  conserved: [],
  field: "temperature",
  start({ refine, dt }) {
    const axes = [
      [1, 0],
      [0, 1],
    ];
    return seedInMelt(Anisotropy.crystalline({ axes, regularization: 0.5 }), refine, dt);
  },
});

export const snowflake = defineCase({
  name: "snowflake",
  title: "A six-fold snowflake",
  description:
    "A nearly crystalline, hexagonal energy. Barrett, Garcke and Nürnberg (2010), Fig. 11.",
  parameters: { refine: 4, dt: 3e-3, until: 3.3 },
  conserved: [],
  field: "temperature",
  start({ refine, dt }) {
    const axes = [1, 2, 3].map((k) => [Math.cos((k * Math.PI) / 3), Math.sin((k * Math.PI) / 3)]);
    return seedInMelt(Anisotropy.crystalline({ axes, regularization: 0.01 }), refine, dt);
  },
});

export const dendriteInSpace = defineCase({
  name: "dendrite-3d",
  title: "A dendrite with six arms",
  description:
    "A cubic anisotropy, with an octahedron as its Wulff shape. Barrett, Garcke and Nürnberg (2010), Fig. 13.",
  parameters: { refine: 4, dt: 3.2e-3, until: 0.25 },
  conserved: [],
  start({ refine, dt }) {
    const axes = [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ];
    const anisotropy = Anisotropy.crystalline({ axes, regularization: 0.6, exponent: 9 });
    return stefan({
      ...UNDERCOOLED,
      mesh: Mesh.box({
        min: [-4, -4, -4],
        max: [4, 4, 4],
        cells: [8, 8, 8],
        diagonals: "alternating",
      }),
      shape: Surface.sphere({ radius: 0.1, subdivisions: 1 }),
      initial: ({ x, y, z }) => cooling(Math.hypot(x, y, z), 0.1, 4),
      surfaceTension: 1e-3,
      anisotropy,
      mobility: anisotropy,
      refine,
      dt,
    });
  },
});

export const fingering = defineCase({
  name: "fingering",
  title: "A flat front breaks into fingers",
  description:
    "The instability of Mullins and Sekerka, in a melt that is cooled from above. After Barrett, Garcke and Nürnberg (2010), Fig. 6.",
  parameters: { seed: 1, refine: 4, dt: 3e-3, until: 1.5 },
  conserved: [],
  field: "temperature",
  start: ({ seed, refine, dt }) =>
    stefan({
      mesh: Mesh.box({ min: [-4, -4], max: [4, 4], cells: [16, 16], diagonals: "alternating" }),
      shape: Curve.parametric({
        path: (s) => [8 * s - 4, -3],
        vertices: 16 * 2 ** refine + 1,
        closed: false,
      }),
      noise: { amplitude: 0.01, seed },
      initial: ({ y }) => cooling(y, -3, 4),
      walls: { top: { value: -1 } },
      surfaceTension: 2e-3,
      kineticCoefficient: 1e-2,
      refine,
      dt,
    }),
});
