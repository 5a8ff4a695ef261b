// The public types of host words and typed values.
import type { Cell, CellInput, Language, Memory, Signal } from "./types.ts";

/** A float is a double in Sabr, a single in STABLE, and fixed point under the current base in Fabris. */
export type ValueType = "int" | "bool" | "float" | "string" | "bytes";

/** A number of cells from 0 to 64, or the types of some values. The deepest comes first. */
export type Shape = number | readonly ValueType[];

/** The inputs of each host word, by name. The types of its function's parameters follow from them. */
export type WordInputs = Record<string, Shape>;

interface Values<Int> {
  int: Int;
  bool: boolean;
  float: number;
  string: string;
  bytes: Uint8Array;
}

type ValuesOf<S extends Shape, Int> = S extends readonly ValueType[]
  ? { -readonly [At in keyof S]: Values<Int>[S[At] & ValueType] }
  : Int[];

type Value<L extends Language> = Values<CellInput<L>>[ValueType];

// biome-ignore lint/suspicious/noConfusingVoidType: a word with no outputs may be any function that returns nothing.
type HostResult<L extends Language> = Value<L> | readonly Value<L>[] | void;

/** The `this` of a host word. */
export interface WordScope<L extends Language = "fabris"> extends Memory<L> {
  /** The value that was given to `start`. */
  readonly context: unknown;
  /** That of the run, to pass on to what the word waits for. */
  readonly signal: Signal | undefined;
  /** Calls a word or a reference of the same machine, under the limits of the run. That code cannot wait. */
  call(word: string | CellInput<L>, args?: readonly CellInput<L>[]): Cell<L>[];
}

/** A JavaScript function that the program calls as a word. */
export interface HostWord<L extends Language = "fabris", I extends Shape = number> {
  readonly inputs: I;
  /** For a count, `run` gives an array of cells. For types, it gives an array of values, or the only value. */
  readonly outputs: Shape;
  /** Whether `run` may give a promise. Only `runAsync`, `startAsync` and `callAsync` can run such a word. */
  readonly async?: boolean;
  /** What it throws becomes the `cause` of a fault. */
  readonly run: (this: WordScope<L>, ...inputs: ValuesOf<I, Cell<L>>) => HostResult<L> | PromiseLike<HostResult<L>>;
}

export interface Signature<I extends Shape = Shape, O extends Shape = Shape, A extends boolean = boolean> {
  readonly inputs: I;
  readonly outputs: O;
  /** Whether the word may wait, so that the function gives a promise. */
  readonly async?: A;
}

type WordResult<L extends Language, O extends Shape> = O extends readonly []
  ? undefined
  : O extends readonly [infer Only extends ValueType]
    ? Values<Cell<L>>[Only]
    : ValuesOf<O, Cell<L>>;

export type WordFunction<L extends Language, I extends Shape, O extends Shape, A extends boolean = false> = (
  ...inputs: ValuesOf<I, CellInput<L>>
) => A extends true ? Promise<WordResult<L, O>> : WordResult<L, O>;
