import { locatePoints } from "../engine/mesh.js";
import type { Field } from "../fem/spaces/field.js";
import { boundsOf } from "../geometry/coordinates.js";
import { MeniscusError } from "../support/error.js";

/** Along the longer side of the mesh. */
const ARROWS = 24;

/** The tails and tips of arrows on a grid, scaled so that the longest fills a grid cell. */
export function arrowsOf(field: Field): Float64Array {
  const { copies, components } = field.space.parts;
  const mesh = field.space.mesh;
  if (
    !mesh ||
    mesh.shape.dimension < mesh.dimension ||
    mesh.dimension < 2 ||
    components !== mesh.dimension
  ) {
    throw new MeniscusError(
      "invalid-option",
      "toSvg: arrows must be a field of vectors on a mesh.",
    );
  }
  const d = mesh.dimension;
  const { min, max } = boundsOf(mesh.points, d);
  const sides = [max[0] - min[0], max[d - 1] - min[d - 1]];
  const spacing = Math.max(...sides) / ARROWS;
  const [across, upward] = sides.map((side) => Math.max(1, Math.round(side / spacing)));
  const grid = Array.from({ length: across * upward }, (_, k) => {
    const x = min[0] + (sides[0] * ((k % across) + 0.5)) / across;
    const height = min[d - 1] + (sides[1] * (Math.floor(k / across) + 0.5)) / upward;
    return d === 2 ? [x, height] : [x, (min[1] + max[1]) / 2, height];
  });
  const found = copies.map(
    ({ region }) =>
      locatePoints(mesh, Float64Array.from(grid.flat()), { allowed: region.active }).cells,
  );
  const tails = grid.filter((_, k) => found.some((cells) => cells[k] >= 0));
  const values = field.valuesAt(Float64Array.from(tails.flat()));
  const vectors = tails.map((_, k) => [values[d * k], values[d * k + d - 1]]);
  const scale = spacing / (Math.max(...vectors.map((own) => Math.hypot(...own))) || 1);
  return Float64Array.from(
    tails.flatMap((tail, k) => {
      const [x, y, u, v] = [tail[0], tail[d - 1], ...vectors[k].map((own) => (scale * own) / 2)];
      return [x - u, y - v, 0, x + u, y + v, 0];
    }),
  );
}
