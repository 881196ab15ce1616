import { parseArgs } from "node:util";
import { MeniscusError } from "../support/error.js";
import { describe, suggest } from "../support/wording.js";

type FlagKind = "string" | "boolean";

/** The words after a command: its operands, and flags that may each be given several times. */
export class Arguments<Flag extends string> {
  readonly operands: string[] = [];
  private readonly given = new Map<string, string[]>();

  constructor(
    private readonly command: string,
    args: string[],
    flags: Record<Flag, FlagKind>,
  ) {
    const kinds = new Map<string, FlagKind>(Object.entries(flags));
    const options = Object.fromEntries([...kinds].map(([name, type]) => [name, { type }]));
    for (const token of parseArgs({ args, options, strict: false, tokens: true }).tokens) {
      if (token.kind === "positional") this.operands.push(token.value);
      if (token.kind !== "option") continue;
      const kind = kinds.get(token.name);
      if (!kind) {
        const hint = suggest(
          token.rawName,
          [...kinds.keys()].map((name) => `--${name}`),
        );
        throw new MeniscusError(
          "unknown-option",
          `${command} has no flag ${token.rawName}. ${hint}`,
        );
      }
      const hasValue = token.value !== undefined && !token.value.startsWith("--");
      if (hasValue !== (kind === "string")) {
        throw usageError(`${token.rawName} ${hasValue ? "takes no value" : "needs a value"}.`);
      }
      this.given.set(token.name, [...this.all(token.name as Flag), token.value ?? ""]);
    }
  }

  /** The single operand, which `name` describes. */
  operand(name: string): string {
    if (this.operands.length === 1) return this.operands[0];
    throw usageError(`${this.command} takes one ${name}, but got ${this.operands.length}.`);
  }

  has(flag: Flag): boolean {
    return this.given.has(flag);
  }

  all(flag: Flag): string[] {
    return this.given.get(flag) ?? [];
  }

  text(flag: Flag): string | undefined {
    return this.all(flag).at(-1);
  }

  number(flag: Flag): number | undefined {
    const text = this.text(flag);
    return text === undefined ? undefined : parseNumber(`--${flag}`, text);
  }
}

export function parseNumber(name: string, text: string): number {
  if (text.trim() !== "" && Number.isFinite(Number(text))) return Number(text);
  throw usageError(`${name} must be a number, but is ${describe(text)}.`);
}

export function usageError(message: string): MeniscusError {
  return new MeniscusError("invalid-option", message);
}
