// What the checker asks of each language.
import type { Instruction, Program } from "../../bytecode/program.ts";
import type { CompileOptions } from "../../languages/language.ts";
import type { Cause } from "../../runtime/operations.ts";
import type { Advice } from "../../source/fix.ts";
import type { Source, Span } from "../../source/source.ts";
import type { Finding, FindingCode } from "./finding.ts";
import type { Places } from "./places.ts";
import type { StackComment } from "./stack-comment.ts";

/** A word that the user has defined. */
export interface Declaration {
  readonly name: string;
  readonly span: Span;
  /** The same object as the span of its routines, which are looked up by it. */
  readonly routineSpan: Span;
  readonly parameters?: readonly string[];
  readonly comment?: StackComment;
  /** Whether a mistake in it hides what it does. */
  readonly isBroken?: boolean;
}

/** A program as far as it can be read. What could not be read may do anything to the stack. */
export interface Reading {
  readonly findings: readonly Finding[];
  readonly declarations: readonly Declaration[];
  /** Words that could only fail, but which the program runs only after a test that the analysis cannot follow. */
  readonly guarded?: Places;
  /** The likely cause, where a definition, a branch or a loop leaves `count` items too many. */
  adviseOnSurplus?(span: Span, count: number): Advice | undefined;
  /** The likely cause, where a word of the top level lacks `missing` items. */
  adviseOnUnderflow?(underflow: Finding, missing: number): Advice | undefined;
  readonly programs?: {
    /** As it would run. */
    readonly exact: Program;
    /** With code for every word, whether it is called or not. */
    readonly whole: Program;
  };
}

export interface Dialect {
  /** May throw a `Fault` that it cannot get past. */
  read(source: Source, options: CompileOptions): Reading;
  /** The finding for an instruction that always fails, if there is a closer one than `certain-fault`. */
  codeOf(cause: Cause): FindingCode | undefined;
  /** Whether an instruction that reaches down the stack does so only to show it. */
  printsStack(instruction: Instruction, program: Program): boolean;
  /** In order. It never throws. */
  commentsIn?(source: Source, options: CompileOptions): readonly Span[];
  /** Words that only shape the code around them, so that it is no mistake if they are never reached. */
  readonly closers: ReadonlySet<string>;
  /** Branching words that leave different depths in correct code too, and so get no warning. */
  readonly lopsided?: ReadonlySet<string>;
  /** How to say that a word's depth varies on purpose. */
  readonly onPurpose?: string;
  /** Names in a stack comment, such as `str`, that people write for two items, and a hint that says so. */
  readonly pairs?: { readonly names: RegExp; readonly hint: string };
}
