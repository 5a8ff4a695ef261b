import { HostError } from "../machine/host.ts";
import type { Machine as CoreMachine, RunOptions } from "../machine/machine.ts";
import { finishAsync } from "../machine/waiting.ts";
import { quote } from "../source/diagnostic.ts";
import { asArray, asObject, mismatch } from "./arguments.ts";
import { languageOf } from "./heap.ts";
import { HostMemory } from "./memory.ts";
import { callSettings, signatureOf } from "./options.ts";
import type { Session } from "./session.ts";
import { readStack, routineOfWord, writeStack } from "./stack.ts";
import type {
  AsyncCallOptions,
  CallOptions,
  Cell,
  CellInput,
  FileContents,
  Language,
  Limits,
  Machine,
  Output,
  Shape,
  Signature,
  WordFunction,
} from "./types.ts";
import { cellsOf, countCells, valuesOf } from "./values.ts";

/** Where the engine lacks it, compilers of `using` look for this symbol. */
const DISPOSE: typeof Symbol.dispose = (Symbol.dispose ?? Symbol.for("Symbol.dispose")) as typeof Symbol.dispose;

export class StartedMachine<L extends Language> extends HostMemory<L> implements Machine<L> {
  readonly stack: Cell<L>[];
  readonly #core: CoreMachine;
  readonly #session: Session;
  readonly #plain: RunOptions & { readonly limits: Limits };
  #state: "idle" | "calling" | "awaited" = "idle";

  constructor(core: CoreMachine, session: Session, limits: Limits) {
    super(core, session);
    this.#core = core;
    this.#session = session;
    this.#plain = { limits };
    this.stack = readStack<L>(core);
    this.#end();
  }

  get exitCode(): number | undefined {
    const { exitCode } = this.#core;
    return exitCode === undefined ? undefined : exitCode & 0xff;
  }

  get fuelUsed(): number | undefined {
    return this.#core.fuelUsed;
  }

  get files(): FileContents {
    return this.#session.host.fileContents();
  }

  call(word: string, args: readonly CellInput<L>[] = [], options?: CallOptions): Cell<L>[] {
    const settings = options === undefined ? this.#plain : callSettings(options, this.#plain.limits, false);
    const routine = this.#begin(word, args, "calling");
    try {
      this.#core.run(routine, settings);
      return readStack<L>(this.#core);
    } catch (error) {
      throw this.#publish(error, routine);
    } finally {
      this.#end();
    }
  }

  async callAsync(
    word: string,
    args: readonly CellInput<L>[] = [],
    options: AsyncCallOptions = {},
  ): Promise<Cell<L>[]> {
    return this.#callAsync(word, args, options, (cells) => cells);
  }

  word<const I extends Shape, const O extends Shape, const A extends boolean = false>(
    name: string,
    signature: Signature<I, O, A>,
  ): WordFunction<L, I, O, A> {
    const core = this.#core;
    const routine = routineOfWord(core, name);
    const { inputShape, outputShape, isAsync } = signatureOf(
      "types",
      asObject("the types", signature, ["inputs", "outputs", "async"]),
      languageOf(core),
    );
    const argumentsOf = (values: unknown[]): CellInput<L>[] =>
      this.#convertArguments(routine, name, inputShape, values);
    const resultOf = (cells: Cell<L>[]): unknown => this.#convertResult(routine, name, outputShape, cells);
    const typed = isAsync
      ? async (...values: unknown[]) => this.#callAsync(name, argumentsOf(values), {}, resultOf)
      : (...values: unknown[]) => resultOf(this.call(name, argumentsOf(values)));
    return typed as WordFunction<L, I, O, A>;
  }

  takeOutput(): Output {
    return this.#session.host.takeOutput({}, false);
  }

  dispose(): void {
    const session = this.#session;
    if (session.isDisposed) return;
    session.isDisposed = true;
    if (this.#state === "idle") session.close();
    else this.#core.interrupt(new HostError("the machine has been disposed of", "ECANCELED"));
  }

  [DISPOSE](): void {
    this.dispose();
  }

  /** `read` comes before anything else can call the machine. */
  async #callAsync<Result>(
    word: string,
    args: readonly CellInput<L>[],
    options: AsyncCallOptions,
    read: (cells: Cell<L>[]) => Result,
  ): Promise<Result> {
    const settings = callSettings(options, this.#plain.limits, true);
    const routine = this.#begin(word, args, "awaited");
    try {
      await finishAsync(this.#core.running(routine, settings));
      return read(readStack<L>(this.#core));
    } catch (error) {
      throw this.#publish(error, routine);
    } finally {
      this.#end();
    }
  }

  #requireIdle(): void {
    this.#session.requireUndisposed();
    if (this.#state === "calling") {
      throw new Error("a machine cannot be called from one of its own callbacks, but a host word has `this.call`");
    }
    if (this.#state === "awaited") throw new Error("a machine cannot be called until its last `callAsync` has ended");
  }

  #begin(word: string, args: unknown, state: "calling" | "awaited"): number {
    this.#requireIdle();
    const routine = routineOfWord(this.#core, word);
    writeStack(this.#core, asArray("the arguments", args));
    this.#state = state;
    return routine;
  }

  #end(): void {
    const session = this.#session;
    this.#state = "idle";
    session.activeWord = session.ending = undefined;
    if (session.isDisposed) session.close();
  }

  #publish(error: unknown, routine: number): unknown {
    return this.#session.publish(error, this.#core.program.routines[routine].span);
  }

  #convertArguments(routine: number, name: string, shape: Shape, values: unknown[]): CellInput<L>[] {
    this.#requireIdle();
    const count = typeof shape === "number" ? shape : shape.length;
    if (values.length < count) throw mismatch(`the arguments of ${quote(name)}`, `${count} in number`, values);
    if (typeof shape === "number") return values.slice(0, count) as CellInput<L>[];
    try {
      return cellsOf(this.#session.heapOf(this.#core), shape, values, (at) => `argument ${at}`) as CellInput<L>[];
    } catch (error) {
      throw this.#publish(error, routine);
    }
  }

  #convertResult(routine: number, name: string, shape: Shape, cells: Cell<L>[]): unknown {
    const core = this.#core;
    this.#session.requireUndisposed();
    try {
      const wanted = countCells(shape, languageOf(core));
      if (cells.length !== wanted) {
        const did = core.exitCode === undefined ? `left ${cells.length}` : "exited";
        throw new HostError(
          `${quote(name)} should leave ${wanted} cell${wanted === 1 ? "" : "s"}, but it ${did}`,
          "EINVAL",
        );
      }
      if (typeof shape === "number") return cells;
      const heap = this.#session.heapOf(core);
      const values = valuesOf(heap, shape, cells, true);
      if (heap.lent.isDue) heap.lent.collect();
      return shape.length > 1 ? values : values[0];
    } catch (error) {
      throw this.#publish(error, routine);
    }
  }
}
