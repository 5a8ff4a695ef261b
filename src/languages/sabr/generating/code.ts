import type { Assembler, Label, RoutineAssembler } from "../../../bytecode/assembler.ts";
import type { OpName } from "../../../bytecode/table.ts";
import type { Cause } from "../../../runtime/operations.ts";
import type { Span } from "../../../source/source.ts";
import { serviceName } from "../services/naming.ts";
import type { MicroOp } from "../words/word.ts";

/** A cell that no address reaches: a local of the routine, or a variable of the program. */
export interface Slot {
  readonly kind: "local" | "variable";
  readonly index: number;
}

/** The variables that hold an arena's top and its end. */
export type Arena = readonly [top: Slot, end: Slot];

/** Instructions of one routine, from `start` to just before `end`. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
}

/** Writes one routine. Each instruction gets the span that is current. */
export class Code {
  span: Span;
  private readonly spare: Slot[] = [];

  constructor(
    readonly assembler: Assembler,
    readonly routine: RoutineAssembler,
  ) {
    this.span = routine.span;
  }

  op(op: OpName, a = 0, b = 0): this {
    this.routine.emit(this.span, op, a, b);
    return this;
  }

  run(...steps: readonly MicroOp[]): this {
    for (const step of steps) {
      if (typeof step === "string") this.op(step);
      else this.routine.constant(this.span, step);
    }
    return this;
  }

  get({ kind, index }: Slot): this {
    return this.op(kind === "local" ? "local.get" : "variable.get", index);
  }

  set({ kind, index }: Slot): this {
    return this.op(kind === "local" ? "local.set" : "variable.set", index);
  }

  local(name = ""): Slot {
    return { kind: "local", index: this.routine.local(name) };
  }

  /** A local for the length of one block. Using them again keeps frames small. */
  borrow(): Slot {
    return this.spare.pop() ?? this.local();
  }

  giveBack(slots: readonly Slot[]): void {
    this.spare.push(...slots);
  }

  label(): Label {
    return this.routine.label();
  }

  place(label?: Label): Label {
    return this.routine.place(label);
  }

  /** Tells where the code lies that `write` adds. */
  stretch(write: () => void): Stretch {
    const start = this.routine.code.length;
    write();
    return { start, end: this.routine.code.length };
  }

  /** Takes a flag. */
  branch(yes: () => void, no?: () => void): this {
    const otherwise = this.label();
    const end = no ? this.label() : otherwise;
    this.op("jump-unless", otherwise);
    yes();
    if (no) {
      this.op("jump", end).place(otherwise);
      no();
    }
    this.place(end);
    return this;
  }

  /** `test` leaves a flag. */
  repeat(test: () => void, body: () => void): this {
    const start = this.place();
    test();
    return this.branch(() => {
      body();
      this.op("jump", start);
    });
  }

  fail(cause: Cause, op: "fail" | "fail-unless" | "fail.with" = "fail"): this {
    return this.op(op, this.assembler.cause(cause));
  }

  /** ( size -- address ) */
  allot([top, end]: Arena): this {
    const [near, done] = [this.label(), this.label()];
    this.get(top).get(end).op("jump-if-room", near).op("arena.take", top.index, end.index).op("jump", done).place(near);
    this.op("arena.take.near", top.index).place(done);
    return this;
  }

  /** Adds to the address on top. */
  offset(bytes: number): this {
    return bytes === 0 ? this : this.run(bytes, "add");
  }

  service(word: string, inputs: number, outputs: number): this {
    this.routine.callService(this.span, this.assembler.service(serviceName(word)), inputs, outputs);
    return this;
  }
}
