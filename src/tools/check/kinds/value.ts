// What is known of one item: the kinds that it may have, and where it comes from.
import type { Action, Variable } from "./procedure.ts";

/** A set of kinds, as bits. A warning needs every kind in the set to be wrong. */
export type Kinds = number;

export const NUMBER = 1;
export const FLAG = 2;
/** The second item of a string that is two. */
export const LENGTH = 4;
export const FIXED = 8;
export const FLOAT = 16;
export const ADDRESS = 32;
/** The address of a string's first character. */
export const STRING = 64;
export const REFERENCE = 128;
export const ID = 256;
/** The plain product of two fixed-point numbers, which has the base in it twice. */
export const OVERSCALED = 512;
export const ANY = 1023;

export const INTEGER = NUMBER | FLAG | LENGTH;
export const POINTER = ADDRESS | STRING;

const NOUNS: readonly (readonly [Kinds, string])[] = [
  [FLAG, "a flag"],
  [LENGTH, "a string's length"],
  [FIXED, "a fixed-point number"],
  [OVERSCALED, "the plain product of two, which is too large by the base"],
  [FLOAT, "a float"],
  [STRING, "a string"],
  [POINTER, "an address"],
  [REFERENCE, "a reference"],
  [ID, "an id"],
  [INTEGER | POINTER, "an integer"],
];

export class Value {
  /** The integer that it is. */
  number?: number = undefined;
  /** Which of its procedure's inputs it is, counted from the top. */
  input?: number = undefined;
  /** The variable that it was read from, perhaps with an offset added since. */
  variable?: Variable = undefined;
  /** Copies of a value share this, and so do addresses at an offset from it. */
  root: Value = this;
  /** The action that looked at it and left it on the stack, as Fabris's comparisons do. */
  keeper?: Action = undefined;
  /** The values that it stands for, where paths have met. */
  parts?: readonly Value[] = undefined;
  /** The first action to take it off the stack. */
  taker?: Action = undefined;
  /** For a variable that a loop changes: what it holds in the first round. */
  first?: Value = undefined;

  constructor(
    readonly kinds: Kinds,
    /** The action that pushed it. */
    readonly source?: Action,
  ) {}

  /** Whether it is sure to have one of these kinds. */
  is(kinds: Kinds): boolean {
    return (this.kinds & ~kinds) === 0;
  }

  copy(source: Action): Value {
    const copy = new Value(this.kinds, source);
    copy.number = this.number;
    copy.input = this.input;
    copy.variable = this.variable;
    copy.root = this.root;
    return copy;
  }

  markTaken(taker: Action): void {
    if (this.taker) return;
    this.taker = taker;
    if (!this.parts) return;
    // Parts nest as deeply as the program is long, so this cannot recurse.
    const pending = [...this.parts];
    for (let part = pending.pop(); part; part = pending.pop()) {
      if (part.taker) continue;
      part.taker = taker;
      for (const inner of part.parts ?? []) pending.push(inner);
    }
  }

  describe(): string {
    if (this.number !== undefined) return `the integer ${this.number}`;
    return NOUNS.find(([kinds]) => this.is(kinds))?.[1] ?? "a number";
  }
}

/** Stands for any of these values, with nothing known of it. */
export function unknownOf(parts: readonly Value[]): Value {
  const value = new Value(ANY);
  value.parts = parts;
  return value;
}

/** 0 is also the null address, false and 0.0, so it adds no kind. */
export function merge(a: Value, b: Value): Value {
  if (a === b) return a;
  const merged = new Value(a.number === 0 ? b.kinds : b.number === 0 ? a.kinds : a.kinds | b.kinds);
  merged.parts = [a, b];
  if (a.number === b.number) merged.number = a.number;
  if (a.input === b.input) merged.input = a.input;
  if (a.root === b.root) merged.root = a.root;
  if (b.keeper) merged.keeper = a.keeper;
  return merged;
}
