// A slab around the interface, and Heun's method elsewhere: (4.29) to (4.36) of Fu et al.
import { Engine } from "../../engine/engine.js";
import { vector } from "../../fem/forms/algebra.js";
import { interpolate } from "../../fem/problems/interpolate.js";
import type { Phases } from "../../fem/regions/region.js";
import { Space } from "../../fem/spaces/space.js";
import { cut } from "../../fem/unfitted/cut.js";
import type { Point } from "../../support/callback.js";
import { MeniscusError } from "../../support/error.js";
import { ExplicitScheme } from "./explicit.js";
import type { Wall } from "./law.js";
import type { WaveProblem } from "./problem.js";
import { euler, heun } from "./runge-kutta.js";
import { type MovingState, type Outcome, type SlabMethod, slabStep } from "./slab.js";
import { watch } from "./steadiness.js";
import { Storage } from "./storage.js";
import { Motion } from "./sweep.js";
import { type Zone, zoneOf, zoneSides } from "./zones.js";

/** A division of the mesh. It lasts until the interface comes to another cell. */
interface Division {
  readonly sides: Int32Array;
  readonly near: Zone;
  readonly far: Zone;
  readonly explicit?: { readonly scheme: ExplicitScheme; readonly storage: Storage };
}

export class LocallyImplicit {
  private readonly engine = new Engine();
  private readonly methods = { predictor: euler(), corrector: heun() };
  private readonly changedBy: (time: number) => string | undefined;
  private division?: Division;

  constructor(
    private readonly problem: WaveProblem<unknown, unknown> & SlabMethod,
    first: Phases,
  ) {
    this.changedBy = watch(problem.coefficients(first));
  }

  /**
   * The slab gets its inflow from Heun's first stage, and the two stages get theirs from the two
   * ends of the slab. Both sides of a junction then see one flux, and mass is conserved.
   */
  step(state: MovingState, motion: Motion): Outcome {
    const { problem } = this;
    const { start, end } = motion.slab;
    this.checkSteady(end);
    const { near, far, explicit } = this.divide(zoneSides(problem.mesh, motion), start);
    const tooLong = explicit?.scheme.objectionTo(end - start);
    if (tooLong) return { tooLong };

    const [early, late] = [state.values.slice(), new Float64Array(state.values.length)];
    const between = (zone: Zone, first: Float64Array): Wall[] =>
      this.wallsOf(zone, ({ x, t }) => {
        const place = zone.placeBeyond(x);
        return first[place] + ((late[place] - first[place]) * (t - start)) / (end - start);
      });
    const before = explicit?.storage.read(state.values).values;
    const advance = (rungeKutta = this.methods.corrector): Float64Array[] => {
      if (!explicit || !before) return [];
      const walls = between(far, early);
      const { values, influx } = explicit.scheme.step(before, start, end - start, {
        walls,
        rungeKutta,
      });
      explicit.storage.write(values, late);
      return [influx];
    };
    if (near.cells.length === 0) return { gains: advance(), values: late };

    advance(this.methods.predictor);
    const local = new Motion(near.mesh, problem.levelSet, problem.degree, [start, end]);
    const { U, influx } = slabStep(problem, local, between(near, state.values), state, near.cells);
    const storage = new Storage(U.atTime(end).space, near.cells);
    storage.write(U.atTime(start).values, early);
    storage.write(U.atTime(end).values, late);
    return { gains: [influx, ...advance()], values: late };
  }

  free(): void {
    this.division?.explicit?.scheme.free();
    this.division = undefined;
  }

  private divide(sides: Int32Array, time: number): Division {
    if (this.division?.sides.every((side, cell) => side === sides[cell])) return this.division;
    this.free();
    const [near, far] = [true, false].map((isNear) => zoneOf(this.problem.mesh, sides, isNear));
    const explicit = far.cells.length > 0 ? this.explicitOn(far, time) : undefined;
    return (this.division = { sides, near, far, explicit });
  }

  private explicitOn(far: Zone, time: number): Division["explicit"] {
    const { problem } = this;
    const stepping = { rungeKutta: this.methods.corrector, dt: problem.dt };
    // The cut must have no time of its own, which the data on the walls would take.
    const parts = cut(
      far.mesh,
      interpolate(Space.continuous(far.mesh), problem.levelSet, { time }),
    );
    const walls = this.wallsOf(far, () => 0);
    const scheme = new ExplicitScheme(this.engine, problem, parts, walls, stepping);
    return { scheme, storage: new Storage(scheme.space, far.cells) };
  }

  private wallsOf(zone: Zone, beyond: (point: Point) => number): Wall[] {
    return [
      ...this.problem.walls.map((wall) => ({ ...wall, facets: zone.within(wall.facets) })),
      { facets: zone.junctions, beyond: () => vector([beyond]), varies: true, isJunction: true },
    ];
  }

  private checkSteady(time: number): void {
    const name = this.changedBy(time);
    if (name === undefined) return;
    const message = `${name} has changed by t = ${time}. Use the scheme "space-time".`;
    throw new MeniscusError("unsupported", message);
  }
}
