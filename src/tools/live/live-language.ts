// A language as the debugger and the REPL need it: compiled so that all its state can be seen, and run piece by piece.

import type { Program } from "../../bytecode/program.ts";
import type { Description } from "../../languages/language.ts";
import type { Executable } from "../../machine/executable.ts";
import type { Machine, MachineOptions } from "../../machine/machine.ts";
import type { Activation } from "../../machine/report.ts";
import { withCleanUp } from "../../machine/resources.ts";
import type { Fault } from "../../source/diagnostic.ts";
import type { Source, Span } from "../../source/source.ts";
import { quotedString } from "./strings.ts";

/** The debugger adds one source, and the REPL any number. */
export type Purpose = "debug" | "repl";

/** A word that can be typed. */
export interface Term {
  readonly name: string;
  readonly effect?: string;
  readonly about: string;
  /** Set for the user's own words. */
  readonly isOwn?: boolean;
  readonly definedAt?: Span;
}

/** A program, whose routine `top` is the top level of the source that was added last. */
export interface Addition {
  readonly program: Program;
  readonly top: number;
}

export interface Binding {
  readonly name: string;
  readonly value: bigint;
  /** For a register of STABLE. */
  readonly isSelected?: boolean;
}

/** What a language does around the runs of its machines. */
export interface Runtime {
  /** Makes a machine with the language's services. */
  open(executable: Executable, heirOf?: Machine): Machine;
  /** For a machine whose program has ended: the one that goes on from it, if any. */
  follow?(machine: Machine): Machine | undefined;
  explain?(fault: Fault): Fault;
  /** Saves what the language keeps between runs. Throws a `Fault` if it cannot be written. */
  close?(machine: Machine): void;
}

/** What one call holds. */
export interface Holdings {
  /** Its parameters and local variables. */
  readonly parameters: readonly Binding[];
  /** From the bottom up. Only Fabris has one that programs can use. */
  readonly returnStack: readonly bigint[];
}

export interface LiveLanguage {
  /** The program extends the one before. Throws a `Fault`, and then adds nothing. */
  add(source: Source): Addition;
  runtime(options: MachineOptions): Runtime;
  variables(machine: Machine): Binding[];
  /** The calls are the user's own, from the innermost out. */
  holdings(machine: Machine, calls: readonly Activation[]): Holdings[];
  /** What the cell seems to stand for, if that is not its number. */
  gloss(machine: Machine, cell: bigint): string | undefined;
  /** Of two with the same name, the later counts. */
  vocabulary(machine: Machine): Term[];
}

/** A cell as the user sees it. `below` is the item under it, if it is on a stack. */
export function spell(
  language: Description,
  live: LiveLanguage,
  machine: Machine,
  cell: bigint,
  below?: bigint,
): string {
  const gloss = live.gloss(machine, cell) ?? quotedString(language, machine, cell, below);
  return gloss === undefined ? String(cell) : `${cell}(${gloss})`;
}

/** Ends a run, and closes all that its program has open. */
export function closeRun(runtime: Runtime, machine: Machine): void {
  withCleanUp(
    () => runtime.close?.(machine),
    () => machine.resources.close(),
  );
}

export function namedVariables({ program, memory }: Machine): Binding[] {
  return program.variables.flatMap(({ name }, index) => (name ? { name, value: memory.getVariable(index) } : []));
}
