import type { Program } from "../../bytecode/program.ts";
import type { Modules } from "../../languages/language.ts";
import type { Source, Span } from "../../source/source.ts";

/** A file compiled for testing. It calls the service `test` where a test starts, and `ok` with two cells to compare. */
export interface Suite {
  readonly program: Program;
  /** In the order of the text. */
  readonly parts: readonly { readonly isTest: boolean; readonly routine: number }[];
  /** Each `test` of the file's own that stands inside a word, block, loop or branch. */
  readonly innerTests: readonly Span[];
}

/** What the test runner asks of a language. */
export interface TestFinder {
  /** Whether the text seems to have tests, even if it cannot be compiled. */
  mentionsTests(source: Source): boolean;
  /** Throws a `Fault`. */
  compileSuite(source: Source, modules?: Modules): Suite;
}
