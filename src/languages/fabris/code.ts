import type { Assembler, Label, RoutineAssembler } from "../../bytecode/assembler.ts";
import { OPS, type OpName } from "../../bytecode/table.ts";
import type { Cause } from "../../runtime/operations.ts";
import type { Span } from "../../source/source.ts";

/** Pairs of instructions that fuse into one, with the faults of the first. The outer key is the pair's second. */
const FUSED: Readonly<Record<"nip" | "jump-unless", Readonly<Partial<Record<string, OpName>>>>> = {
  nip: { "eq.keep": "eq", "lt.keep": "lt", "le.keep": "le", "gt.keep": "gt", "ge.keep": "ge", zero: "not" },
  "jump-unless": { not: "jump-if" },
};

/** Writes one routine's instructions, all at the span of the item that is being compiled. */
export class Code {
  span: Span;
  private readonly temporaries = new Map<string, number>();
  private lastLabelAt = 0;

  constructor(
    readonly assembler: Assembler,
    readonly routine: RoutineAssembler,
  ) {
    this.span = routine.span;
  }

  op(name: OpName, a = 0, b = 0): this {
    const { code } = this.routine;
    const last = code.length > this.lastLabelAt ? code[code.length - 1] : undefined;
    const fused = last && (name === "nip" || name === "jump-unless") ? FUSED[name][last.op.name] : undefined;
    if (last && fused) code[code.length - 1] = { op: OPS[fused], a, b, span: last.span };
    else this.routine.emit(this.span, name, a, b);
    return this;
  }

  constant(value: number): this {
    this.routine.constant(this.span, value);
    return this;
  }

  get(local: number): this {
    return this.op("local.get", local);
  }

  set(local: number): this {
    return this.op("local.set", local);
  }

  /** Faults unless the stack holds that many items, so that the message has the whole count. */
  need(count: number): this {
    return count > 0 ? this.constant(count).op("need") : this;
  }

  /** Pops into locals, the last from the top. */
  setAll(locals: readonly number[]): this {
    if (locals.length > 1) this.need(locals.length);
    for (let at = locals.length - 1; at >= 0; at--) this.set(locals[at]);
    return this;
  }

  /** The cause's details, at most two, are the top items. */
  fail(cause: Cause, details = 0): this {
    if (details === 1) this.constant(0);
    return this.op(details === 0 ? "fail" : "fail.with", this.assembler.cause(cause));
  }

  failUnless(cause: Cause): this {
    return this.op("fail-unless", this.assembler.cause(cause));
  }

  /** Pushes the address and length of a new copy of the bytes, which has a zero after it. */
  string(bytes: Uint8Array): this {
    const terminated = new Uint8Array(bytes.length + 1);
    terminated.set(bytes);
    return this.constant(this.assembler.data(terminated)).constant(bytes.length);
  }

  print(text: string): this {
    return this.string(new TextEncoder().encode(text)).op("print");
  }

  label(): Label {
    return this.routine.label();
  }

  place(label: Label = this.label()): Label {
    this.separate();
    return this.routine.place(label);
  }

  /** Keeps the next instruction from being fused with the last. */
  separate(): void {
    this.lastLabelAt = this.routine.code.length;
  }

  /** A local without a name in the source. All who ask for the same purpose share it. */
  temporary(purpose: string): number {
    const local = this.temporaries.get(purpose) ?? this.routine.local();
    this.temporaries.set(purpose, local);
    return local;
  }

  /** Runs the body for each value of the local, from one less than it is now down to 0. */
  countDown(local: number, body: (next: Label) => void): this {
    const test = this.label();
    const start = this.op("jump", test).place();
    body(test);
    this.place(test);
    return this.op("count-down", start, local);
  }
}
