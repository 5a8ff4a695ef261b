// What a REPL keeps between its entries. Each entry makes the program longer, and only its own top level is run.

import type { Program } from "../../bytecode/program.ts";
import { OUTCOME, pausingEngine } from "../../engines/dispatch/pausing.ts";
import type { CompileOptions } from "../../languages/language.ts";
import { Executable } from "../../machine/executable.ts";
import type { Host } from "../../machine/host.ts";
import type { Machine } from "../../machine/machine.ts";
import { LINE_END } from "../../runtime/output.ts";
import { Fault } from "../../source/diagnostic.ts";
import type { Source } from "../../source/source.ts";
import { Controls, Interruption, type ShouldPause } from "../live/controls.ts";
import { type Binding, closeRun, type LiveLanguage, type Runtime, spell, type Term } from "../live/live-language.ts";
import type { Language } from "../toolkit.ts";
import { lackOfRoom, roomyLayout, withRoomForData } from "./room.ts";

export interface SessionOptions {
  readonly language: Language;
  readonly host: Host;
  readonly compile?: CompileOptions;
}

/**
 * After a fault or an interruption, the stack is as it was before the entry, and the line of input that was being read is
 * dropped. All else that the entry did remains.
 */
export type Result =
  | { readonly kind: "done" | "running" | "interrupted" }
  /** An entry that is unfinished has had no effect, and can be entered again with more text. */
  | { readonly kind: "fault" | "unfinished"; readonly fault: Fault }
  | { readonly kind: "exit"; readonly status: number };

const NAME = "<repl>";

export class Session {
  private readonly language: Language;
  private readonly live: LiveLanguage;
  private readonly runtime: Runtime;
  private readonly echo: CompileOptions["echo"];
  /** What compiling has printed. It is held back, because an unfinished entry is compiled once for each line. */
  private readonly echoed: Uint8Array[] = [];
  private machine: Machine;
  private running?: Controls;
  private earlierStack = new Uint8Array(0);

  constructor({ language, host, compile }: SessionOptions) {
    this.language = language;
    this.echo = compile?.echo;
    this.live = new language.tools.Live({ ...compile, echo: (bytes) => this.echoed.push(bytes) }, "repl");
    this.runtime = this.live.runtime({ host, args: [NAME] });
    const { program } = this.live.add({ name: NAME, text: "" });
    const executable = new Executable(withRoomForData(program), { engine: pausingEngine }, roomyLayout(program));
    this.machine = this.runtime.open(executable);
  }

  /** Compiles an entry, which `resume` then runs. */
  enter(source: Source): Result {
    let result: Result = { kind: "running" };
    try {
      const { program, top } = this.live.add(source);
      this.extend(program, source);
      const { bytes, layout } = this.machine.memory;
      this.earlierStack = bytes.slice(layout.stack, layout.stack + this.machine.memory.get("sp"));
      this.running = new Controls(this.machine, top);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      result = {
        kind: error.isUnfinished && error.diagnostic.span.source === source ? "unfinished" : "fault",
        fault: error,
      };
    }
    for (const bytes of this.echoed.splice(0)) if (result.kind !== "unfinished") this.echo?.(bytes);
    return result;
  }

  resume(shouldPause?: ShouldPause): Result {
    try {
      while (this.running) {
        const { machine } = this.running;
        if (this.running.runSlice() !== OUTCOME.ended) {
          if (shouldPause?.()) return { kind: "running" };
        } else if (machine === this.machine && machine.exitCode === undefined) this.running = undefined;
        else {
          // A code block of STABLE takes the place of the whole session, unless it faults.
          const next = this.runtime.follow?.(machine);
          this.running = next && new Controls(next, 0);
          if (!next) return { kind: "exit", status: machine.exitCode ?? 0 };
        }
      }
      return { kind: "done" };
    } catch (error) {
      const interrupted = this.interrupt();
      if (error instanceof Interruption) return interrupted;
      if (error instanceof Fault) return { kind: "fault", fault: this.runtime.explain?.(error) ?? error };
      throw error;
    }
  }

  /** Gives up the entry that is running. */
  interrupt(): Result {
    const { memory } = this.machine;
    memory.bytes.set(this.earlierStack, memory.layout.stack);
    memory.set("sp", this.earlierStack.length);
    this.dropRestOfInputLine();
    this.machine.exitCode = undefined;
    this.running = undefined;
    return { kind: "interrupted" };
  }

  /** At most that many of the top items, from the deepest up. */
  stack(most: number): { readonly items: bigint[]; readonly depth: number } {
    const { memory } = this.machine;
    return { items: memory.topItems(most), depth: memory.depth };
  }

  clearStack(): void {
    this.machine.memory.depth = 0;
  }

  /** Of variables with the same name, only the last can be reached. */
  variables(): Binding[] {
    return [...new Map(this.live.variables(this.machine).map((each) => [each.name, each])).values()];
  }

  vocabulary(): Map<string, Term> {
    return new Map(this.live.vocabulary(this.machine).map((term) => [term.name, term]));
  }

  /** Whether the entry has the code of a word. */
  definesWords(source: Source): boolean {
    return this.machine.program.routines.some(({ kind, span }) => kind === "word" && span.source === source);
  }

  /** Where each word of the entry's top level starts. */
  topLevelOf(source: Source): Set<number> {
    const { routines, code } = this.machine.program;
    const own = routines.filter(({ kind, span }) => kind === "top" && span.source === source);
    const spans = own.flatMap(({ start, end }) => code.slice(start, end).map(({ span }) => span));
    return new Set(spans.filter((span) => span.source === source).map(({ start }) => start));
  }

  spell(cell: bigint, below?: bigint): string {
    return spell(this.language, this.live, this.machine, cell, below);
  }

  close(): void {
    closeRun(this.runtime, this.machine);
  }

  /** Input that has made one read fault would make every later one fault too. */
  private dropRestOfInputLine(): void {
    const { memory } = this.machine;
    const [cursor, end] = [memory.get("inputCursor"), memory.get("inputEnd")];
    const buffer = memory.bytes.subarray(memory.layout.input).subarray(0, end);
    memory.set("inputCursor", buffer.indexOf(LINE_END, Math.max(cursor - 1, 0)) + 1 || end);
    memory.set("inputStop", end);
    memory.set("pushback", 0);
  }

  private extend(program: Program, source: Source): void {
    const limit = lackOfRoom(program);
    if (limit) throw new Fault(`the session is full: the limit is ${limit}`, { source, start: 0, end: 0 });
    const earlier = this.machine;
    this.machine = this.runtime.open(new Executable(program, { engine: pausingEngine }, roomyLayout(program)), earlier);
    this.machine.memory.place(program, earlier.program);
  }
}
