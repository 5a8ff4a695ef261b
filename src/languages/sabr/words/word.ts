import type { OpName } from "../../../bytecode/table.ts";

/** An instruction with no operand, or a constant. */
export type MicroOp = OpName | number | bigint;

/** What the compiler, the reference page and an editor know of a word. */
export interface Word {
  readonly name: string;
  /** The top is on the right. For a `#` word the items are tokens. */
  readonly effect: string;
  readonly description: string;
  /** For a built-in word that is just these instructions. */
  readonly steps?: readonly MicroOp[];
  /** For a word that is a preprocessor macro: its body, as one token. */
  readonly body?: string;
}

export function builtIn(name: string, effect: string, description: string, ...steps: MicroOp[]): Word {
  return { name, effect, description, steps };
}

/** A word that the compiler or the preprocessor handles in a way of its own. */
export function special(name: string, effect: string, description: string): Word {
  return { name, effect, description };
}

export function macro(name: string, effect: string, description: string, body: string): Word {
  return { name, effect, description, body };
}

export function countItems({ effect }: Word): { inputs: number; outputs: number } {
  const [inputs, outputs] = effect.split("--").map((side) => side.match(/\S+/g)?.length ?? 0);
  return { inputs, outputs };
}
