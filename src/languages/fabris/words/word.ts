import type { OpName } from "../../../bytecode/table.ts";
import type { Code } from "../code.ts";
import type { ReturnStack } from "../return-stack.ts";
import type { Body, Macro, WordUse } from "../syntax.ts";

/**
 * Core and optional words are those from which the module `core` builds the extension words. An addition is ours,
 * and no part of the published language.
 */
export type Tier = "core" | "optional" | "extension" | "addition";

/** What users are told about a word. */
export interface Entry {
  readonly name: string;
  /** Deepest item first. `…` is any number of items, and what follows `R:` is the effect on the return stack. */
  readonly effect: string;
  readonly category: string;
  readonly tier: Tier;
  readonly about: string;
}

/** The routine into which a word is compiled. */
export interface Target {
  readonly code: Code;
  readonly returnStack: ReturnStack;
  /** The variable that holds the fixed-point base. */
  readonly fixedBase: number;
  call(callee: Body): void;
  /** Calls the word's block, or else the reference on top, as the last thing that the word does. */
  callOperand(use: WordUse): void;
  /** Takes the word's block, or else the reference on top. Gives the function that writes a call of it. */
  takeOperand(use: WordUse): () => void;
}

export type Compile = (target: Target, use: WordUse) => void;

interface Traits {
  /** A counted word moves that many items for each of its count. */
  readonly returnStack?: { readonly takes: number; readonly gives: number; readonly isCounted?: boolean };
  readonly showsReturnStack?: boolean;
  /** Whether its top input is a reference that it calls, and does not keep. */
  readonly runsBlock?: boolean;
  /** Whether it ends the program. */
  readonly stops?: boolean;
}

export interface Word extends Entry, Traits {
  readonly kind: "builtin";
  readonly compile: OpName | Compile;
  /** What a use of the word expands to, in place of being compiled. */
  readonly macro?: Macro;
}

/** How many items the word takes at least. */
export function fixedInputs({ effect }: Entry): number {
  return effect.slice(0, effect.indexOf("--")).match(/\w+/g)?.length ?? 0;
}

type Row = readonly [
  name: string,
  effect: string,
  tier: Tier,
  about: string,
  compile: Word["compile"],
  traits?: Traits,
];

export function category(name: string, rows: readonly Row[]): Word[] {
  return rows.map(([word, effect, tier, about, compile, traits]) => ({
    kind: "builtin",
    name: word,
    effect,
    category: name,
    tier,
    about,
    compile,
    ...traits,
  }));
}
