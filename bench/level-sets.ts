// Classical tests of interface transport in the unit square.
import {
  Curve,
  difference,
  intersection,
  type LevelSet,
  levelSetTransport,
  type LevelSetTransportOptions,
  Mesh,
  type Point,
  symmetricDifferenceArea,
} from "meniscus";

type Changes = Partial<LevelSetTransportOptions>;

const { PI, sin, cos, hypot } = Math;
const RADIUS = 0.15;
const HALF_SLOT = 0.025;

export const unitSquare = (cells: number): Mesh =>
  Mesh.box({ min: [0, 0], max: [1, 1], cells: [cells, cells] });

export const disc = ({ x, y }: Point): number => hypot(x - 0.5, y - 0.75) - RADIUS;

export const slottedDisc: LevelSet = difference(
  disc,
  intersection(
    ({ x }) => Math.abs(x - 0.5) - HALF_SLOT,
    ({ y }) => y - 0.85,
  ),
);

/** It winds the disc up, and has unwound it at the period. */
export function vortex(period: number): (point: Point) => number[] {
  return ({ x, y, t }) => {
    const strength = cos((PI * t) / period);
    return [
      -strength * sin(PI * x) ** 2 * sin(2 * PI * y),
      strength * sin(PI * y) ** 2 * sin(2 * PI * x),
    ];
  };
}

/** The area between the disc and what has become of it, and the L² error of the level set. */
export function reversedVortex(
  cells: number,
  period: number,
  changes: Changes = {},
): { area: number; l2: number } {
  const flow = levelSetTransport({
    mesh: unitSquare(cells),
    levelSet: disc,
    velocity: vortex(period),
    dt: 0.5 / cells,
    ...changes,
  });
  flow.run({ until: period });
  const exact = Curve.circle({ center: [0.5, 0.75], radius: RADIUS, vertices: 4000 });
  return { area: symmetricDifferenceArea(flow.shape as Curve, exact), l2: flow.error(disc).l2 };
}

/** The area between Zalesak's disc and what one turn has made of it. */
export function zalesak(cells: number): number {
  const flow = levelSetTransport({
    mesh: unitSquare(cells),
    levelSet: slottedDisc,
    velocity: ({ x, y }) => [2 * PI * (0.5 - y), 2 * PI * (x - 0.5)],
    dt: 1 / (8 * cells),
  });
  flow.run({ until: 1 });
  const gap = Math.asin(HALF_SLOT / RADIUS);
  const arc = Array.from({ length: 2001 }, (_, k) => {
    const angle = gap + (k / 1000) * (PI - gap);
    return [0.5 + RADIUS * sin(angle), 0.75 - RADIUS * cos(angle)];
  });
  const exact = Curve.fromPoints([...arc, [0.5 - HALF_SLOT, 0.85], [0.5 + HALF_SLOT, 0.85]]);
  return symmetricDifferenceArea(flow.shape as Curve, exact);
}
