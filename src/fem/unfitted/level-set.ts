import { MeniscusError } from "../../support/error.js";
import type { Coefficient } from "../forms/expression.js";

/** Negative inside. It need not be a distance. */
export type LevelSet = Coefficient | CombinedLevelSet;

// The codes of assembly/cut/combination.ts.
const UNION = -1;
const INTERSECTION = -2;
const COMPLEMENT = -3;

/** Level sets that are cut one by one, so that their edges and corners stay sharp. */
export class CombinedLevelSet {
  /** @internal */
  constructor(
    /** @internal */ readonly members: readonly unknown[],
    /** @internal In postfix form. */ readonly program: readonly number[],
  ) {}

  /** @internal */
  static of(levelSet: unknown): CombinedLevelSet {
    return levelSet instanceof CombinedLevelSet ? levelSet : new CombinedLevelSet([levelSet], [0]);
  }

  /** @internal The value, given those of the members. */
  evaluate(values: ArrayLike<number>): number {
    const stack: number[] = [];
    for (const code of this.program) {
      const operands = stack.splice(stack.length - (code >= 0 ? 0 : code === COMPLEMENT ? 1 : 2));
      if (code >= 0) stack.push(values[code]);
      else if (code === COMPLEMENT) stack.push(-operands[0]);
      else stack.push(code === UNION ? Math.min(...operands) : Math.max(...operands));
    }
    return stack[0];
  }
}

function combine(owner: string, code: number, levelSets: readonly LevelSet[]): CombinedLevelSet {
  if (levelSets.length === 0)
    throw new MeniscusError("invalid-option", `${owner} needs a level set.`);
  const parts = levelSets.map(CombinedLevelSet.of);
  const members = [...new Set(parts.flatMap((part) => part.members))];
  const program = parts.flatMap((part, k) => [
    ...part.program.map((own) => (own < 0 ? own : members.indexOf(part.members[own]))),
    ...(k > 0 ? [code] : []),
  ]);
  return new CombinedLevelSet(members, program);
}

/** What lies inside any of them. */
export function union(...levelSets: LevelSet[]): CombinedLevelSet {
  return combine("union", UNION, levelSets);
}

/** What lies inside all of them. */
export function intersection(...levelSets: LevelSet[]): CombinedLevelSet {
  return combine("intersection", INTERSECTION, levelSets);
}

/** What lies outside. */
export function complement(levelSet: LevelSet): CombinedLevelSet {
  const { members, program } = CombinedLevelSet.of(levelSet);
  return new CombinedLevelSet(members, [...program, COMPLEMENT]);
}

/** What lies inside the first, and inside none of the others. */
export function difference(levelSet: LevelSet, ...holes: LevelSet[]): CombinedLevelSet {
  return intersection(levelSet, ...holes.map(complement));
}
