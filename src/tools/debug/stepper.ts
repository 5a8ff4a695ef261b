// Runs a program word by word. It knows no terminal: `fabris debug` and the playground both drive it.

import { INSTRUCTION_BYTES } from "../../bytecode/frames.ts";
import { ANY_FRAME, MARK, NO_FRAME, OUTCOME, pausingEngine } from "../../engines/dispatch/pausing.ts";
import type { CompileOptions } from "../../languages/language.ts";
import { Executable } from "../../machine/executable.ts";
import type { Machine, MachineOptions } from "../../machine/machine.ts";
import { Fault } from "../../source/diagnostic.ts";
import type { Source, Span } from "../../source/source.ts";
import { Controls, Interruption, type ShouldPause } from "../live/controls.ts";
import { closeRun, type LiveLanguage, type Runtime, spell } from "../live/live-language.ts";
import { quotedString } from "../live/strings.ts";
import type { Language } from "../toolkit.ts";
import { Recording } from "./recording.ts";
import { plainSpan, type Snapshot, type Status, viewOf } from "./snapshot.ts";
import { type Breakpoint, StopPoints } from "./stop-points.ts";

export type { Breakpoint, ShouldPause, Snapshot, Status };

export interface StepperOptions extends Omit<MachineOptions, "heirOf"> {
  readonly language: Language;
  readonly compile?: CompileOptions;
}

/** More steps than one slice can take. */
const MANY_STEPS = 2 ** 31 - 1;

/** One machine's run. STABLE has a new one for each code block. */
interface Stage {
  readonly controls: Controls;
  readonly steps: StopPoints;
}

export class Stepper {
  status: Status = "running";
  private readonly live: LiveLanguage;
  private readonly executable: Executable;
  private readonly recording: Recording;
  private runtime!: Runtime;
  private stage!: Stage;
  private breakpoints: readonly Breakpoint[] = [];
  private fault?: Fault;
  private stepCount = 0;
  /** The step that a replay goes to. Breakpoints do not count until then. */
  private goal?: number;

  /** Compiles the program, and stands before its first word. Throws a `Fault` if it cannot be started. */
  constructor(
    private readonly source: Source,
    private readonly options: StepperOptions,
  ) {
    this.live = new options.language.tools.Live(options.compile ?? {}, "debug");
    this.executable = new Executable(this.live.add(source).program, { engine: pausingEngine });
    this.recording = new Recording(options.host);
    this.goTo(1);
  }

  get isOver(): boolean {
    return this.status === "fault" || this.status === "ended";
  }

  /** Runs one word, or goes into it if the program defines it. */
  step(shouldPause?: ShouldPause): Status {
    return this.runTo(ANY_FRAME, shouldPause);
  }

  /** Runs one word with all that it calls. */
  next(shouldPause?: ShouldPause): Status {
    return this.runTo(this.frame(), shouldPause);
  }

  /** Runs until the innermost call has returned. */
  finish(shouldPause?: ShouldPause): Status {
    return this.runTo(this.frame() - 1, shouldPause);
  }

  continue(shouldPause?: ShouldPause): Status {
    return this.runTo(NO_FRAME, shouldPause);
  }

  /** Goes back one word, or from a fault to the word that caused it. */
  back(shouldPause?: ShouldPause): Status {
    return this.goTo(
      this.status === "step" || this.status === "breakpoint" ? this.stepCount - 1 : this.stepCount,
      shouldPause,
    );
  }

  /** Runs the program anew up to that step, on the input that it had. Files and the clock are used again. */
  goTo(step: number, shouldPause?: ShouldPause): Status {
    if (this.stage) this.close();
    this.goal = Math.max(step, 1);
    this.stepCount = 0;
    this.fault = undefined;
    this.runtime = this.live.runtime({ ...this.options, host: this.recording.newHost() });
    this.enter(this.runtime.open(this.executable));
    this.status = "running";
    return this.resume(shouldPause);
  }

  /** Goes on with the command that was interrupted. */
  resume(shouldPause?: ShouldPause): Status {
    while (this.status === "running") {
      this.status = this.runSlice();
      if (shouldPause?.()) break;
    }
    return this.status;
  }

  /** Replaces all breakpoints. */
  setBreakpoints(breakpoints: readonly Breakpoint[]): void {
    this.breakpoints = [...breakpoints];
    this.mark();
  }

  /** Where a breakpoint would stop the program. */
  placesOf(breakpoint: Breakpoint): Span[] {
    return this.stage.steps.placesOf(breakpoint, this.source.name).map(plainSpan);
  }

  /** The names of the words that the program defines. */
  words(): string[] {
    return this.stage.controls.machine.program.routines.flatMap(({ kind, name }) => (kind === "word" ? [name] : []));
  }

  /** A cell as text, with what it stands for if that can be told. */
  spell(cell: bigint, below?: bigint): string {
    return spell(this.options.language, this.live, this.stage.controls.machine, cell, below);
  }

  /** What the cell seems to stand for, if that is not its number. */
  gloss(cell: bigint): string | undefined {
    return this.live.gloss(this.stage.controls.machine, cell);
  }

  /** The string that the cell seems to be, or to be the length of. */
  quotedString(cell: bigint, below?: bigint): string | undefined {
    return quotedString(this.options.language, this.stage.controls.machine, cell, below);
  }

  snapshot(): Snapshot {
    const { status } = this;
    const { machine } = this.stage.controls;
    const state = viewOf(this.live, machine, status === "ended" ? [] : machine.calls());
    const fault = this.fault?.diagnostic;
    const exitCode = status === "ended" ? (machine.exitCode ?? 0) : undefined;
    const { output } = this.recording;
    return { ...state, status, steps: this.stepCount, span: state.calls[0]?.span, output, fault, exitCode };
  }

  /** Gives up a program that has not ended, and closes its files. */
  close(): void {
    if (this.isOver) return;
    this.status = this.end();
  }

  private end(): Status {
    try {
      closeRun(this.runtime, this.stage.controls.machine);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      this.fault ??= error;
    }
    return this.fault ? "fault" : "ended";
  }

  /** The frame of the innermost call that is not in a built-in word. */
  private frame(): number {
    if (this.isOver) return NO_FRAME;
    for (const { routine, fp } of this.stage.controls.machine.calls()) if (routine.kind !== "builtin") return fp;
    return NO_FRAME;
  }

  private runTo(frame: number, shouldPause?: ShouldPause): Status {
    if (this.isOver) return this.status;
    this.endReplay();
    this.stage.controls.set("frame", frame);
    this.stage.controls.set("trapped", 0);
    this.status = "running";
    return this.resume(shouldPause);
  }

  private endReplay(): void {
    if (this.goal === undefined) return;
    this.goal = undefined;
    this.mark();
  }

  private enter(machine: Machine): void {
    const isSame = this.stage?.controls.machine.program === machine.program;
    this.stage = {
      controls: new Controls(machine, 0),
      steps: isSame ? this.stage.steps : new StopPoints(machine.program),
    };
    this.mark();
  }

  private mark(): void {
    const { steps, controls } = this.stage;
    steps.mark(controls.marks, this.goal === undefined ? this.breakpoints : [], this.source.name);
  }

  private runSlice(): Status {
    const { controls } = this.stage;
    const allowed = Math.min((this.goal ?? Number.POSITIVE_INFINITY) - this.stepCount, MANY_STEPS);
    controls.set("stepsLeft", allowed);
    try {
      const outcome = controls.runSlice();
      if (outcome === OUTCOME.midway) return "running";
      return outcome === OUTCOME.atStep ? this.reasonForStop() : this.goOnAfter(controls);
    } catch (error) {
      controls.rewind();
      if (error instanceof Interruption) {
        // The word that was waiting for input starts again.
        controls.set("outcome", OUTCOME.atStep);
        return "step";
      }
      if (!(error instanceof Fault)) throw error;
      this.fault = this.runtime.explain?.(error) ?? error;
      return this.end();
    } finally {
      this.stepCount += allowed - controls.get("stepsLeft");
    }
  }

  private reasonForStop(): Status {
    const { controls } = this.stage;
    const mark = controls.marks[controls.get("position") / INSTRUCTION_BYTES];
    return mark & MARK.breakpoint || controls.get("trapped") ? "breakpoint" : "step";
  }

  private goOnAfter(controls: Controls): Status {
    const next = this.runtime.follow?.(controls.machine);
    if (!next) return this.end();
    this.enter(next);
    if (controls.get("frame") !== NO_FRAME) this.stage.controls.set("frame", ANY_FRAME);
    return "running";
  }
}
