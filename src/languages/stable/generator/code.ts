import type { Label, RoutineAssembler } from "../../../bytecode/assembler.ts";
import { OPS, type OpName } from "../../../bytecode/table.ts";
import type { Cause } from "../../../runtime/operations.ts";
import type { Span } from "../../../source/source.ts";
import type { FlowState } from "../analysis/flow-state.ts";
import { MODE } from "../glossary.ts";
import type { ServiceName } from "../protocol.ts";
import type { TextBuilder } from "./text-builder.ts";

type Mode = keyof typeof MODE;

/** The parts of the state that may be variables. A capital letter stands for that function's binding. */
export type Part = Mode | "selected" | "returns" | "wasTracing" | "hasStarted" | Uppercase<string>;

const NEVER: Cause = { message: "{word} has come back, which it cannot do" };

/** Writes one routine's bytecode. */
export class Code {
  span: Span;
  /** No label lies after this instruction. */
  private straightFrom = 0;

  constructor(
    readonly builder: TextBuilder,
    readonly routine: RoutineAssembler,
  ) {
    this.span = routine.span;
  }

  emit(op: OpName, a = 0, b = 0): this {
    this.routine.emit(this.span, op, a, b);
    return this;
  }

  constant(value: number): this {
    this.routine.constant(this.span, value);
    return this;
  }

  place(label: Label): this {
    this.routine.place(label);
    this.straightFrom = this.routine.code.length;
    return this;
  }

  /** Takes back the last instruction, if that pushed a constant. */
  drop(): this {
    const { code } = this.routine;
    if (code.length <= this.straightFrom || code.at(-1)?.op !== OPS.const) return this.emit("drop");
    code.pop();
    return this;
  }

  fail(op: "fail" | "fail.with" | "fail-unless", cause: Cause): this {
    return this.emit(op, this.builder.assembler.cause(cause));
  }

  /** Ends the path after a call that does not come back. */
  never(): void {
    this.fail("fail", NEVER);
  }

  service(name: ServiceName, op: "service.call" | "service.stack" = "service.call"): this {
    return this.emit(op, this.builder.assembler.service(name));
  }

  /** Pops a flag, and runs one of the two. */
  choose(yes: () => void, no?: () => void): void {
    const [otherwise, end] = [this.routine.label(), this.routine.label()];
    this.emit("jump-unless", otherwise);
    yes();
    if (no) this.emit("jump", end);
    this.place(otherwise);
    no?.();
    this.place(end);
  }

  /** Tests the mode only if the state leaves it open. */
  byMode({ on, off }: FlowState, mode: Mode, yes: () => void, no?: () => void): void {
    if (on & off & MODE[mode]) this.read(mode).choose(yes, no);
    else if (on & MODE[mode]) yes();
    else no?.();
  }

  read(part: Part): this {
    this.builder.needed.add(part);
    return this.emit("variable.get", this.builder.variable(part));
  }

  /** Sets the part to what `push` gives, unless nothing ever reads it. */
  keep(part: Part, push: () => void): void {
    if (!this.builder.kept.has(part)) return;
    push();
    this.emit("variable.set", this.builder.variable(part));
  }

  /** Records that these modes are now on or off. */
  setModes(modes: number, on: number): void {
    for (const [mode, bit] of Object.entries(MODE)) {
      if (modes & bit) this.keep(mode as Mode, () => this.constant(on & bit));
    }
  }

  pushSelected({ selected }: FlowState): this {
    return selected >= 0 ? this.constant(selected) : this.read("selected");
  }
}
