// The two sides of an interface, a facet or a patch. The normal points from interior to exterior.
import type { Phase } from "../regions/region.js";
import { ofRank, rankAmong, scalar } from "./algebra.js";
import {
  type Coefficient,
  type Context,
  Expression,
  invalidForm,
  type Rank,
  toExpression,
} from "./expression.js";
import { isAtom, type SideName, substitution, USES } from "./graph.js";

function onSide<R extends Rank>(side: "interior" | "exterior", value: unknown): Expression<R> {
  const expression = toExpression(side, value) as Expression<R>;
  return new Expression(expression.rank, (context) => {
    const { kind } = context.region;
    if (side === "exterior" && (kind === "cells" || kind === "boundary")) {
      throw invalidForm(`exterior, jump and mean need two sides, which a region of ${kind} lacks.`);
    }
    return context.onSide(side).expand(expression);
  });
}

/** The value behind the normal. On an interface, that is inside. */
export function interior<R extends Rank>(value: Expression<R>): Expression<R> {
  return onSide("interior", value);
}

/** The value ahead of the normal. On an interface, that is outside. */
export function exterior<R extends Rank>(value: Expression<R>): Expression<R> {
  return onSide("exterior", value);
}

/** The interior value minus the exterior one. */
export function jump<R extends Rank>(value: Expression<R>): Expression<R> {
  return interior(value).minus(exterior(value));
}

/** The mean of the two values, in which the interior one has some weight, by default a half. */
export function mean<R extends Rank>(
  value: Expression<R>,
  weight: Coefficient = 0.5,
): Expression<R> {
  const rest = scalar(1).minus(weight);
  return interior(value).times(weight).plus(exterior(value).times(rest));
}

export function phaseOf({ region, side }: Context): Phase {
  const phase =
    region.kind === "interface"
      ? side && (side === "interior" ? "inside" : "outside")
      : region.phase;
  if (phase) return phase;
  throw invalidForm(
    region.kind === "interface"
      ? "A function with two phases has two values on the interface. Take its interior, exterior, jump or mean."
      : "A function with two phases is used on a region of neither. Use the inside or outside of a cut.",
  );
}

/** One value inside, and another outside. */
export function byPhase(inside: Coefficient, outside: Coefficient): Expression<0>;
export function byPhase<R extends Rank>(
  inside: Expression<R>,
  outside: Expression<R>,
): Expression<R>;
export function byPhase(inside: unknown, outside: unknown): Expression {
  const rank = rankAmong("byPhase", [inside, outside]);
  const [first, second] = [inside, outside].map((value) => ofRank("byPhase", value, rank));
  return new Expression(rank, (context) =>
    context.expand(phaseOf(context) === "inside" ? first : second),
  );
}

/** The cells on which the mesh's own functions are taken. */
export function sideOf({ side }: Context): SideName {
  return side === "exterior" ? "neighbour" : "own";
}

/** On patches, the L² projection of a test or trial function onto the patch's polynomials. */
export function patchProjection<R extends Rank>(value: Expression<R>): Expression<R> {
  const bothSides = interior(value).plus(exterior(value));
  return new Expression(value.rank, (context) => {
    const { graph } = context;
    const isPlain = context
      .expand(interior(value))
      .entries.every(
        ({ leaf }) => isAtom(leaf) && leaf.slot.nodes && leaf.derivative.every((n) => n === 0),
      );
    if (context.region.kind !== "patches" || !isPlain) {
      throw invalidForm(
        "A projection takes a plain function of a space, or its time derivative, on patches.",
      );
    }
    const project = substitution(graph, USES.test | USES.trial | USES.field, (leaf) =>
      graph.leaf(isAtom(leaf) ? { ...leaf, isProjected: true } : leaf),
    );
    const { shape, entries } = context.expand(bothSides);
    return { shape, entries: entries.map(project) };
  });
}
