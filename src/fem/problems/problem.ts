import type { Assembly, MatrixTarget } from "../../engine/assembly.js";
import { MeniscusError, messageOf } from "../../support/error.js";
import { describe } from "../../support/wording.js";
import { invalidForm } from "../forms/expression.js";
import type { Atom } from "../forms/graph.js";
import { Integral } from "../forms/integral.js";
import { Kernel } from "../forms/kernel.js";
import { applyDirichlet, Dirichlet, type Fixed } from "./dirichlet.js";
import { structureOf } from "./structure.js";
import { type FunctionsOf, type Spaces, Unknowns } from "./unknowns.js";

/** Integrals, which are summed, and conditions. Arrays nest, and `false` or `undefined` is skipped. */
export type Terms = Integral | Dirichlet | false | undefined | readonly Terms[];

/** Gives the residual F(u; v), which must be zero for every test function v. */
export type Form<S, T = S> = (trial: FunctionsOf<S>, test: FunctionsOf<T>) => Terms;

/** A form on its spaces, ready to be assembled any number of times. */
export class Problem<S extends Spaces = Spaces, T extends Spaces = S> {
  readonly trial: Unknowns<S>;
  readonly test: Unknowns;
  readonly fixed?: Fixed;
  private readonly kernels: Kernel[];

  /** `test` is needed only if the test spaces are others. */
  constructor(
    private readonly owner: string,
    spaces: S,
    form: Form<S, T>,
    { test, time }: { test?: T; time?: number } = {},
  ) {
    this.trial = new Unknowns(owner, spaces);
    this.test = test === undefined ? this.trial : new Unknowns(owner, test);
    const terms = this.termsOf(form);
    this.kernels = terms
      .filter((term) => term instanceof Integral)
      .flatMap(({ regions, integrand, options }) =>
        regions.map(({ parts }) => new Kernel(parts, integrand, options, time)),
      );
    for (const kernel of this.kernels) kernel.atoms.forEach((atom) => this.checkOwn(atom));
    for (const condition of terms.filter((term) => term instanceof Dirichlet)) {
      if (this.test !== this.trial)
        throw invalidForm(`${owner}: dirichlet needs the trial spaces as test spaces.`);
      this.fixed ??= {
        marks: new Int32Array(this.trial.size),
        values: new Float64Array(this.trial.size),
      };
      applyDirichlet(condition, this.fixed, (atom) => this.checkOwn(atom), time);
    }
  }

  get isLinear(): boolean {
    return this.kernels.every(({ isLinear }) => isLinear);
  }

  /** Room for the Jacobian. */
  matrixIn(assembly: Assembly): MatrixTarget {
    const links = this.kernels.flatMap((kernel) => kernel.links());
    return assembly.matrix(
      structureOf(this.test.slots, this.trial.slots, links, this.test === this.trial),
    );
  }

  /** The residual at some values, or at zero. A matrix is set to the Jacobian there. */
  residual(assembly: Assembly, at?: Float64Array, matrix?: MatrixTarget): Float64Array {
    const vector = assembly.vector(this.test.size);
    if (matrix) assembly.clear(matrix);
    for (const kernel of this.kernels) kernel.addTo(assembly, { matrix, vector, at });
    return assembly.readVector(vector);
  }

  /** The residual at zero at some time, for a problem that was made without one. */
  loadAt(assembly: Assembly, time: number): Float64Array {
    const vector = assembly.vector(this.test.size);
    for (const kernel of this.kernels) kernel.addTo(assembly, { vector, time });
    return assembly.readVector(vector);
  }

  /** Sets the matrix of the system for the step from `at`, or from zero, and returns its right side. */
  linearize(assembly: Assembly, matrix: MatrixTarget, at?: Float64Array): Float64Array {
    const right = this.residual(assembly, at, matrix);
    for (let i = 0; i < right.length; i++) right[i] = 0 - right[i];
    if (!this.fixed) return right;
    const { marks, values } = this.fixed;
    return assembly.fix(
      matrix,
      right,
      marks,
      at ? values.map((value, i) => value - at[i]) : values,
    );
  }

  private termsOf(form: Form<S, T>): (Integral | Dirichlet)[] {
    if (typeof form !== "function") {
      const message = `${this.owner} takes a form: a function (u, v) => integrals. It got ${describe(form)}.`;
      throw new MeniscusError("invalid-option", message);
    }
    let result: unknown;
    try {
      const call = form as (trial: unknown, test: unknown) => unknown;
      result = call(this.trial.functions("trial"), this.test.functions("test"));
    } catch (cause) {
      if (cause instanceof MeniscusError) throw cause;
      throw new MeniscusError(
        "callback-failed",
        `${this.owner}: the form threw: ${messageOf(cause)}`,
        { cause },
      );
    }
    const terms = flattened(result).filter((term) => term !== false && term !== undefined);
    const isTerm = (term: unknown): boolean =>
      term instanceof Integral || term instanceof Dirichlet;
    if (result !== undefined && terms.every(isTerm)) return terms as (Integral | Dirichlet)[];
    const stray = describe(terms.find((term) => !isTerm(term)));
    throw invalidForm(
      `${this.owner}: a form must return integrals and conditions, but returned ${stray}.`,
    );
  }

  private checkOwn({ kind, slot }: Atom): void {
    if (kind === "field" || this[kind].slots.includes(slot)) return;
    throw invalidForm(`${this.owner}: the form uses a ${kind} function of another form.`);
  }
}

function flattened(value: unknown): unknown[] {
  return Array.isArray(value) ? value.flatMap(flattened) : [value];
}
