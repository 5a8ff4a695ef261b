// All that users of the library can name. It imports no internals, so neither do the published declarations.
import type { Fault } from "./fault.ts";

export type Language = "fabris" | "sabr" | "stable";

export type Engine = "opt" | "switch" | "goto" | "direct" | "call" | "repl.sw" | "c.call" | "c.inl";

/** An item on the stack. Sabr's have 64 bits, and the others' 32. It is signed. */
export type Cell<L extends Language = "fabris"> = L extends "sabr" ? bigint : number;

/** What can be given for a cell: any whole number. It wraps to the cell's width. */
export type CellInput<L extends Language = "fabris"> = Cell<L> | number;

/** Bytes, or a string that stands for its UTF-8. */
export type Content = string | Uint8Array;

/** Passing one is a fault. Fuel, time and output are counted anew for the top level and for each call. */
export interface Limits {
  /** About one for each instruction, and more for work on many bytes. A program uses the same on every run. */
  readonly fuel?: number;
  readonly timeoutMs?: number;
  /** For the program's data and heap. The default is 1 GiB. */
  readonly memoryBytes?: number;
  /** For standard output and standard error together. */
  readonly outputBytes?: number;
}

/** A JavaScript function that the program calls as a word. */
export interface HostWord<L extends Language = "fabris"> {
  /** How many cells it takes, from 0 to 64. */
  readonly inputs: number;
  /** How many cells it gives, from 0 to 64. */
  readonly outputs: number;
  /** The deepest cell comes first. What it throws becomes the `cause` of a fault. */
  // biome-ignore lint/suspicious/noConfusingVoidType: a word with no outputs may be any function that returns nothing.
  readonly run: (this: Memory<L>, ...inputs: Cell<L>[]) => readonly CellInput<L>[] | void;
}

export interface CompileOptions<L extends Language = "fabris"> {
  /** The default is Fabris. */
  readonly language?: L;
  /** The default is `opt`, which is by far the fastest. */
  readonly engine?: Engine;
  /** What faults call the source. Modules are looked for beside it, and then at the root. */
  readonly file?: string;
  /** The sources that the program can import, by path, such as `shapes.fabris`. Not for STABLE. */
  readonly modules?: Readonly<Record<string, Content>>;
  /** Not for STABLE. */
  readonly words?: Readonly<Record<string, HostWord<L>>>;
  /** For STABLE: start in keep mode, where `<`, `=` and `>` leave their first cell under the flag. */
  readonly keep?: boolean;
  /** The defaults for the program's machines. The timeout also bounds compiling. */
  readonly limits?: Limits;
}

/** Takes a piece of output, both decoded and as it was written. */
export type OutputListener = (text: string, bytes: Uint8Array) => void;

export interface StartOptions {
  /** The arguments after the program's own name. */
  readonly args?: readonly string[];
  /** All of the input, or a function that gives the next piece when it is needed, and nothing at the end. */
  readonly stdin?: Content | (() => Content | null | undefined);
  /** Takes output line by line, in place of its being collected. */
  readonly onStdout?: OutputListener;
  readonly onStderr?: OutputListener;
  readonly limits?: Limits;
}

export interface RunOptions<L extends Language = "fabris"> extends CompileOptions<L>, StartOptions {}

export interface Output {
  readonly stdout: string;
  readonly stderr: string;
}

export interface RunResult<L extends Language = "fabris"> extends Output {
  /** What the program left, from the bottom up. It is empty after a fault or an exit. */
  readonly stack: Cell<L>[];
  /** The status that the command would end with: 0, the program's own, or 1 for a fault. */
  readonly exitCode: number;
  readonly fault?: Fault;
}

/** A compiled program. Its machines share its code, and nothing else. */
export interface Program<L extends Language = "fabris"> {
  /** The names that a machine's `call` takes. */
  readonly words: readonly string[];
  /** Makes a machine, and runs the program's top level on it. Throws a `Fault`. */
  start(options?: StartOptions): Machine<L>;
}

/** A Fabris or Sabr program's memory. A place outside it is a `RangeError`. */
export interface Memory<L extends Language = "fabris"> {
  /** Copies a string to a new block, and gives its cells: address and length in Fabris, the address in Sabr. */
  allocateString(text: string): Cell<L>[];
  /** Copies bytes to a new block. */
  allocateBytes(bytes: Uint8Array): [address: Cell<L>, length: Cell<L>];
  /** A block lasts until this frees it, or the program does. */
  free(address: CellInput<L>): void;
  /** Takes a string's cells: address and length in Fabris, the address in Sabr. */
  readString(...cells: CellInput<L>[]): string;
  /** Gives a copy. */
  readBytes(address: CellInput<L>, length: CellInput<L>): Uint8Array;
  writeBytes(address: CellInput<L>, bytes: Uint8Array): void;
}

/** A program whose top level has run. Its variables and memory last from call to call, also past a fault. */
export interface Machine<L extends Language = "fabris"> extends Memory<L> {
  /** What the top level left, from the bottom up. */
  readonly stack: Cell<L>[];
  /** The status, if the top level or the latest call ended by exiting. */
  readonly exitCode: number | undefined;
  /** Runs a word on a stack that holds just the arguments, and gives all that it leaves. Throws a `Fault`. */
  call(word: string, args?: readonly CellInput<L>[]): Cell<L>[];
  /** The output that has been collected since this was last asked. */
  takeOutput(): Output;
}

/** A stretch of a source. Lines and columns count from 1, columns in code points, and the end is just past it. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

export interface Finding extends Place {
  /** An error is certain to fail when it is reached. */
  readonly severity: "error" | "warning";
  /** A stable name, such as `stack-underflow`. */
  readonly code: string;
  readonly message: string;
  readonly hint?: string;
  readonly notes: readonly ({ readonly message: string } & Partial<Place>)[];
  /** A change that is sure to mend it. Each edit puts its text in its place; they are in order, and do not overlap. */
  readonly fix?: { readonly title: string; readonly edits: readonly ({ readonly text: string } & Place)[] };
  /** The whole message as the command prints it. */
  readonly report: string;
}

export interface WordEffect extends Place {
  readonly name: string;
  /** Such as `( a b -- x )`, or `dynamic`. */
  readonly effect: string;
}

export interface CheckResult {
  readonly diagnostics: readonly Finding[];
  /** Of the words that the source itself defines. */
  readonly effects: readonly WordEffect[];
}
