// The spaces of a problem: one, or arrays and objects of them, nested at will.
import { MeniscusError } from "../../support/error.js";
import { describe } from "../../support/wording.js";
import { Expression } from "../forms/expression.js";
import { expandFunction } from "../forms/functions.js";
import { Field } from "../spaces/field.js";
import { type Slot, Space } from "../spaces/space.js";

/** A space, or a mixed space: an array or object of spaces. */
export type Spaces = Space | readonly Spaces[] | { readonly [name: string]: Spaces };

/** Test or trial functions, arranged like their spaces. */
export type FunctionsOf<S> =
  S extends Space<infer R> ? Expression<R> : { [K in keyof S]: FunctionsOf<S[K]> };

/** Fields, arranged like their spaces. */
export type FieldsOf<S> = S extends Space<infer R> ? Field<R> : { [K in keyof S]: FieldsOf<S[K]> };

/** Spaces with their places in one vector. */
export class Unknowns<S extends Spaces = Spaces> {
  readonly slots: Slot[] = [];
  /** The copies of each space, in the order of a walk. */
  readonly members: Slot[][] = [];
  readonly size: number;

  constructor(
    private readonly owner: string,
    private readonly spaces: S,
  ) {
    let [first, firstNode] = [0, 0];
    this.map((space) => {
      const own = space.slots(first, firstNode);
      this.members.push(own);
      this.slots.push(...own);
      first += space.size;
      firstNode += own.reduce((count, { table }) => count + table.count, 0);
    });
    if (this.slots.length === 0) throw this.notSpaces(spaces);
    this.size = first;
  }

  /** Arranged like the spaces. */
  functions(kind: "test" | "trial"): unknown {
    return this.map(
      (space, k) =>
        new Expression(space.parts.rank, (context) =>
          expandFunction(context, kind, this.members[k]),
        ),
    );
  }

  fields(values: Float64Array): FieldsOf<S> {
    return this.map((space, k) => {
      const { first } = this.members[k][0];
      return Field.of(space, values.slice(first, first + space.size));
    }) as FieldsOf<S>;
  }

  /** One vector from something arranged like the spaces. What is missing counts as zero. */
  gather(arranged: unknown, valuesOf: (space: Space, item: unknown) => Float64Array): Float64Array {
    const values = new Float64Array(this.size);
    this.map((space, k, item) => {
      if (item !== undefined) values.set(valuesOf(space, item), this.members[k][0].first);
    }, arranged);
    return values;
  }

  private map(
    visit: (space: Space, index: number, item: unknown) => unknown,
    beside?: unknown,
  ): unknown {
    let index = 0;
    const walk = (node: unknown, item: unknown): unknown => {
      if (node instanceof Space) return visit(node, index++, item);
      const isPlain = Array.isArray(node) || Object(node).constructor === Object;
      if (!isPlain || node === undefined || node === null) throw this.notSpaces(node);
      const isArranged = typeof item === "object" && item !== null && !(item instanceof Expression);
      if (
        item !== undefined &&
        !(isArranged && Object.keys(item).every((key) => key in Object(node)))
      ) {
        const message = `${this.owner}: values must be arranged like the spaces, but got ${describe(item)}.`;
        throw new MeniscusError("invalid-option", message);
      }
      const entries = Object.entries(node).map(([key, own]) => [key, walk(own, Object(item)[key])]);
      return Array.isArray(node)
        ? entries.map(([, result]) => result)
        : Object.fromEntries(entries);
    };
    return walk(this.spaces, beside);
  }

  private notSpaces(value: unknown): MeniscusError {
    const message = `${this.owner} takes a Space, or an array or object of spaces, but got ${describe(value)}.`;
    return new MeniscusError("invalid-option", message);
  }
}
