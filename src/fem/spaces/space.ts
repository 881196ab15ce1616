import type { Placement } from "../../engine/assembly.js";
import { concatenate } from "../../geometry/coordinates.js";
import type { Mesh } from "../../geometry/mesh/mesh.js";
import { MeniscusError } from "../../support/error.js";
import { Options } from "../../support/options.js";
import { describe } from "../../support/wording.js";
import { regionOf } from "../regions/cells.js";
import { isPhases, type Phases, type Place } from "../regions/region.js";
import { Slab } from "../regions/slab.js";
import { type Nodes, nodesOn, SHARED_NODE } from "./nodes.js";
import type { TimeBasis } from "./time-basis.js";

export const HIGHEST_DEGREE = 6;

export interface SpaceParts<R extends 0 | 1 = 0 | 1> {
  /** None for a constant, and two if each phase has its own. */
  readonly copies: readonly Nodes[];
  readonly rank: R;
  readonly components: number;
  readonly time?: TimeBasis;
  /** For two copies, whether each of some points lies inside. */
  readonly contains?: (points: Float64Array) => boolean[];
}

/** One copy of a space, with its place in a vector of values. */
export interface Slot extends Placement {
  readonly space: Space;
  /** None for a constant. */
  readonly nodes?: Nodes;
}

/**
 * A finite element space, of numbers (rank 0) or vectors (rank 1). Its values go node by node,
 * then by component, and then by time.
 */
export class Space<R extends 0 | 1 = 0 | 1> {
  /** @internal */
  readonly parts: SpaceParts<R>;

  private constructor(parts: SpaceParts<R>) {
    this.parts = parts;
  }

  /** @internal */
  static of<R extends 0 | 1>(parts: SpaceParts<R>): Space<R> {
    return new Space(parts);
  }

  /**
   * Continuous Lagrange elements, of degree 1 by default, on the cells that a place meets. Given
   * a cut, the space has one copy for each phase.
   */
  static continuous(place: Place | Phases, options: { degree?: number } = {}): Space<0> {
    return Space.lagrange("Space.continuous", place, options, true);
  }

  /** The same without continuity between cells, where the degree may be 0. */
  static discontinuous(place: Place | Phases, options: { degree?: number } = {}): Space<0> {
    return Space.lagrange("Space.discontinuous", place, options, false);
  }

  /** One number, such as the multiplier of a constraint. It borders the matrix. */
  static constant(): Space<0> {
    return new Space({ copies: [], rank: 0, components: 1 });
  }

  private static lagrange(
    owner: string,
    place: unknown,
    options: unknown,
    isContinuous: boolean,
  ): Space<0> {
    const degree = readDegree(
      new Options(owner, options, ["degree"]),
      "degree",
      Number(isContinuous),
    );
    const regions = isPhases(place)
      ? [place.inside, place.outside]
      : [regionOf(`${owner}: the place`, place)];
    const copies = regions.map((region) => nodesOn(region, degree, isContinuous));
    return new Space({ copies, rank: 0, components: 1, contains: Object(place).containsEach });
  }

  /** The number of values. */
  get size(): number {
    return this.slots().reduce((size, { table, width }) => size + table.count * width, 0);
  }

  /** None for a constant. */
  get mesh(): Mesh | undefined {
    return this.parts.copies.at(0)?.region.mesh;
  }

  /** Of the polynomials in space. */
  get degree(): number {
    return this.parts.copies.at(0)?.lattice.degree ?? 0;
  }

  /** The coordinates of the nodes, flat. On a whole mesh, the vertices come first, in their order. */
  get points(): Float64Array {
    return concatenate(this.parts.copies.map((nodes) => nodes.places().points));
  }

  /** Vectors of these functions, by default with one component for each dimension. */
  vector(components = this.mesh?.dimension): Space<1> {
    const read = new Options("vector", { components }, ["components"]);
    if (this.parts.rank === 1) {
      throw new MeniscusError("unsupported", "vector: the space is one of vectors already.");
    }
    return new Space({ ...this.parts, rank: 1, components: read.integer("components", 1) });
  }

  /** Products of these functions with polynomials in time, of degree 1 by default. */
  inTime(slab: Slab, options: { degree?: number } = {}): Space<R> {
    if (!(slab instanceof Slab)) {
      const message = `inTime takes a Slab, but got ${describe(slab)}. Make one with Slab.between.`;
      throw new MeniscusError("invalid-option", message);
    }
    const degree = readDegree(new Options("inTime", options, ["degree"]), "degree", 0);
    return new Space({ ...this.parts, time: { slab, degree } });
  }

  /** @internal The copies, placed one after the other. */
  slots(first = 0, firstNode = 0): Slot[] {
    const { copies, components, time } = this.parts;
    const width = components * ((time?.degree ?? 0) + 1);
    return (copies.length > 0 ? copies : [undefined]).map((nodes) => {
      const table = nodes?.table ?? SHARED_NODE;
      const slot = { space: this, nodes, table, width, first, firstNode };
      first += table.count * width;
      firstNode += table.count;
      return slot;
    });
  }
}

export function readDegree<Name extends string>(
  read: Options<Name>,
  name: Name,
  least: number,
): number {
  const isDegree = (value: unknown): boolean =>
    Number.isInteger(value) && Number(value) >= least && Number(value) <= HIGHEST_DEGREE;
  return read.matching(name, `a whole number from ${least} to ${HIGHEST_DEGREE}`, isDegree, 1);
}

export function checkSpace(name: string, value: unknown): Space {
  if (value instanceof Space) return value;
  throw new MeniscusError(
    "invalid-option",
    `${name} must be a Space, but is ${describe(value)}. Make one with Space.continuous.`,
  );
}
