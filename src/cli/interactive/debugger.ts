import { CallError } from "../../node/call-error.ts";
import { STDOUT } from "../../runtime/output.ts";
import { quote } from "../../source/diagnostic.ts";
import { printable } from "../../source/render.ts";
import { describePlace } from "../../source/source.ts";
import { didYouMean } from "../../source/suggest.ts";
import type { Call } from "../../tools/debug/snapshot.ts";
import type { Breakpoint, Snapshot, Stepper } from "../../tools/debug/stepper.ts";
import { conclude, STATUS, usesColour } from "../outcome.ts";
import { completeFrom, type Partner } from "./converse.ts";
import {
  COMMAND_NAMES,
  type CommandName,
  DEBUG_COMMANDS_HELP,
  parseBreakpoint,
  parseCommand,
  parseNumber,
} from "./debug-commands.ts";
import { callLines, listing, placeLines, stackLines, stateLines } from "./debug-views.ts";
import { CANCELLED, type Completer, type Dialogue } from "./dialogue.ts";
import { bindingLines, type Spell } from "./views.ts";

/** An empty line repeats these. */
const MOVES = ["step", "next", "finish", "continue"] as const;
type Move = (typeof MOVES)[number];

export class Debugger implements Partner {
  private stepper: Stepper;
  private snapshot: Snapshot;
  /** The call that is being looked at. */
  private frame = 0;
  private readonly breakpoints = new Map<number, { readonly breakpoint: Breakpoint; readonly description: string }>();
  private breakpointCount = 0;
  private lastMove = "";
  private hasQuit = false;
  private readonly spell: Spell = (cell, below) => this.stepper.spell(cell, below);

  constructor(
    private readonly dialogue: Dialogue,
    private readonly start: () => Stepper,
  ) {
    this.stepper = start();
    this.snapshot = this.stepper.snapshot();
  }

  readonly complete: Completer = (line) => {
    if (!/\S\s/.test(line)) return completeFrom(line, COMMAND_NAMES);
    return completeFrom(line, [...this.stepper.words(), ...this.bindings().map(({ name }) => name)]);
  };

  /** The exit status is the program's, or that of a wrong call if a command from a pipe was wrong. */
  async run(): Promise<number> {
    const { dialogue } = this;
    let commandStatus: number = STATUS.success;
    if (dialogue.isTerminal) dialogue.say("Type help for the commands. An empty line repeats the last move.");
    this.showStop();
    while (!this.hasQuit) {
      const line = await dialogue.ask("(debug) ");
      if (line === undefined) break;
      if (line !== CANCELLED) dialogue.remember(line);
      const text = line === CANCELLED ? "" : line.trim() || (dialogue.isTerminal ? this.lastMove : "");
      const status = text ? await conclude("fabris", () => this.obey(text)) : STATUS.success;
      if (!dialogue.isTerminal) commandStatus ||= status;
    }
    this.stepper.close();
    return commandStatus || (this.snapshot.fault ? STATUS.fault : (this.snapshot.exitCode ?? STATUS.success) & 0xff);
  }

  private async obey(text: string): Promise<number> {
    const [name, operand] = parseCommand(text);
    const move = MOVES.find((each) => each === name);
    this.lastMove = move ? text : "";
    if (move) await this.move(move, parseNumber(operand) ?? 1);
    else this.say(this.answer(name as Exclude<CommandName, Move>, operand));
    return STATUS.success;
  }

  private answer(name: Exclude<CommandName, Move>, operand: string): string[] {
    const { snapshot, spell } = this;
    switch (name) {
      case "break":
        return operand ? this.addBreakpoint(operand) : this.listBreakpoints();
      case "delete":
        return this.deleteBreakpoints(parseNumber(operand));
      case "list": {
        const lines = listing(this.call().span, parseNumber(operand));
        if (lines.length === 0) throw new CallError(`there is no line ${operand}`);
        return lines;
      }
      case "stack":
        return stackLines(snapshot, snapshot.calls[this.frame], spell, Number.POSITIVE_INFINITY);
      case "print":
        return this.print(operand);
      case "backtrace":
        this.call(0);
        return callLines(snapshot, spell);
      case "frame": {
        const frame = parseNumber(operand) ?? 0;
        const call = this.call(frame);
        this.frame = frame;
        return [...placeLines(call, usesColour(STDOUT)), ...stateLines(snapshot, call, spell)];
      }
      case "run":
        this.stepper.close();
        this.stepper = this.start();
        this.applyBreakpoints();
        this.showStop();
        return [];
      case "help":
        return [DEBUG_COMMANDS_HELP];
      case "quit":
        this.hasQuit = true;
        return [];
    }
  }

  private async move(move: Move, count: number): Promise<void> {
    const { stepper } = this;
    if (stepper.isOver) throw new CallError("the program cannot go on", "`run` starts it again");
    if (count === 0) return;
    let left = count;
    const isDone = await this.dialogue.drive((shouldPause) => {
      if (stepper.status === "running" && left < count) stepper.resume(shouldPause);
      for (; left > 0 && (left === count || stepper.status === "step"); left--) {
        if (left < count && shouldPause?.()) return false;
        stepper[move](shouldPause);
      }
      return stepper.status !== "running";
    });
    // An interruption may come in the middle of a word.
    if (!isDone && stepper.status === "running") stepper.step(() => true);
    this.showStop();
  }

  private showStop(): void {
    this.snapshot = this.stepper.snapshot();
    this.frame = 0;
    const { status, calls, fault, exitCode } = this.snapshot;
    if (fault) this.dialogue.report(fault);
    if (status === "ended") this.say([`The program has ended with status ${(exitCode ?? 0) & 0xff}.`]);
    else if (calls.length > 0) {
      const [place, excerpt] = placeLines(calls[0], usesColour(STDOUT));
      const reason = status === "breakpoint" ? "Breakpoint at " : fault ? "The state is that from before " : "";
      this.say([reason + place, excerpt]);
    }
    this.say(stateLines(this.snapshot, calls[0], this.spell));
  }

  private call(frame = this.frame): Call {
    const call = this.snapshot.calls[frame];
    if (call) return call;
    if (this.snapshot.calls.length === 0) throw new CallError("the program has ended", "`run` starts it again");
    throw new CallError(`there is no call ${frame}`, "`backtrace` lists the calls");
  }

  private bindings(): Snapshot["variables"] {
    return [...(this.snapshot.calls[this.frame]?.parameters ?? []), ...this.snapshot.variables];
  }

  private print(name: string): string[] {
    const all = this.bindings();
    const lines = bindingLines(name ? all.filter((each) => each.name === name) : all, this.spell);
    if (lines.length > 0 || !name) return lines.length > 0 ? lines : ["no variables"];
    const hint = didYouMean(
      name,
      all.map((each) => each.name),
    );
    throw new CallError(`no parameter or variable ${quote(name)} is set here`, hint);
  }

  private addBreakpoint(operand: string): string[] {
    const breakpoint = parseBreakpoint(operand);
    const [first, ...others] = this.stepper.placesOf(breakpoint);
    if (!first) {
      if (!("word" in breakpoint)) throw new CallError(`there is no code at or after line ${operand}`);
      throw new CallError(`the program has no word ${quote(operand)}`, didYouMean(operand, this.stepper.words()));
    }
    const more = others.length > 0 ? ` and ${others.length} more` : "";
    const description = printable(`Breakpoint ${++this.breakpointCount} at ${describePlace(first)}${more}`);
    this.breakpoints.set(this.breakpointCount, { breakpoint, description });
    this.applyBreakpoints();
    return [description];
  }

  private listBreakpoints(): string[] {
    return this.breakpoints.size > 0
      ? Array.from(this.breakpoints.values(), (each) => each.description)
      : ["no breakpoints"];
  }

  private deleteBreakpoints(number?: number): string[] {
    if (number === undefined) this.breakpoints.clear();
    else if (!this.breakpoints.delete(number))
      throw new CallError(`there is no breakpoint ${number}`, "`break` lists them");
    this.applyBreakpoints();
    return [];
  }

  private applyBreakpoints(): void {
    this.stepper.setBreakpoints(Array.from(this.breakpoints.values(), (each) => each.breakpoint));
  }

  private say(lines: readonly string[]): void {
    if (lines.length > 0) this.dialogue.say(lines.join("\n"));
  }
}
