// What the tools ask of a language. They are handed one, and never look one up.
import type { CompileOptions, Description, FrontEnd } from "../languages/language.ts";
import type { Source } from "../source/source.ts";
import type { Dialect } from "./check/reading.ts";
import type { Edit } from "./format/layout.ts";
import type { LiveLanguage, Purpose } from "./live/live-language.ts";
import type { Indexer } from "./service/model.ts";
import type { TestFinder } from "./test/suite.ts";

export interface Toolkit {
  /** For the checker. */
  readonly dialect: Dialect;
  /** For editors. */
  readonly indexer: Indexer;
  /** For the debugger and the REPL. */
  readonly Live: new (
    options: CompileOptions,
    purpose: Purpose,
  ) => LiveLanguage;
  /** Gives the edits in order, none of which holds a line break. Throws a `Fault` for a text that does not parse. */
  readonly format?: (source: Source, options: CompileOptions) => Edit[];
  readonly tests?: TestFinder;
}

export interface Language extends Description, FrontEnd {
  readonly tools: Toolkit;
}
