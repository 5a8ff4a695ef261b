import type { Cause } from "../runtime/operations.ts";
import { lastAtMost, type Source, type Span } from "../source/source.ts";
import type { IntType } from "../wasm/operators.ts";
import type { Operation } from "./definition.ts";

export interface Instruction {
  readonly op: Operation;
  /** The operands are i32s, and 0 where there is none. */
  readonly a: number;
  readonly b: number;
  readonly span: Span;
}

/** A fault in a `builtin` routine is reported at the call that led into it, so those are never tail-called. */
export type RoutineKind = "top" | "word" | "block" | "builtin";

/** A stretch of code with one frame. Its jumps may go anywhere inside it. */
export interface Routine {
  readonly name: string;
  readonly kind: RoutineKind;
  readonly start: number;
  readonly end: number;
  /** The name of each local, or "" for one that the source does not name. */
  readonly locals: readonly string[];
  readonly span: Span;
}

export interface Variable {
  /** "" for one that the source does not name. */
  readonly name: string;
  readonly initial: bigint;
}

/** The contract between every language and every engine. */
export interface Program {
  /** Says whose services the program names. No engine reads it. */
  readonly language: string;
  readonly cell: IntType;
  readonly code: readonly Instruction[];
  /** They follow one another in `code`. The first is the top level. */
  readonly routines: readonly Routine[];
  /** The instruction at which each reference starts, with a new frame. It may be in the middle of a routine. */
  readonly references: readonly number[];
  /** The routines that the host can call, by name. */
  readonly words: ReadonlyMap<string, number>;
  readonly variables: readonly Variable[];
  readonly causes: readonly Cause[];
  /** Names of functions that the host supplies. */
  readonly services: readonly string[];
  /** Addresses below this fault. */
  readonly lowestAddress: number;
  /** What memory holds at the start, from `lowestAddress` on. */
  readonly data: Uint8Array;
  /** Zeroed bytes between the data and the heap. */
  readonly reservedBytes: number;
}

/** A language that passes words around as ids lists each in `words` under this key too. No word's name has a space. */
export function keyOfId(id: number): string {
  return ` ${id}`;
}

export function isIdKey(key: string): boolean {
  return key[0] === " ";
}

export function routineAt({ routines }: Program, pc: number): Routine {
  return routines[lastAtMost(routines, pc, ({ start }) => start)];
}

/** The value of a `cell` operand. */
export function cellOf({ a, b }: Pick<Instruction, "a" | "b">): bigint {
  return (BigInt(b) << 32n) | BigInt(a >>> 0);
}

/** The operands `a` and `b` that hold a cell. The value wraps. */
export function halvesOf(cell: bigint): [low: number, high: number] {
  return [Number(BigInt.asIntN(32, cell)), Number(BigInt.asIntN(32, cell >> 32n))];
}

/** The sources that the program's spans lie in, the main one first. */
export function sourcesOf({ routines, code }: Program): Source[] {
  const sources = new Set(routines.map(({ span }) => span.source));
  for (const { span } of code) sources.add(span.source);
  return [...sources];
}

/** Whether control can go on to the next instruction. */
export function continues({ flow }: Operation): boolean {
  return flow === "next" || flow === "branch" || flow === "call" || flow === "call-ref";
}

export function hasTarget({ flow }: Operation): boolean {
  return flow === "jump" || flow === "branch";
}
