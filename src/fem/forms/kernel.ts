import type { Assembly, Link, MatrixTarget, VectorTarget } from "../../engine/assembly.js";
import type { Pieces, Rule } from "../../engine/cut.js";
import type { BlockPlan } from "../../engine/job.js";
import { lazy, lazyFor } from "../../support/lazy.js";
import { filterPieces, type RegionParts } from "../regions/region.js";
import { cornerRule, ruleFor } from "../regions/rules.js";
import { timeBasisAt } from "../spaces/time-basis.js";
import { estimateDegree } from "./degree.js";
import { cellsOn, Evaluation } from "./evaluation.js";
import { Context, type Expression, invalidForm } from "./expression.js";
import { type Atom, Graph, isAtom, type Node, nodesBelow, USES } from "./graph.js";
import type { TermOptions } from "./integral.js";
import { type Block, type Coupling, lower, type Lowered } from "./lowering.js";

/** Some pieces at the instants of a rule in time. */
interface Pass {
  readonly pieces: Pieces;
  readonly instants: { readonly time?: number; readonly weight: number }[];
}

export interface Targets {
  readonly matrix?: MatrixTarget;
  readonly vector?: VectorTarget;
  /** The values of the trial functions. Without them, they are zero. */
  readonly at?: Float64Array;
  /** The time of coefficients, where neither the integral nor its region has one. */
  readonly time?: number;
}

/** An integral over one region, ready to be assembled any number of times. */
export class Kernel {
  readonly atoms: readonly Atom[];
  private readonly lowered: Lowered;
  private readonly degree: number;
  private readonly isLumped: boolean;
  private readonly passes: Pass[];
  private readonly residual = lazy(() => this.lowered.residual());
  private readonly atZero = lazy(() => this.lowered.atZero());

  constructor(
    private readonly region: RegionParts,
    integrand: Expression,
    options: TermOptions,
    defaultTime?: number,
  ) {
    const graph = new Graph();
    const [root] = new Context(graph, region).expand(integrand).entries;
    const leaves = nodesBelow([root]).map(({ leaf }) => leaf);
    this.atoms = leaves.filter(isAtom);
    this.lowered = lower(graph, root);
    this.isLumped = options.lumped ?? false;
    if (this.isLumped && (region.order ?? 1) > 1)
      throw invalidForm("integral: a curved region has no corners to lump at.");
    this.degree = options.degree ?? estimateDegree(root, region);

    // Where an interface runs along a wall, there is nothing beyond it.
    const isTwoSided = leaves.some((leaf) => leaf && "side" in leaf && leaf.side === "neighbour");
    const usable = lazyFor((pieces: Pieces) => (isTwoSided ? withNeighbours(pieces) : pieces));
    this.passes = region.layers.flatMap(({ domain, time, weight }) =>
      domain.pieces(this.degree).map((pieces) => ({
        pieces: usable(pieces),
        instants: [{ time: options.time ?? time ?? defaultTime, weight }],
      })),
    );
  }

  get isLinear(): boolean {
    return this.lowered.isLinear;
  }

  links(): Link[] {
    const all = new Set(
      this.passes.map(({ pieces }) => pieces).filter(({ cells }) => cells.length > 0),
    );
    return [...all].flatMap((pieces) =>
      this.lowered.jacobian.map(({ test, trial = test }) => ({
        row: test.slot,
        rowCells: cellsOn(pieces, test.side),
        column: trial.slot,
        columnCells: cellsOn(pieces, trial.side),
      })),
    );
  }

  addTo(assembly: Assembly, targets: Targets): void {
    const vector = !targets.vector ? [] : targets.at ? this.residual() : this.atZero();
    const couplings = [...(targets.matrix ? this.lowered.jacobian : []), ...vector];
    const terms = couplings.flatMap(({ blocks }) => blocks.flatMap((block) => block.terms));
    const outputs = [...new Set(terms.map(({ coefficient }) => coefficient))];
    if (outputs.length === 0) return;
    for (const pass of dependsOnTime(outputs) ? this.passes : mergePasses(this.passes)) {
      for (const pieces of pass.pieces.stream?.() ?? [pass.pieces]) {
        if (pieces.cells.length === 0) continue;
        this.run(assembly, { ...pass, pieces }, couplings, outputs, targets);
      }
    }
  }

  private run(
    assembly: Assembly,
    pass: Pass,
    couplings: Coupling[],
    outputs: Node[],
    targets: Targets,
  ): void {
    const { pieces, instants } = pass;
    const time = instants[0].time ?? targets.time;
    const site = { region: this.region, pieces, rule: this.ruleOn(pieces), time };
    assembly.engine.scoped((scope) => {
      const evaluation = new Evaluation(assembly, scope, site, targets.at);
      const { job } = evaluation;
      const stripOf = evaluation.compile(outputs);
      for (const { test, trial, blocks } of couplings) {
        const testSide = evaluation.side(test.side);
        const scatter =
          trial && targets.matrix
            ? job.matrixScatter(
                [test.slot, testSide],
                [trial.slot, evaluation.side(trial.side)],
                targets.matrix,
              )
            : job.vectorScatter(test.slot, testSide, targets.vector as VectorTarget);
        for (const block of blocks) {
          job.addBlock(scatter, {
            trialSize: trial?.slot.table.perCell ?? 0,
            terms: block.terms.map((term) => ({
              test: evaluation.table(term.test),
              coefficient: stripOf(term.coefficient),
              trial: term.trial && evaluation.table(term.trial),
            })),
            destinations: destinationsOf(block, instants),
          });
        }
      }
      evaluation.run();
    });
  }

  private ruleOn({ layout, shape, pointsPerItem = 1, isSurface }: Pieces): Rule {
    if (layout === "listed")
      return { points: new Float64Array(0), weights: new Float64Array(pointsPerItem) };
    const own = this.region.mesh.shape;
    // On a box the degree counts along each axis, so a simplex within it needs more.
    const isWithinBox = own.isBox && !shape.isBox;
    const extra = isWithinBox && this.degree > 0 ? own.dimension - 1 : 0;
    const rule = this.isLumped ? cornerRule(shape) : ruleFor(shape, this.degree + extra);
    if (layout === "spanned" || isSurface || shape.isBox) return rule;
    const measure = 1 / [1, 1, 2, 6][shape.dimension];
    return { points: rule.points, weights: rule.weights.map((weight) => measure * weight) };
  }
}

function withNeighbours(pieces: Pieces): Pieces {
  const { neighbours, stream } = pieces;
  if (!neighbours?.includes(-1)) return pieces;
  return {
    ...filterPieces(pieces, (item) => neighbours[item] >= 0),
    stream: stream && (() => Array.from(stream(), withNeighbours)),
  };
}

function dependsOnTime(outputs: readonly Node[]): boolean {
  if (outputs.some(({ uses }) => uses & (USES.time | USES.callback))) return true;
  return nodesBelow(outputs).some(({ leaf }) => isAtom(leaf) && leaf.slot.space.parts.time);
}

/** With coefficients that do not change, pieces that stand still are integrated once for all times. */
function mergePasses(passes: readonly Pass[]): Pass[] {
  const merged = lazyFor((pieces: Pieces): Pass => ({ pieces, instants: [] }));
  for (const { pieces, instants } of passes) merged(pieces).instants.push(...instants);
  return [...new Set(passes.map(({ pieces }) => merged(pieces)))];
}

/** A block serves each pair of polynomials in time, with the integral of their product as a factor. */
function destinationsOf({ uses }: Block, instants: Pass["instants"]): BlockPlan["destinations"] {
  return uses.flatMap(({ test, trial }) => {
    const basisOf = (atom?: Atom): Float64Array[] =>
      instants.map(({ time }) => timeBasisAt(atom?.slot.space.parts.time, time, atom?.rate));
    const [rows, columns] = [basisOf(test), basisOf(trial)];
    const destinations = [];
    for (let k = 0; k < rows[0].length; k++) {
      for (let l = 0; l < columns[0].length; l++) {
        const factor = instants.reduce(
          (sum, { weight }, q) => sum + weight * rows[q][k] * columns[q][l],
          0,
        );
        const down = test.component * rows[0].length + k;
        const across = (trial?.component ?? 0) * columns[0].length + l;
        if (factor !== 0) destinations.push({ down, across, factor });
      }
    }
    return destinations;
  });
}
