import type { RoutineKind } from "../../bytecode/program.ts";
import type { Machine } from "../../machine/machine.ts";
import type { Activation } from "../../machine/report.ts";
import type { Diagnostic } from "../../source/diagnostic.ts";
import type { Span } from "../../source/source.ts";
import type { Binding, Holdings, LiveLanguage } from "../live/live-language.ts";

/** A snapshot holds this many of the top items of a stack, and of the innermost calls. Nobody reads more. */
const MOST_ITEMS = 1000;
const MOST_CALLS = 200;

/** Why the program stands. `running` is a command that was interrupted, and that `resume` takes up again. */
export type Status = "step" | "breakpoint" | "running" | "fault" | "ended";

export interface Call extends Holdings {
  readonly name: string;
  readonly kind: RoutineKind;
  /** The word that it is about to run, or the call that it waits for. */
  readonly span: Span;
  readonly returnDepth: number;
}

export interface MachineView {
  /** From the bottom up. */
  readonly stack: readonly bigint[];
  readonly depth: number;
  /** The innermost first. There are none once the program has ended. */
  readonly calls: readonly Call[];
  readonly callDepth: number;
  readonly variables: readonly Binding[];
}

/** Plain data, which can be sent to another thread. At a fault, the state is that from before the faulting word. */
export interface Snapshot extends MachineView {
  readonly status: Status;
  /** The number of the word that comes next, counted from 1 over the whole run. */
  readonly steps: number;
  /** That word. */
  readonly span?: Span;
  /** What the program has written to both of its outputs, or the end of that. */
  readonly output: string;
  readonly fault?: Diagnostic;
  readonly exitCode?: number;
}

/** A span may really be a token, whose other fields must not be sent to another thread. */
export function plainSpan({ source, start, end }: Span): Span {
  return { source, start, end };
}

export function viewOf(language: LiveLanguage, machine: Machine, active: Iterable<Activation>): MachineView {
  const { memory, program } = machine;
  const shown: Activation[] = [];
  let callDepth = 0;
  for (const call of active) if (call.routine.kind !== "builtin" && callDepth++ < MOST_CALLS) shown.push(call);
  const calls = language.holdings(machine, shown).map(({ parameters, returnStack }, at): Call => {
    const { routine, pc } = shown[at];
    const span = plainSpan(program.code[pc].span);
    return {
      name: routine.name,
      kind: routine.kind,
      span,
      parameters,
      returnStack: returnStack.slice(-MOST_ITEMS),
      returnDepth: returnStack.length,
    };
  });
  return {
    stack: memory.topItems(MOST_ITEMS),
    depth: memory.depth,
    calls,
    callDepth,
    variables: language.variables(machine),
  };
}
