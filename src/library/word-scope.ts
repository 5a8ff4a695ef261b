import { positionOf } from "../bytecode/frames.ts";
import { keyOfId } from "../bytecode/program.ts";
import { HostError } from "../machine/host.ts";
import type { Machine } from "../machine/machine.ts";
import { resolveReference } from "../machine/nested-runs.ts";
import { asArray, mismatch } from "./arguments.ts";
import { CELL_CODECS } from "./cells.ts";
import { languageOf } from "./heap.ts";
import { HostMemory } from "./memory.ts";
import type { Session } from "./session.ts";
import { readStack, routineOfWord, writeStack } from "./stack.ts";
import type { Cell, CellInput, Language, Signal, WordScope } from "./types.ts";

/** The `this` of a host word. */
export class HostWordScope<L extends Language> extends HostMemory<L> implements WordScope<L> {
  readonly context: unknown;
  readonly #core: Machine;
  readonly #session: Session;

  constructor(core: Machine, session: Session) {
    super(core, session);
    this.context = session.context;
    this.#core = core;
    this.#session = session;
  }

  get signal(): Signal | undefined {
    return this.#core.options.signal;
  }

  call(target: string | CellInput<L>, args: readonly CellInput<L>[] = []): Cell<L>[] {
    const [core, session] = [this.#core, this.#session];
    if (!core.isRunning || session.activeWord !== this)
      throw new Error("a host word can call back only until it has ended");
    if (session.ending) throw session.ending;
    const { lent } = session.heapOf(core);
    const { firstCollectable } = lent;
    const { lentBefore } = session;
    const routine = this.#routineOf(target);
    const inner = routine === undefined ? undefined : languageOf(core).innerEntry?.(core.program, routine);
    session.activeWord = undefined;
    lent.firstCollectable = lentBefore;
    try {
      return core.nested.around(() => {
        writeStack(core, asArray("the arguments", args));
        core.enterNested(this.#positionOf(target, inner ?? routine));
        return readStack<L>(core);
      });
    } catch (error) {
      const thrown = session.publish(core.asFault(error), core.program.routines[0].span);
      // What the unfinished calls have left behind, only the outer entry can put right.
      if (core.exitCode !== undefined || inner !== undefined) session.ending = thrown;
      throw thrown;
    } finally {
      session.activeWord = this;
      session.lentBefore = lentBefore;
      lent.firstCollectable = firstCollectable;
    }
  }

  /** Gives undefined for a cell that is no word's id, and so should be a reference. */
  #routineOf(target: unknown): number | undefined {
    const { program } = this.#core;
    if (typeof target === "string") return routineOfWord(this.#core, target);
    if (!CELL_CODECS[program.cell].accepts(target)) throw mismatch("the word", "a name or a reference", target);
    return program.words.get(keyOfId(Number(target)));
  }

  #positionOf(target: unknown, routine?: number): number {
    if (routine !== undefined) return positionOf(this.#core.program.routines[routine].start);
    const position = resolveReference(this.#core, Number(target));
    if (position === undefined) throw new HostError(`a reference was needed, but ${target} is none`, "EINVAL");
    return position;
  }
}
