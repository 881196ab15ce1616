// What the walls do to a flow.
import { abs, dot, norm, vector } from "../../fem/forms/algebra.js";
import { cellSize, normal, normalDerivative } from "../../fem/forms/calculus.js";
import type { Coefficient, Expression } from "../../fem/forms/expression.js";
import { integral } from "../../fem/forms/integral.js";
import { dirichlet } from "../../fem/problems/dirichlet.js";
import { integrate } from "../../fem/problems/integrate.js";
import type { Terms } from "../../fem/problems/problem.js";
import { activeCells, cellOfFacet, regionOf } from "../../fem/regions/cells.js";
import { clipFacets } from "../../fem/regions/facets.js";
import type { Region } from "../../fem/regions/region.js";
import { facetVertices, verticesOf } from "../../geometry/mesh/checks.js";
import type { Mesh } from "../../geometry/mesh/mesh.js";
import { MeniscusError } from "../../support/error.js";
import { Options } from "../../support/options.js";
import { readAtLeastZero, readVectorCoefficient } from "../coefficients.js";
import { GRAZING } from "../level-set/inflow.js";
import { type Walls, readEachWall, groupWalls } from "../walls.js";
import { type FlowFunctions, tractionOf, weightOf } from "./forms.js";

/** With `friction`, the fluid slips against a stress of that many times its velocity. */
export type WallCondition =
  "no-slip" | "slip" | { friction: number } | { velocity: Coefficient<1> };

/** One condition for all walls, or one for each of some named boundaries of the mesh. */
export type WallConditions = Walls<WallCondition>;

type Wall = { readonly friction: number } | { readonly velocity: Expression<1> | 0 };

/** Facets with one condition. If they slip, they are all normal to `axis`, or to none with -1. */
interface Stretch {
  readonly wall: Wall;
  readonly axis: number;
  readonly facets: Int32Array;
}

const KEYS = ["friction", "velocity"] as const;
const NO_SLIP: Wall = { velocity: 0 };
const SLIP: Wall = { friction: 0 };
/** The factor of μ / h in Nitsche's terms. */
const PENALTY = 160;
/** The same where a wall must bear a force on a line. */
const STIFF = 1e6;
/** A facet that leans by less than this is normal to an axis. */
const ALIGNED = 1e-10;
/** The share of the walls' velocity that may be left over as a net flux. */
const LEAK = 1e-3;

export class FlowWalls {
  private readonly owner: string;
  private readonly given: ReturnType<typeof readEachWall<Wall>>;
  private readonly stretches = new WeakMap<Mesh, Stretch[]>();

  constructor(
    read: Options<"walls">,
    private readonly root: Mesh,
    readonly isAxisymmetric: boolean,
  ) {
    this.owner = `${read.owner}: walls`;
    this.given = readEachWall(read, root, KEYS, (outer, name) => readWall(outer, name, root));
  }

  /** `places` are the whole mesh, or those phases that reach the walls. */
  terms(places: readonly Region[], mu: Expression<0>, functions: FlowFunctions): Terms {
    const { u, p, v, q } = functions;
    const r = weightOf(this);
    const across = (w: Expression<1>): Expression<0> => dot(w, normal);
    const stress = (w: Expression<1>, pressure: Expression<0>): Expression<0> =>
      across(normalDerivative(w)).times(mu).times(2).minus(pressure);
    // Nitsche's terms for u · n = 0: λ (u · n)(v · n) - (n · σ(u, p) n)(v · n) - (n · σ(v, q) n)(u · n)
    const tight = across(u)
      .times(across(v).times(mu).times(PENALTY).over(cellSize).minus(stress(v, q)))
      .minus(stress(u, p).times(across(v)));
    return this.stretchesOf(places[0].mesh).map(({ wall, axis, facets }) =>
      places.map((place) => {
        const region = clipFacets(this.owner, place, "boundary", facets);
        if ("velocity" in wall) return dirichlet(u, region, wall.velocity);
        return [
          axis < 0 ? integral(region, tight.times(r)) : dirichlet(u.component(axis), region),
          wall.friction > 0 && integral(region, dot(u, v).times(wall.friction).times(r)),
        ];
      }),
    );
  }

  /**
   * The same by Nitsche's method alone, for a plane or spatial flow. With g = 0 and only the normal
   * parts where the fluid slips: λ (u - g) · v - σ(u, p) n · v - σ(v, q) n · (u - g)
   */
  weakTerms(places: readonly Region[], mu: Expression<0>, functions: FlowFunctions): Terms {
    const { u, p, v, q } = functions;
    const reaction = v.times(mu.times(PENALTY).over(cellSize)).minus(tractionOf(mu, v, q));
    const across = (w: Expression<1>): Expression<1> => normal.times(dot(w, normal));
    return this.stretchesOf(places[0].mesh).map(({ wall, facets }) => {
      const regions = places.map((place) => clipFacets(this.owner, place, "boundary", facets));
      const [own, held] = "velocity" in wall ? [u, v] : [across(u), across(v)];
      const gap = "velocity" in wall && wall.velocity !== 0 ? own.minus(wall.velocity) : own;
      const drag = dot(u, v).times("friction" in wall ? wall.friction : 0);
      return integral(
        regions,
        dot(gap, reaction)
          .minus(dot(tractionOf(mu, u, p), held))
          .plus(drag),
      );
    });
  }

  /**
   * Where an interface ends on a wall, the wall bears its tension, of which `weakTerms` know nothing.
   * So at the cells of a `band`, the fluid is held by its values or by a stiff penalty.
   */
  contactTerms(
    places: readonly Region[],
    { mesh, cells }: Region,
    mu: Expression<0>,
    { u, v }: FlowFunctions,
  ): Terms {
    const stiffness = mu.times(STIFF).over(cellSize);
    const near = new Set(Array.from(cells).flatMap((cell) => [...verticesOf(mesh, cell)]));
    const cornersOf = facetVertices(mesh);
    return this.stretchesOf(mesh).map(({ wall, axis, facets }) => {
      const touched = facets.filter((facet) => cornersOf(facet).some((corner) => near.has(corner)));
      return places.map((place) => {
        const own = touched.filter((facet) => place.active[cellOfFacet(mesh, facet)]);
        if (own.length === 0) return undefined;
        const clipped = clipFacets(this.owner, place, "boundary", own);
        const whole = clipFacets(this.owner, activeCells(place), "boundary", own);
        if (axis >= 0) return dirichlet(u.component(axis), whole);
        if ("friction" in wall)
          return integral(whole, dot(u, normal).times(dot(v, normal)).times(stiffness));
        // A given velocity may have a kink, so it says nothing of a phase's values beyond itself.
        if (wall.velocity === 0) return dirichlet(u, whole);
        return integral(clipped, dot(u.minus(wall.velocity), v).times(stiffness));
      });
    });
  }

  /** The facets with a given velocity. What seems to pass through the others is an error of the mesh. */
  openings(mesh: Mesh): number[] {
    return this.stretchesOf(mesh).flatMap(({ wall, facets }) =>
      "velocity" in wall && wall.velocity !== 0 ? [...facets] : [],
    );
  }

  /** Whether fluid passes through the walls in the cells that a region meets. */
  isCrossedNear({ mesh, active }: Region, time: number): boolean {
    return this.stretchesOf(mesh).some(({ wall, facets }) => {
      if (!("velocity" in wall) || wall.velocity === 0) return false;
      const near = facets.filter((facet) => active[cellOfFacet(mesh, facet)]);
      const region = clipFacets(this.owner, regionOf(this.owner, mesh), "boundary", near);
      const rates = vector([abs(dot(wall.velocity, normal)), norm(wall.velocity)]);
      const [across, speed] = integrate(region, rates, { time });
      return across > GRAZING * speed;
    });
  }

  /** Refuses velocities that would fill or drain the domain. */
  checkFlux(time: number): void {
    let [net, all] = [0, 0];
    for (const { wall, facets } of this.stretchesOf(this.root)) {
      if (!("velocity" in wall) || wall.velocity === 0) continue;
      const region = clipFacets(this.owner, regionOf(this.owner, this.root), "boundary", facets);
      const rates = vector([dot(wall.velocity, normal), norm(wall.velocity)]).times(weightOf(this));
      const [flux, speed] = integrate(region, rates, { time, degree: 8 });
      [net, all] = [net + flux, all + speed];
    }
    if (Math.abs(net) <= LEAK * all) return;
    throw new MeniscusError(
      "invalid-option",
      `${this.owner}: at t = ${time} the velocities have a net flux ${net > 0 ? "out of" : "into"} ` +
        `the mesh, of ${(Math.abs(net) / all).toPrecision(2)} times their integral over the walls. ` +
        "The fluids are incompressible, so as much must leave as enters.",
    );
  }

  /** Where two meet the later one holds, so walls at rest come last. */
  private stretchesOf(mesh: Mesh): Stretch[] {
    const known = this.stretches.get(mesh);
    if (known) return known;
    const cornersOf = facetVertices(mesh);
    const { points, dimension } = mesh;
    const groups: { wall: Wall; axis: number; facets: number[] }[] = [];
    for (const { condition, facets } of groupWalls(mesh, this.given, NO_SLIP)) {
      for (const facet of facets) {
        const vertices = cornersOf(facet);
        const wall = this.isAxisymmetric && liesOnAxis(points, vertices) ? SLIP : condition;
        const axis = "friction" in wall ? normalAxis(points, dimension, vertices) : -1;
        const group = groups.find((other) => other.wall === wall && other.axis === axis);
        if (!group?.facets.push(facet)) groups.push({ wall, axis, facets: [facet] });
      }
    }
    const rank = ({ wall }: { wall: Wall }): number =>
      Number("velocity" in wall) + Number(wall === NO_SLIP);
    const stretches = groups
      .sort((a, b) => rank(a) - rank(b))
      .map((group) => ({ ...group, facets: Int32Array.from(group.facets) }));
    this.stretches.set(mesh, stretches);
    return stretches;
  }
}

function liesOnAxis(points: Float64Array, [a, b]: number[]): boolean {
  const length = Math.abs(points[2 * a + 1] - points[2 * b + 1]);
  return Math.max(points[2 * a], points[2 * b]) <= ALIGNED * length;
}

function normalAxis(points: Float64Array, d: number, vertices: number[]): number {
  const widths = [0, 0, 0].slice(0, d);
  for (const vertex of vertices) {
    for (let c = 0; c < d; c++)
      widths[c] += Math.abs(points[d * vertex + c] - points[d * vertices[0] + c]);
  }
  const widest = Math.max(...widths);
  return widths.findIndex((width) => width <= ALIGNED * widest);
}

function readWall<Name extends string>(outer: Options<Name>, name: Name, mesh: Mesh): Wall {
  const given = outer.raw(name) ?? "no-slip";
  if (given === "no-slip") return NO_SLIP;
  if (given === "slip") return SLIP;
  const expected = '"no-slip", "slip", { friction } or { velocity }';
  if (typeof given !== "object") throw outer.invalid(name, expected);
  const read = new Options(`${outer.owner}: ${name}`, given, KEYS);
  if (read.has("friction") === read.has("velocity")) throw outer.invalid(name, expected);
  return read.has("friction")
    ? { friction: readAtLeastZero(read, "friction") }
    : { velocity: readVectorCoefficient(read, "velocity", mesh) };
}
