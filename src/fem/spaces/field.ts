import { locatePoints, type Search } from "../../engine/mesh.js";
import { evaluateNodal, type NodalFunction } from "../../engine/nodal.js";
import { flatten, pointAt } from "../../geometry/coordinates.js";
import { readVector } from "../../linalg/vectors.js";
import { MeniscusError } from "../../support/error.js";
import { Options } from "../../support/options.js";
import { describePoint } from "../../support/wording.js";
import type { Point } from "../../support/callback.js";
import { type Context, Expression, named, type Tensor } from "../forms/expression.js";
import { expandFunction, isAtHome } from "../forms/functions.js";
import { phaseOf } from "../forms/sides.js";
import type { Phase } from "../regions/region.js";
import { checkSpace, type Slot, Space } from "./space.js";
import { timeBasisAt } from "./time-basis.js";

type ValueOf<R extends 0 | 1> = R extends 0 ? number : number[];

/** A function of a space. It never changes, and can be used in forms like any expression. */
export class Field<R extends 0 | 1 = 0 | 1> extends Expression<R> {
  /** The space that it belongs to. */
  readonly space: Space<R>;
  /** The values at the nodes of the space. Treat them as read-only. */
  readonly values: Float64Array;
  /** @internal */
  readonly slots: readonly Slot[];

  private constructor(space: Space<R>, values: Float64Array) {
    super(space.parts.rank, (context) => this.expandIn(context));
    this.space = space;
    this.values = values;
    this.slots = space.slots();
  }

  /** @internal Takes the data as it is. */
  static of<R extends 0 | 1>(space: Space<R>, values: Float64Array): Field<R> {
    return new Field(space, values);
  }

  /** A field with a copy of some values, in the order of the nodes of the space. */
  static fromValues<R extends 0 | 1>(space: Space<R>, values: ArrayLike<number>): Field<R> {
    const { size } = checkSpace("Field.fromValues: the space", space);
    return new Field(space, readVector("Field.fromValues: the array", values, size));
  }

  /** The value at a point of an active cell. Of two phases, that in which the point lies is taken. */
  at(point: ArrayLike<number>): ValueOf<R> {
    const flat = flatten("at", "point", [point], this.space.mesh?.dimension ?? point?.length);
    const values = this.valuesAt(flat);
    return (this.rank === 0 ? values[0] : Array.from(values)) as ValueOf<R>;
  }

  /** For a field on a slab, the field at one instant. */
  atTime(time: number): Field<R> {
    new Options("atTime", { time }, ["time"]).number("time");
    const mix = timeBasisAt(this.space.parts.time, time);
    const values = new Float64Array(this.values.length / mix.length).map((_, at) =>
      mix.reduce((sum, weight, k) => sum + weight * this.values[at * mix.length + k], 0),
    );
    return new Field(Space.of({ ...this.space.parts, time: undefined }), values);
  }

  /** For a field with two phases, the copy of one. */
  inPhase(phase: Phase): Field<R> {
    const read = new Options("inPhase", { phase }, ["phase"]);
    const index = read.choice("phase", ["inside", "outside"]) === "inside" ? 0 : 1;
    if (this.slots.length < 2) return this;
    const { first, width, table } = this.slots[index];
    const space = Space.of({ ...this.space.parts, copies: [this.space.parts.copies[index]] });
    return new Field(space, this.values.subarray(first, first + width * table.count));
  }

  /** @internal The components at each point. */
  valuesAt(points: Float64Array, { probes, hints }: Omit<Search, "allowed"> = {}): Float64Array {
    const { copies, time, contains } = this.space.parts;
    if (time)
      throw new MeniscusError("invalid-option", "The field depends on time. Use atTime first.");
    if (copies.length === 0) return this.values.slice();
    if (copies.length > 1 && !contains) {
      throw new MeniscusError("invalid-option", "The field has two phases. Use inPhase first.");
    }
    const { mesh } = copies[0].region;
    const isInside = copies.length > 1 ? contains?.(probes ?? points) : undefined;
    const found = copies.map(({ region }) => {
      const allowed = region.cells.length < mesh.cellCount ? region.active : undefined;
      return locatePoints(mesh, points, { allowed, probes, hints });
    });
    const count = points.length / mesh.dimension;
    for (let i = 0; i < count; i++) {
      const wanted = isInside?.[i] === false ? 1 : 0;
      // On a wall or a sliver, only the other phase may have a cell.
      const copy = found[wanted].cells[i] < 0 ? copies.length - 1 - wanted : wanted;
      if (found[copy].cells[i] < 0) throw outside(pointAt(points, mesh.dimension, i));
      if (copies.length > 1) found[1 - copy].cells[i] = -1;
    }
    return found
      .map((places, copy) => evaluateNodal(this.nodal(copy), places))
      .reduce((sum, values) => sum.map((value, k) => value + values[k]));
  }

  /** @internal One copy, as kernels take it. */
  nodal(copy = 0): NodalFunction {
    const { first, width, table } = this.slots[copy];
    const values = this.values.subarray(first, first + width * table.count);
    return { lattice: this.space.parts.copies[copy].lattice, nodes: table.nodes, values, width };
  }

  /** On another mesh, a field is looked up point by point, like any function. */
  private expandIn(context: Context): Tensor {
    if (isAtHome(this.slots[0], context))
      return expandFunction(context, "field", this.slots, this.values);
    const hasPhase = this.slots.length > 1 && (context.side ?? context.region.phase);
    const own = hasPhase ? this.inPhase(phaseOf(context)) : this;
    const { components, time } = this.space.parts;
    let instant: { time: number; field: Field<R> } | undefined;
    const lookUp = ({ x, y, z, t }: Point): ValueOf<R> => {
      if (instant?.time !== t) instant = { time: t, field: time ? own.atTime(t) : own };
      return instant.field.at([x, y, z].slice(0, context.dimension));
    };
    const shape = this.rank === 0 ? [] : [components];
    return context.expandAs("A field", named("A field of another mesh", lookUp), shape);
  }
}

function outside(point: Float64Array): MeniscusError {
  return new MeniscusError(
    "outside-domain",
    `A field is needed at ${describePoint(point)}, which lies outside the cells of its space.`,
  );
}
