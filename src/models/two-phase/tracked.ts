// What the schemes with a tracked front share.
import { FrontSystem } from "../../engine/front.js";
import type { IterationReport } from "../../engine/iteration.js";
import { findCrossing } from "../../engine/search.js";
import { withSharedEngine } from "../../engine/shared.js";
import { vector } from "../../fem/forms/algebra.js";
import { type Coefficient, named } from "../../fem/forms/expression.js";
import { errorNorms } from "../../fem/problems/integrate.js";
import { regionsOfCut } from "../../fem/regions/cutting.js";
import type { Phases } from "../../fem/regions/region.js";
import type { Field } from "../../fem/spaces/field.js";
import type { Cut } from "../../fem/unfitted/cut.js";
import { frontDivider } from "../../fem/unfitted/knives.js";
import { radiusOf } from "../../geometry/measures.js";
import { meshOfFront } from "../../geometry/mesh/front.js";
import type { Mesh } from "../../geometry/mesh/mesh.js";
import type { Piece } from "../../geometry/topology.js";
import type { Ending, Point } from "../../simulation/types.js";
import { MeniscusError } from "../../support/error.js";
import { lazy } from "../../support/lazy.js";
import { Container } from "../coupled/container.js";
import { layoutOf } from "../front/layout.js";
import type { FrontFields } from "../front/method.js";
import type { FrontSettings } from "../front/options.js";
import { capillaryTime, type FlowProblem } from "./problem.js";

export type TwoPhaseFields = {
  readonly velocity: Field<1>;
  /** It jumps at the interface, and its mean is 0. */
  readonly pressure: Field<0>;
};

export type FrontCut = Phases & Pick<Cut, "interface" | "containsEach">;

/** The pressure at the start is that of a step this much shorter than `dt`. */
export const INSTANT = 1e-3;

/** In cells. A film between two drops drains for ever, so it is broken once the mesh has lost it. */
const THINNEST_FILM = 0.25;

export abstract class TrackedFlow {
  readonly order = 1;
  readonly shrinks = false;
  readonly isConfined = true;
  readonly resolution: number;
  readonly contactDistance: number;
  protected readonly container: Container;

  constructor(
    protected readonly problem: FlowProblem,
    protected readonly settings: FrontSettings,
  ) {
    const { name, bulk, walls } = problem;
    const { points, topology } = settings.shape;
    this.resolution = bulk.finest;
    this.contactDistance = THINNEST_FILM * bulk.finest;
    this.container = new Container(bulk.root);
    this.container.check(name, settings.shape);
    walls.checkFlux(0);
    const pair = findCrossing(topology.dimension, points, topology.cells);
    if (!pair) return;
    throw new MeniscusError(
      "invalid-shape",
      `${name}: cells ${pair.join(" and ")} of the shape cross, so it has no inside. Move them apart.`,
    );
  }

  obstacle(front: Piece): Ending | undefined {
    return this.container.holds(front) && !this.container.hasLostRim(front) ? undefined : "contact";
  }

  naturalTime(front: Piece): number {
    return capillaryTime(this.problem, radiusOf(front)) || this.settings.time.dt;
  }

  protected cut(mesh: Mesh, front: Piece): FrontCut {
    const gamma = meshOfFront(this.problem.name, front);
    const divider = frontDivider(mesh, gamma, () => front);
    return { ...regionsOfCut(mesh, divider, { front: gamma }), containsEach: divider.contains };
  }

  /** The pressure is put together only if it is asked for. */
  protected show(
    curvature: Float64Array,
    velocity: Field<1>,
    makePressure: () => Field<0>,
  ): FrontFields & TwoPhaseFields {
    const pressure = lazy(makePressure);
    return {
      curvature: { values: curvature.slice() },
      velocity,
      get pressure() {
        return pressure();
      },
    };
  }

  protected errorOf(
    velocity: Field<1>,
    time: number,
    exact: (point: Point) => unknown,
  ): { l2: number } {
    const truth = vector(named("The exact solution", exact as Coefficient<1>));
    return { l2: errorNorms(velocity, truth, { time }).l2 };
  }

  /** That of the polygon or the triangles, for when no step has given one. */
  protected fittedCurvature({ points, topology }: Piece): Float64Array {
    return withSharedEngine((engine, scope) =>
      new FrontSystem(engine, scope, layoutOf(topology, {})).fitCurvature(points),
    );
  }

  /** A shorter step does not mend a matrix that is singular from the first. */
  protected checkRegular({ outcome, linearizations }: IterationReport, time: number): void {
    if (outcome !== "singular" || linearizations > 1) return;
    throw new MeniscusError(
      "singular-matrix",
      `${this.problem.name}: at t = ${time} the velocity has too few unknowns to determine the ` +
        "pressure. Use a finer mesh, or raise refine.",
    );
  }
}
