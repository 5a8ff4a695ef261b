// The first tier: the `switch` engine, made to count what runs, to report now and then where it is, and to enter
// compiled code at the instructions that have been patched.
import type { Operation } from "../../../bytecode/definition.ts";
import { INSTRUCTION_BYTES } from "../../../bytecode/frames.ts";
import { OPS } from "../../../bytecode/table.ts";
import { IMPORTS } from "../../../runtime/imports.ts";
import type { Linker } from "../../../runtime/linker.ts";
import {
  add,
  and,
  convert,
  type Expr,
  eq,
  geU,
  ltU,
  or,
  select,
  shl,
  shrU,
  sub,
  typed,
} from "../../../wasm/expression.ts";
import type { FunctionHandle, Label, TableSlot } from "../../../wasm/function-builder.ts";
import { byOpcode, type Sequence } from "../../dispatch/combining.ts";
import { writeHandler } from "../../dispatch/handler.ts";
import { FIELDS, loadField } from "../../dispatch/image.ts";
import { StepCode } from "../../dispatch/step-code.ts";
import { ENTER } from "../../engine.ts";
import { INTERPRET, RETURNED } from "../emit/entry.ts";
import { COUNTERS, type Counter } from "../profile/counters.ts";

/** A patched opcode has its own bits below these, and above them 1 more than its region's slot in the table. */
const OPCODE_BITS = 12;
const OPCODE_MASK = 2 ** OPCODE_BITS - 1;

export function patchedOpcode(opcode: number, slot: number): number {
  return (opcode & OPCODE_MASK) | ((slot + 1) << OPCODE_BITS);
}

/** Going into compiled code and coming back takes about as long as this many instructions. */
const ENTRY_COST = 16;

export interface InterpreterParts {
  readonly linker: Linker;
  /** By opcode. */
  readonly ops: readonly Operation[];
  /** The same, followed by the combined instructions if there are any. */
  readonly sequences?: readonly Sequence[];
  /** Picks a region's entry. */
  readonly regions: (slot: Expr) => TableSlot;
  /** Interpreted instructions from one sample to the next. */
  readonly samplePeriod: number;
}

function count(code: StepCode, position: Expr, counter: Counter, amount: Expr = typed(1)): void {
  const offset = code.layout.profile + COUNTERS[counter];
  code.store("i32", position, add(code.load("i32", position, offset), amount), offset);
}

/** A call of compiled code is not counted, since the rest of its routine is not. */
function countCall(code: StepCode, position: Expr): void {
  count(code, position, "calls", ltU(loadField(code, position, "opcode"), OPCODE_MASK + 1));
}

function noteCallee(code: StepCode, position: Expr, reference: Expr): void {
  const offset = code.layout.profile + COUNTERS.taken;
  const bit = shl(typed(1, "i64"), convert("i64", reference));
  code.store("i64", position, or(code.load("i64", position, offset), bit), offset);
}

class ProfilingLoop {
  readonly code: StepCode;
  private readonly ip: Expr;
  private readonly opcode: Expr;
  /** Where the straight run of instructions began. Their number is counted when it ends. */
  private readonly runStart: Expr;
  private again!: Label;
  private sample!: Label;

  constructor(private readonly parts: InterpreterParts) {
    const code = new StepCode(parts.linker, parts.linker.module.declare(ENTER));
    this.code = code;
    [this.ip] = code.params;
    code.loadState();
    this.opcode = code.variable(loadField(code, this.ip, "opcode"));
    this.runStart = code.variable(this.ip);
  }

  write(): void {
    const { code, ip } = this;
    code.loop((sample, again) => {
      this.sample = sample;
      this.again = again;
      const { ops, sequences = byOpcode(ops) } = this.parts;
      const handlers = sequences.map((sequence) => () => this.writeHandler(sequence));
      code.shareDepthFaults(ops, ip, () => code.switch(this.opcode, [...handlers, () => this.writeEntry()]));
    });
    code.saveState();
    code.set("position", ip);
    code.set("interpreted", 0);
    code.call(IMPORTS.sample);
    // The host never swaps a running function for better code, so this one starts anew.
    code.tailCall(code.handle, [ip]);
  }

  private writeHandler(sequence: Sequence): void {
    const { code, ip } = this;
    const op = sequence[sequence.length - 1];
    let from = ip;
    writeHandler(code, sequence, ip, {
      next: () => {
        code.load("i32", ip, code.layout.code + FIELDS.opcode, this.opcode);
        code.branch(this.again);
      },
      single: (first) => {
        code.assign(this.opcode, this.parts.ops.indexOf(first));
        code.branch(this.again);
      },
      onFlow: () => {
        from = code.let(ip);
      },
      leave: () => {
        this.countRun(from);
        code.return();
      },
      onSkip: () => count(code, from, "skipped"),
      onJump: (selector) => {
        if (op.isIndirect) noteCallee(code, from, selector);
        if (op.isCall) countCall(code, ip);
        else count(code, from, "taken");
        const limit = this.parts.samplePeriod * INSTRUCTION_BYTES;
        code.branchIf(geU(this.countRun(from), limit), this.sample);
      },
      onReturn: () => code.branchIf(geU(this.countRun(from), this.parts.samplePeriod * INSTRUCTION_BYTES), this.sample),
    });
  }

  /** Gives the bytes of code that have been interpreted since the last sample. */
  private countRun(last: Expr, extra = 1): Expr {
    const { code, runStart } = this;
    const total = code.let(add(code.get("interpreted"), add(sub(last, runStart), extra * INSTRUCTION_BYTES)));
    code.set("interpreted", total);
    code.assign(runStart, this.ip);
    return total;
  }

  private writeEntry(): void {
    const { code, ip, opcode } = this;
    this.countRun(ip, ENTRY_COST);
    code.saveState();
    const [next] = code.invoke(this.parts.regions(sub(shrU(opcode, OPCODE_BITS), 1)), [ip]);
    code.loadState();
    code.if(eq(next, RETURNED), () => this.writeHandler([OPS.return]));
    code.assign(ip, and(next, ~INTERPRET));
    code.assign(this.runStart, ip);
    count(code, ip, "exits");
    code.assign(opcode, and(loadField(code, ip, "opcode"), select(and(next, INTERPRET), OPCODE_MASK, -1)));
    code.branch(this.again);
  }
}

/** Gives the host's way in. */
export function writeInterpreter(parts: InterpreterParts): FunctionHandle {
  const { module } = parts.linker;
  const loop = new ProfilingLoop(parts);
  loop.write();
  module.define(loop.code);
  const enter = new StepCode(parts.linker, module.declare(ENTER));
  countCall(enter, enter.params[0]);
  enter.tailCall(loop.code.handle, enter.params);
  module.define(enter);
  return enter.handle;
}
