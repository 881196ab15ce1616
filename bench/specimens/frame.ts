// A small problem for each model, which can be posed in any units and at any place.
import { Curve, Mesh, type Point, type Shape, type Simulation } from "meniscus";

export type Specimen = (frame: Frame) => Simulation<Shape | undefined>;

/** Stands between a coefficient and its model. */
export type Watch = <Call extends (input: never) => unknown>(name: string, call: Call) => Call;

/** Problems are stated for a size of about 1 near the origin. Times are not scaled, where they can stay. */
export class Frame {
  constructor(
    /** The unit of length. */
    readonly L = 1,
    /** The place of the origin along each axis, in that unit. */
    readonly shift = 0,
    readonly watch: Watch = (_, call) => call,
  ) {}

  place(point: readonly number[]): number[] {
    return point.map((x) => this.L * (x + this.shift));
  }

  /** The inverse of `place`. */
  local(x: number): number {
    return x / this.L - this.shift;
  }

  /** A function of the local coordinates, as one of the true ones. */
  of<Value>(call: (point: Point) => Value): (point: Point) => Value {
    return ({ x, y, z, t }) => call({ x: this.local(x), y: this.local(y), z: this.local(z), t });
  }

  /** A coefficient that steps use. */
  coefficient<Value>(name: string, call: (point: Point) => Value): (point: Point) => Value {
    return this.watch(name, this.of(call));
  }

  /** The cube from -1 to 1. */
  box(dimension: number, cells: number): Mesh {
    const all = (value: number): number[] => new Array<number>(dimension).fill(value);
    return Mesh.box({ min: this.place(all(-1)), max: this.place(all(1)), cells: all(cells) });
  }

  /** Each ellipse is x, y and its two radii. */
  ellipses(vertices: number, ...list: number[][]): Curve {
    const loops = list.map(([x, y, a, b]) =>
      Array.from({ length: vertices }, (_, k) => {
        const u = 0.1 + (2 * Math.PI * k) / vertices;
        return this.place([x + a * Math.cos(u), y + b * Math.sin(u)]);
      }),
    );
    return Curve.fromLoops(loops);
  }
}
