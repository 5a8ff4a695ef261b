// What a parser is given, and what it reports beside the items.
import type { Fault } from "../../source/diagnostic.ts";
import type { Source } from "../../source/source.ts";
import type { Names } from "./names.ts";
import type { Body, CompilationUnit, Definition, Meaning } from "./syntax.ts";
import type { Expansion, PlacedToken } from "./token-stream.ts";
import type { Word } from "./words/word.ts";

/** What the parser made of a token, for editors and the formatter. */
export type ParseStep =
  | { readonly kind: "name"; readonly token: PlacedToken; readonly meaning?: Meaning }
  | { readonly kind: "definition"; readonly token: PlacedToken; readonly meaning: Definition }
  | { readonly kind: "module"; readonly token: PlacedToken; readonly file?: Source }
  /** `depth` is how many things are open after it. */
  | { readonly kind: "syntax"; readonly token: PlacedToken; readonly depth: number };

/** A fault that was passed over. It spoils the body that it stands in: a `def`, or the file's top level. */
export interface Mistake {
  readonly fault: Fault;
  readonly body: Body;
  /** Whether it is about what is open and closed, which an earlier mistake may have upset. */
  readonly isImbalance: boolean;
}

/** `local` and `for` are forms only where the program has no name of its own that is spelt so. */
interface Forms {
  /** Those that the program is known to define, perhaps further down. */
  taken: ReadonlySet<string>;
  isAnyUsed: boolean;
  /** Whether a form took a macro's name as its operand, so that the macro, which might define names, was not expanded. */
  hidesMacro: boolean;
}

/** What the files of one unit share. */
export interface Context {
  readonly unit: CompilationUnit;
  readonly names: Names;
  readonly expansion: Expansion;
  readonly forms: Forms;
  /** Whether this is one of the built-in modules. */
  readonly isBuiltin: boolean;
  readonly steps?: ParseStep[];
  /** With this list, faults go into it and are passed over. */
  readonly mistakes?: Mistake[];
  /** What `test` stands for, if not for nothing. */
  readonly testMarker?: Word;
  /** Reads a module, whose own top level goes into that body. */
  use(name: PlacedToken, into: Body): void;
}
