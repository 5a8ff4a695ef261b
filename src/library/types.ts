// The library's public types. They import nothing from the core, which keeps it out of the published declarations.
/// <reference lib="esnext.disposable" preserve="true" />
import type { Fault } from "./fault.ts";
import type { HostWord, Shape, Signature, WordFunction, WordInputs } from "./word-types.ts";

export type * from "./check-types.ts";
export type * from "./word-types.ts";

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
  /** For the program's data and heap, and as much again for the files that it writes. The default is 1 GiB. */
  readonly memoryBytes?: number;
  /** For standard output and standard error together. */
  readonly outputBytes?: number;
  /** For the data stack, and for Fabris's return stack. The default is the most there can be: 2,097,152. */
  readonly stackCells?: number;
  /** How many calls may be active at once. The default is the most that can be asked for: 250,000. */
  readonly callDepth?: number;
}

/** An `AbortSignal`, where the project's types have one. */
export type Signal = typeof globalThis extends { AbortSignal: { prototype: infer S } } ? S : never;

type Piece = Content | null | undefined;

/** All of the input, a stream of it, or a function that gives the next piece when it is needed, and nothing at the end. */
export type Input = Content | AsyncIterable<Content> | (() => Piece | PromiseLike<Piece>);

/** By path. */
export type FileContents = Record<string, Uint8Array>;

export interface CompileOptions<L extends Language = "fabris", W extends WordInputs = Record<string, number>> {
  /** The default is Fabris. */
  readonly language?: L;
  /** The default is `opt`, which is by far the fastest. */
  readonly engine?: Engine;
  /** What faults call the source. Modules are looked for beside it, and then at the root. */
  readonly file?: string;
  /** The sources that the program can import, by path, such as `shapes.fabris`. Not for STABLE. */
  readonly modules?: Readonly<Record<string, Content>>;
  /** Not for STABLE. */
  readonly words?: { readonly [Name in keyof W]: HostWord<L, W[Name]> };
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
  readonly stdin?: Input;
  /** Takes output line by line, in place of its being collected. */
  readonly onStdout?: OutputListener;
  readonly onStderr?: OutputListener;
  /** The files that the program can open, by path. It works on copies. Without this it can open none. */
  readonly files?: Readonly<Record<string, Content>>;
  /** What host words find in `this.context`. */
  readonly context?: unknown;
  readonly limits?: Limits;
}

export interface CallOptions {
  /** In place of the machine's, for this call. Those of memory and the stacks cannot change. */
  readonly limits?: Limits;
}

interface Abortable {
  /** Ends a wait with a fault, whose `cause` is the signal's reason. */
  readonly signal?: Signal;
}

export interface AsyncStartOptions extends StartOptions, Abortable {}

export interface AsyncCallOptions extends CallOptions, Abortable {}

export interface RunOptions<L extends Language = "fabris", W extends WordInputs = Record<string, number>>
  extends CompileOptions<L, W>,
    StartOptions {}

export interface AsyncRunOptions<L extends Language = "fabris", W extends WordInputs = Record<string, number>>
  extends RunOptions<L, W>,
    Abortable {}

export interface Output {
  readonly stdout: string;
  readonly stderr: string;
  /** Exactly as it was written. This is a getter, and not enumerable. */
  readonly stdoutBytes: Uint8Array;
}

export interface RunResult<L extends Language = "fabris"> extends Output {
  /** What the program left, from the bottom up. It is empty after a fault or an exit. */
  readonly stack: Cell<L>[];
  /** The status that the command would end with: 0, the program's own, or 1 for a fault. */
  readonly exitCode: number;
  readonly fault?: Fault;
  /** A copy of the files as the program left them. This is a getter, and not enumerable. */
  readonly files: FileContents;
}

/** A compiled program. Its machines share its code, and nothing else. */
export interface Program<L extends Language = "fabris"> {
  /** The names that a machine's `call` takes. */
  readonly words: readonly string[];
  /** Makes a machine, and runs the program's top level on it. Throws a `Fault`. */
  start(options?: StartOptions): Machine<L>;
  /** The same, and the top level may wait. */
  startAsync(options?: AsyncStartOptions): Promise<Machine<L>>;
  /** Its bytecode, which `compile` and `fabris run` take. */
  toBytes(): Uint8Array;
}

/** A Fabris or Sabr program's memory. A place outside it is a `RangeError`, and having no room is a `Fault`. */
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
  /** What the top level or the latest call used, if it had a limit on fuel or time. */
  readonly fuelUsed: number | undefined;
  /** A copy of the files as they are now. */
  readonly files: FileContents;
  /** Runs a word on a stack that holds just the arguments, and gives all that it leaves. Throws a `Fault`. */
  call(word: string, args?: readonly CellInput<L>[], options?: CallOptions): Cell<L>[];
  /** The same, and the word may wait. The machine takes no other call until this one has ended. */
  callAsync(word: string, args?: readonly CellInput<L>[], options?: AsyncCallOptions): Promise<Cell<L>[]>;
  /** A word as a function of typed values. None of them needs freeing. */
  word<const I extends Shape, const O extends Shape, const A extends boolean = false>(
    name: string,
    signature: Signature<I, O, A>,
  ): WordFunction<L, I, O, A>;
  /** The output that has been collected since this was last asked. */
  takeOutput(): Output;
  /** Gives its memory back for other machines, and ends a wait with a fault. It cannot be used after that. */
  dispose(): void;
  [Symbol.dispose](): void;
}
