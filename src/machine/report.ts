import { frameBytes, type Site, siteAt } from "../bytecode/frames.ts";
import { type Program, type Routine, routineAt } from "../bytecode/program.ts";
import type { Cause } from "../runtime/operations.ts";
import { Fault, type Note, quote } from "../source/diagnostic.ts";
import { type Span, textOf } from "../source/source.ts";
import type { Memory } from "./memory.ts";

/** An active call: where it is, and its frame. */
export interface Activation {
  readonly pc: number;
  readonly routine: Routine;
  readonly fp: number;
}

/** The active calls, from the innermost out. There can be tens of millions, so no list of them is made. */
export function* activations(
  program: Program,
  memory: Memory,
  sites: readonly Site[],
  position: number,
  fp: number,
): Generator<Activation> {
  let callee: Activation | undefined;
  for (let site = siteAt(position, sites); site; site = site.caller ?? siteAt(memory.callerOf(callee.fp), sites)) {
    const routine: Routine = callee?.pc === site.pc ? callee.routine : routineAt(program, site.pc);
    callee = { pc: site.pc, routine, fp: callee ? callee.fp - frameBytes(program, routine) : fp };
    yield callee;
  }
}

/** A blank in a cause's texts. It captures a detail's index and its noun, or nothing for `{word}` and `{text}`. */
export const BLANK = /\{(?:word|text|([01])(?: (\w+))?)\}/g;

/** A count that was worked out in a cell may have wrapped. */
function asCount(detail: bigint): bigint {
  return detail >= 0n ? detail : BigInt.asUintN(detail < -(2n ** 31n) ? 64 : 32, detail);
}

/** The details as 16 bytes of UTF-8. A 0 after the first byte ends the text. */
function unpackText([first = 0n, second = 0n]: readonly bigint[]): string {
  const text = new TextDecoder().decode(BigInt64Array.of(first, second));
  return text.slice(0, `${text}\0`.indexOf("\0", 1));
}

/** Fills in a cause's blanks. */
export function spellOut({ message, hint }: Cause, span: Span, details: readonly bigint[]): Cause {
  const fill = (text: string): string =>
    text.replace(BLANK, (blank, index?: string, noun?: string) => {
      if (index === undefined) return quote(blank === "{text}" ? unpackText(details) : textOf(span));
      const detail = details[Number(index)];
      return noun ? `${asCount(detail)} ${noun}${detail === 1n ? "" : "s"}` : String(detail);
    });
  return { message: fill(message), hint: hint && fill(hint) };
}

/** A long list of callers shows this many at each end. */
export const CALLERS_AT_EACH_END = 6;

export function whereIs({ kind, name }: Pick<Routine, "kind" | "name">): string {
  return kind === "top" ? "at the top level" : kind === "block" ? "in a block" : `in ${quote(name)}`;
}

/** While it is gathered, its middle is dropped each time that it grows this long. */
const MOST_RUNS_HELD = 1000;

/** Calls in a row from one place. */
interface Run {
  readonly call: Activation;
  count: number;
}

/** What a fault shows of the active calls in the user's own code. */
class Backtrace {
  readonly runs: Run[] = [];
  private hidden = 0;

  constructor(private readonly program: Program) {}

  add(call: Activation): void {
    const { runs } = this;
    const last = runs[runs.length - 1];
    if (last && this.haveSamePlace(last.call, call)) last.count++;
    else runs.push({ call, count: 1 });
    if (runs.length > MOST_RUNS_HELD) this.hideMiddle();
  }

  notes(): Note[] {
    if (this.runs.length > 2 * CALLERS_AT_EACH_END + 1 || this.hidden > 0) this.hideMiddle();
    const notes = this.runs.map(({ call: { pc, routine }, count }): Note => {
      const where = whereIs(routine);
      return { message: count > 1 ? `${where}, ${count} times` : where, span: this.program.code[pc].span };
    });
    if (this.hidden > 0) notes.splice(CALLERS_AT_EACH_END, 0, { message: `… ${this.hidden} more calls` });
    return notes;
  }

  /** A front end may compile one piece of text several times. */
  private haveSamePlace(a: Activation, b: Activation): boolean {
    if (a.pc === b.pc) return true;
    const [first, second] = [a, b].map(({ pc }) => this.program.code[pc].span);
    return first.source === second.source && first.start === second.start && a.routine.name === b.routine.name;
  }

  private hideMiddle(): void {
    const middle = this.runs.splice(CALLERS_AT_EACH_END, this.runs.length - 2 * CALLERS_AT_EACH_END);
    for (const { count } of middle) this.hidden += count;
  }
}

/** A run-time fault, placed in the user's own code, with the words that were active. */
export function faultIn(program: Program, calls: Iterable<Activation>, explain: (span: Span) => Cause): Fault {
  const backtrace = new Backtrace(program);
  let innermost: Activation | undefined;
  for (const call of calls) {
    innermost ??= call;
    if (call.routine.kind !== "builtin") backtrace.add(call);
  }
  const { span } = program.code[(backtrace.runs[0]?.call ?? innermost)?.pc ?? 0];
  const { message, hint } = explain(span);
  const isInsideWord = backtrace.runs.some(({ call }) => call.routine.kind !== "top");
  return new Fault(message, span, { hint, notes: isInsideWord ? backtrace.notes() : [] });
}
