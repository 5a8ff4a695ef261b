import type { Instruction, Program, Routine } from "../../bytecode/program.ts";
import { MARK } from "../../engines/dispatch/pausing.ts";
import { lineAround, type Span, textOf } from "../../source/source.ts";

/** A line of the main file or of another, or a word: each call of one that the program defines, or each use of any other. */
export type Breakpoint = { readonly line: number; readonly file?: string } | { readonly word: string };

function isSame(a: Span, b: Span): boolean {
  return a.source === b.source && a.start === b.start && a.end === b.end;
}

interface StopPoint {
  readonly pc: number;
  readonly span: Span;
  readonly line: number;
  /** Whether the step before it, in its routine, is on another line. */
  readonly opensLine: boolean;
}

/** Where each word of the user's source starts in a program's code. */
export class StopPoints {
  private readonly steps: StopPoint[] = [];
  private readonly plainMarks: Int32Array;

  constructor(private readonly program: Program) {
    const { code, routines } = program;
    this.plainMarks = new Int32Array(code.length);
    for (const routine of routines) if (routine.kind !== "builtin") this.addStepsOf(routine);
    for (const { pc } of this.steps) this.plainMarks[pc] = MARK.checkpoint | MARK.step;
    // A built-in word may fault after a call of the user's code returns, so each return needs a checkpoint to rewind to.
    const callsUser = ({ op, a }: Instruction): boolean =>
      op.flow === "call-ref" || (op.flow === "call" && routines[a].kind !== "builtin");
    for (let pc = 1; pc < code.length; pc++) if (callsUser(code[pc - 1])) this.plainMarks[pc] |= MARK.checkpoint;
  }

  /** Writes the marks for the pausing engine. */
  mark(marks: Int32Array, breakpoints: readonly Breakpoint[], mainFile: string): void {
    marks.set(this.plainMarks);
    for (const breakpoint of breakpoints) {
      const routines = this.routinesOf(breakpoint);
      for (const { start } of routines) marks[start] |= MARK.checkpoint | MARK.trap;
      if (routines.length === 0) for (const { pc } of this.stepsOf(breakpoint, mainFile)) marks[pc] |= MARK.breakpoint;
    }
  }

  /** The places that a breakpoint stands for. */
  placesOf(breakpoint: Breakpoint, mainFile: string): Span[] {
    const routines = this.routinesOf(breakpoint);
    return (routines.length > 0 ? routines : this.stepsOf(breakpoint, mainFile)).map(({ span }) => span);
  }

  private routinesOf(breakpoint: Breakpoint): Routine[] {
    if (!("word" in breakpoint)) return [];
    return this.program.routines.filter(({ kind, name }) => kind === "word" && name === breakpoint.word);
  }

  /** A line without code stands for the next one that has some. */
  private stepsOf(breakpoint: Breakpoint, mainFile: string): StopPoint[] {
    if ("word" in breakpoint) return this.steps.filter(({ span }) => textOf(span) === breakpoint.word);
    const { file = mainFile } = breakpoint;
    const isFile = (name: string): boolean => name === file || (file !== mainFile && name.endsWith(`/${file}`));
    const later = this.steps.filter(
      ({ span, line, opensLine }) => opensLine && line >= breakpoint.line && isFile(span.source.name),
    );
    const nearest = later.reduce((least, { line }) => Math.min(least, line), Number.POSITIVE_INFINITY);
    return later.filter(({ line }) => line === nearest);
  }

  /** The code that starts a routine, and has the routine's own span, is no step. */
  private addStepsOf(routine: Routine): void {
    let last: StopPoint | undefined;
    for (let pc = routine.start; pc < routine.end; pc++) {
      const { span } = this.program.code[pc];
      if (span.start === span.end || isSame(span, last?.span ?? routine.span)) continue;
      const { line } = lineAround(span.source, span.start);
      last = { pc, span, line, opensLine: last?.line !== line || last.span.source !== span.source };
      this.steps.push(last);
    }
  }
}
