// What the parser makes: for each routine a flat list of items, whose names are tied to their definitions.
import type { RoutineKind } from "../../bytecode/program.ts";
import type { Cause } from "../../runtime/operations.ts";
import type { Span } from "../../source/source.ts";
import type { Names } from "./names.ts";
import type { Literal, Token } from "./tokenizer.ts";
import type { Word } from "./words/word.ts";

interface Named<Kind extends string> {
  readonly kind: Kind;
  readonly name: string;
  readonly span: Span;
}

/** A name for a cell of one call: an input, or a local. */
export interface Parameter extends Named<"parameter"> {
  /** The word or block whose call holds it. Blocks inside that one capture it. */
  readonly owner: Body;
  readonly isLocal?: boolean;
}

export interface Variable extends Named<"variable"> {
  /** Whether it belongs to a built-in module, so that no tool should show it. */
  readonly isBuiltin: boolean;
}

export type Dynamic = Named<"dynamic">;

interface Defined extends Named<"defined"> {
  readonly body: Body;
}

export interface Macro extends Named<"macro"> {
  readonly tokens: readonly Token[];
  /** What one use counts towards the limit on expansion. */
  readonly weight: number;
  /** The names of its module, if that is a built-in one. Other macros take the names at the place of use. */
  readonly home?: Names;
}

/** What a block can hold a copy of. A variable is one only as the index of a `for` at the top level. */
export type Captured = Parameter | Variable;
export type Definition = Parameter | Variable | Dynamic | Defined | Macro;
export type Meaning = Definition | Word;

export interface Loop {
  readonly isCounted: boolean;
  /** The label after it. */
  readonly exit: number;
  /** Whether its body uses the return stack. If not, the loop's cell can be left off it. */
  isExposed: boolean;
  /** What a `for` stores the number of each round in. */
  readonly index?: Captured;
}

/** A name where it is used: alone, or after one of three syntax words. */
export interface NameUse {
  readonly kind: "name";
  readonly span: Span;
  readonly action: "use" | "into" | "as" | "ref";
  readonly name: string;
  /** Missing until the end of the program, for a name that is defined further down. */
  meaning?: Meaning;
}

/** A built-in word, with the literal just before it if it can make better code from that. */
export interface WordUse {
  readonly kind: "word";
  readonly span: Span;
  readonly word: Word;
  readonly count?: number;
  readonly block?: Body;
}

export type Item =
  | NameUse
  | WordUse
  | { readonly kind: "literal"; readonly span: Span; readonly literal: Literal }
  | { readonly kind: "hole"; readonly span: Span; readonly index: number }
  | { readonly kind: "block"; readonly span: Span; readonly body: Body }
  | { readonly kind: "label" | "jump" | "jump-unless"; readonly span: Span; readonly label: number }
  | { readonly kind: "begin" | "repeat" | "break"; readonly span: Span; readonly loop: Loop }
  | { readonly kind: "fail"; readonly span: Span; readonly cause: Cause; readonly details: number }
  | { readonly kind: "return" | "yield"; readonly span: Span };

/** Shared, since most bodies capture nothing and an empty set is large. */
const NO_CAPTURES: ReadonlySet<Captured> = new Set();

/** The top level, a `def` or a block. Its last item is a `return`. */
export class Body {
  readonly items: Item[] = [];
  readonly parameters: Parameter[] = [];
  readonly locals: Parameter[] = [];
  /** The number after `out`. */
  results?: number;
  /** A block captures one item for each `_`, and then the parameters that it names. */
  holes = 0;
  captured: ReadonlySet<Captured> = NO_CAPTURES;
  /** A block that the next word runs needs no reference: it is called with its captures on the stack. */
  isImmediate = false;
  labels = 0;
  returnStackUses = 0;

  constructor(
    readonly kind: RoutineKind,
    readonly name: string,
    readonly span: Span,
  ) {}

  capture(named: Captured): void {
    this.captured = (this.captured === NO_CAPTURES ? new Set<Captured>() : (this.captured as Set<Captured>)).add(named);
  }
}

/** One program, or one more entry of it, with the modules that it is the first to use. */
export interface CompilationUnit {
  readonly top: Body;
  /** Each `def`, and the dynamic word that it is a body for. */
  readonly words: { readonly body: Body; readonly dynamic?: Dynamic }[];
  readonly forwardUses: NameUse[];
}
