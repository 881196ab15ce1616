// Triangulations of standard solids about the origin. The triangles may be wound either way.

export interface Triangulation {
  readonly points: number[][];
  readonly triangles: number[][];
}

/** Collects vertices, giving each key one. */
class VertexPool {
  readonly points: number[][] = [];
  private readonly numbers = new Map<number, number>();

  vertex(key: number, position: () => number[]): number {
    const known = this.numbers.get(key);
    if (known !== undefined) return known;
    this.numbers.set(key, this.points.length);
    return this.points.push(position()) - 1;
  }
}

function onUnitSphere(point: number[]): number[] {
  const radius = Math.hypot(...point);
  return point.map((x) => x / radius);
}

/** The icosahedron with each triangle split in four, `subdivisions` times, on the unit sphere. */
export function icosphere(subdivisions: number): Triangulation {
  const golden = (1 + Math.sqrt(5)) / 2;
  const corners = [0, 1, 2].flatMap((shift) =>
    [-1, 1].flatMap((a) =>
      [-golden, golden].map((b) => [0, 1, 2].map((axis) => [0, a, b][(axis + 3 - shift) % 3])),
    ),
  );
  const areJoined = (i: number, j: number): boolean =>
    Math.hypot(...corners[i].map((x, axis) => x - corners[j][axis])) < 2.1;
  let triangles: number[][] = [];
  for (let k = 0; k < 12; k++) {
    for (let j = 0; j < k; j++) {
      for (let i = 0; i < j; i++) {
        if (areJoined(i, j) && areJoined(j, k) && areJoined(i, k)) triangles.push([i, j, k]);
      }
    }
  }

  const pool = new VertexPool();
  const { points } = pool;
  points.push(...corners.map(onUnitSphere));
  const middle = (i: number, j: number): number =>
    pool.vertex(Math.min(i, j) * 2 ** 26 + Math.max(i, j), () =>
      onUnitSphere(points[i].map((x, axis) => x + points[j][axis])),
    );
  for (let level = 0; level < subdivisions; level++) {
    triangles = triangles.flatMap(([a, b, c]) => {
      const [ab, bc, ca] = [middle(a, b), middle(b, c), middle(c, a)];
      return [
        [a, ab, ca],
        [b, bc, ab],
        [c, ca, bc],
        [ab, bc, ca],
      ];
    });
  }
  return { points, triangles };
}

/** The unit cube, with `cells` rectangles along each axis, each cut in four about its centre. */
export function crossedCube(cells: number[]): Triangulation {
  const pool = new VertexPool();
  const triangles: number[][] = [];
  const [width, depth] = cells.map((count) => 2 * count + 1);
  for (let normal = 0; normal < 3; normal++) {
    const [across, up] = [(normal + 1) % 3, (normal + 2) % 3];
    for (const level of [0, 2 * cells[normal]]) {
      // Positions count half cells, so that centres are whole numbers too.
      const vertex = (i: number, j: number): number => {
        const at = [0, 0, 0];
        [at[normal], at[across], at[up]] = [level, i, j];
        const key = at[0] + width * (at[1] + depth * at[2]);
        return pool.vertex(key, () => at.map((half, axis) => half / (2 * cells[axis]) - 0.5));
      };
      for (let i = 0; i < 2 * cells[across]; i += 2) {
        for (let j = 0; j < 2 * cells[up]; j += 2) {
          const ring = [vertex(i, j), vertex(i + 2, j), vertex(i + 2, j + 2), vertex(i, j + 2)];
          ring.forEach((v, k) => triangles.push([v, ring[(k + 1) % 4], vertex(i + 1, j + 1)]));
        }
      }
    }
  }
  return { points: pool.points, triangles };
}

/** A torus about the z axis, with cells counted round that axis and round the tube. */
export function torus([major, minor]: number[], [around, across]: number[]): Triangulation {
  const points: number[][] = [];
  const triangles: number[][] = [];
  const vertex = (i: number, j: number): number => (i % around) * across + (j % across);
  for (let i = 0; i < around; i++) {
    for (let j = 0; j < across; j++) {
      const [u, v] = [(2 * Math.PI * i) / around, (2 * Math.PI * j) / across];
      const radius = major + minor * Math.cos(v);
      points.push([radius * Math.cos(u), radius * Math.sin(u), minor * Math.sin(v)]);
      triangles.push([vertex(i, j), vertex(i + 1, j), vertex(i + 1, j + 1)]);
      triangles.push([vertex(i, j), vertex(i + 1, j + 1), vertex(i, j + 1)]);
    }
  }
  return { points, triangles };
}
