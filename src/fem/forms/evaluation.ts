// Gives the nodes of a graph their strips in one job of the assembler, and runs it.
import type { Assembly } from "../../engine/assembly.js";
import type { Pieces, Rule } from "../../engine/cut.js";
import type { Arena } from "../../engine/engine.js";
import { Job, type Side, type Strip, type Table } from "../../engine/job.js";
import { MeniscusError } from "../../support/error.js";
import { lazyFor } from "../../support/lazy.js";
import { describePoint } from "../../support/wording.js";
import type { RegionParts } from "../regions/region.js";
import { timeBasisAt } from "../spaces/time-basis.js";
import { type Callback, onBatches, sizeOfShape } from "./callback.js";
import { invalidForm } from "./expression.js";
import { type Atom, type Leaf, type Node, nodesBelow, type SideName, tableFor } from "./graph.js";

/** The points of one job. */
export interface Site {
  readonly region: Pick<RegionParts, "mesh" | "foreignMesh">;
  readonly pieces: Pieces;
  readonly rule: Rule;
  readonly time?: number;
}

export function cellsOn(pieces: Pieces, side: SideName): Int32Array {
  const cells = { own: pieces.cells, neighbour: pieces.neighbours, foreign: pieces.foreignCells };
  return cells[side] ?? pieces.cells;
}

export class Evaluation {
  readonly job: Job;
  private readonly results = new Map<Callback["call"], Strip[][]>();

  readonly side = lazyFor((name: SideName): Side => {
    const { region, pieces } = this.site;
    const cells = cellsOn(pieces, name);
    if (name === "own") return this.job.ownSide;
    return this.job.addSide(
      name === "foreign" ? (region.foreignMesh ?? region.mesh) : region.mesh,
      cells,
    );
  });

  /** `unknowns` are the values that trial functions take. */
  constructor(
    assembly: Assembly,
    scope: Arena,
    private readonly site: Site,
    private readonly unknowns?: Float64Array,
  ) {
    this.job = new Job(assembly, scope, site.region.mesh, site.pieces, site.rule);
  }

  table({ slot, side, derivative, isProjected }: Atom): Table {
    const { degree } = slot.space;
    if (!isProjected) return this.job.table(this.side(side), degree, derivative);
    return this.job.projectedTable(this.side(side), this.side("neighbour"), degree);
  }

  /** Writes the program for some nodes. A strip is used again once its node is no longer needed. */
  compile(outputs: readonly Node[]): (node: Node) => Strip {
    const { job } = this;
    const nodes = nodesBelow(outputs);
    const lastUse = tableFor<Node>(outputs);
    for (const node of nodes) for (const operand of node.operands) lastUse[operand.id] = node;
    for (const output of outputs) lastUse[output.id] = undefined;
    const strips = tableFor<Strip>(outputs);
    const stripOf = (node: Node): Strip => strips[node.id] as Strip;
    const spare: Strip[] = [];
    for (const node of nodes) {
      const { id, leaf, value = 0, operation, operands } = node;
      if (!operation) {
        strips[id] = leaf ? this.input(leaf) : job.constant(value);
        continue;
      }
      const a = operands[0];
      const b = operands[1] ?? a;
      if (a.operation && lastUse[a.id] === node) spare.push(stripOf(a));
      if (b !== a && b.operation && lastUse[b.id] === node) spare.push(stripOf(b));
      strips[id] = spare.pop() ?? job.constant(0);
      job.instruct(operation, stripOf(node), stripOf(a), stripOf(b));
    }
    for (const output of outputs) job.output(stripOf(output));
    return stripOf;
  }

  run(sampleCount = 0): Float64Array {
    const { verdict, place, samples } = this.job.run(sampleCount);
    if (verdict === "done") return samples;
    const { region, time } = this.site;
    const where =
      describePoint(place.subarray(0, region.mesh.dimension)) +
      (time === undefined ? "" : `, t = ${time}`);
    if (verdict === "inactive") {
      const message = `A field is needed at ${where}, which lies outside the cells of its space.`;
      throw new MeniscusError("outside-domain", message);
    }
    throw new MeniscusError(
      "not-finite",
      `An expression, or its derivative, is NaN or infinite at ${where}. ` +
        "Look for a division by zero, or a root or logarithm of a negative number.",
    );
  }

  private input(leaf: Leaf): Strip {
    const { job } = this;
    switch (leaf.kind) {
      case "time":
        return job.constant(this.site.time ?? 0);
      case "weight":
        return job.weight();
      case "position":
      case "normal":
        return job[leaf.kind](leaf.axis);
      case "size":
        return job.size(this.side(leaf.side));
      case "callback":
        return this.resultsOf(leaf.callback, leaf.along)[leaf.component];
      default:
        return this.field(leaf);
    }
  }

  private field(atom: Atom): Strip {
    const { kind, slot, component, side, rate } = atom;
    const values = kind === "trial" ? this.unknowns : atom.values;
    if (!values)
      throw invalidForm(`A ${kind} function can only be used in the integrals of its own form.`);
    const mix = timeBasisAt(slot.space.parts.time, this.site.time, rate);
    const source = { placement: slot, values, offset: component * mix.length, mix };
    return this.job.field(this.side(side), this.table(atom), source);
  }

  private resultsOf(callback: Callback, along?: number): Strip[] {
    const { job } = this;
    const known = this.results.get(callback.call) ?? [];
    this.results.set(callback.call, known);
    if (along !== undefined) job.size(job.ownSide);
    const evaluate = onBatches(callback, this.site.time ?? 0, along);
    return (known[along ?? 3] ??= job.callback(sizeOfShape(callback.shape), evaluate));
  }
}

/** The values of some nodes at each point of a site, point by point. */
export function sample(assembly: Assembly, site: Site, nodes: readonly Node[]): Float64Array {
  return assembly.engine.scoped((scope) => {
    const evaluation = new Evaluation(assembly, scope, site);
    evaluation.compile(nodes);
    return evaluation.run(site.pieces.cells.length * site.rule.weights.length * nodes.length);
  });
}
