import type { Operation, Step } from "../../bytecode/definition.ts";
import { FRAME_HEADER_BYTES } from "../../bytecode/frames.ts";
import { CALLS_TOO_DEEP, STACK_OVERFLOW, STACK_UNDERFLOW } from "../../runtime/faulting.ts";
import { HelperCode } from "../../runtime/helper-code.ts";
import {
  add,
  convert,
  convertU,
  type Expr,
  gt,
  gtU,
  lt,
  ltU,
  mul,
  type Operand,
  or,
  shl,
  shrU,
  sub,
  TRUE,
  typed,
} from "../../wasm/expression.ts";
import type { Label, Signature } from "../../wasm/function-builder.ts";
import type { IntType } from "../../wasm/operators.ts";
import { rare } from "../../wasm/rare.ts";
import { CachedStack } from "./cached-stack.ts";
import { isSupplier } from "./phrases.ts";

/** The variables that carry the machine from one instruction to the next. */
interface MachineState {
  readonly sp: Expr;
  /** The top item. Its cell in memory is stale. */
  readonly tos: Expr;
  readonly fp: Expr;
}

/** One use of an instruction: constants where the program is compiled, loaded values where it is interpreted. */
export interface Occurrence {
  readonly position: Expr;
  readonly a: Expr;
  readonly b: Expr;
  /** Both operands as one cell, if they were loaded so. */
  readonly cell?: Expr;
}

/** Of a function that takes a place in the code, and then the state. */
export function carrierOf(cell: IntType): Signature {
  return { params: ["i32", "i32", cell, "i32"], results: [] };
}

export function operandsUsed({ operands }: Operation, cell: IntType): readonly ("a" | "b")[] {
  if (operands.length > 1 || (operands[0] === "cell" && cell === "i64")) return ["a", "b"];
  return operands.length > 0 ? ["a"] : [];
}

export const NOWHERE: Occurrence = { position: typed(0), a: typed(0), b: typed(0) };

/** Writes an instruction's stack traffic and checks around its body, for every engine that keeps the stack in memory. */
export class StepCode extends HelperCode implements Step {
  private held?: MachineState;
  private occurrence = NOWHERE;
  private stack!: CachedStack;
  /** Where a failed check of depth goes, by the number of items needed. That for an overflow is at 0. */
  private depthFaults: Label[] = [];
  /** The items that the stack is sure to hold, and to have room for, after the instructions just written. */
  private sureItems = 0;
  private sureRoom = 0;

  get state(): MachineState {
    this.held ??= { sp: this.local("i32"), tos: this.local(this.cell), fp: this.local("i32") };
    return this.held;
  }

  /** For a carrier: keeps the state in its parameters. Gives the one for the place. */
  adoptParameters(): Expr {
    const [place, sp, tos, fp] = this.params;
    this.held = { sp, tos, fp };
    return place;
  }

  /** The arguments of a carrier. */
  carry(place: Expr): Expr[] {
    return [place, this.state.sp, this.state.tos, this.state.fp];
  }

  /** Takes over from the registers. */
  loadState(): void {
    this.assign(this.state.sp, this.get("sp"));
    this.assign(this.state.fp, this.get("fp"));
    this.reloadTop();
  }

  saveState(): void {
    this.store(this.cell, this.state.sp, this.state.tos, this.layout.stack - this.layout.cellBytes);
    this.set("sp", this.state.sp);
    this.set("fp", this.state.fp);
  }

  /** Does all but the instruction's flow. Gives the condition of a branch, or the index of a called reference. */
  execute(op: Operation, occurrence: Occurrence): Expr {
    this.forgetDepth();
    return this.executeInLine(op, occurrence);
  }

  /** Like `execute`, without the checks of depth that the instructions since `forgetDepth` make needless. */
  executeInLine(op: Operation, occurrence: Occurrence): Expr {
    this.occurrence = occurrence;
    this.charge(1);
    this.checkDepth(op);
    if (op.waits) this.saveForRestart();
    this.stack = new CachedStack(this, this.state.sp, this.state.tos);
    return this.settle(this.perform(op));
  }

  /**
   * Does several instructions with one check for all. If that fails, it does none, and `takeSingly` must go on with the
   * first alone. So a fault of the stack or the fuel comes from the same instruction, in the same state, as it would have.
   */
  executeAll(ops: readonly Operation[], occurrenceAt: (index: number) => Occurrence, takeSingly: () => void): Expr {
    // Nothing can go wrong between these, so their fuel is taken at once.
    const prepaid = ops.findIndex((op) => !isSupplier(op)) + 1 || ops.length;
    const fuel = this.linker.metered ? this.let(sub(this.get("fuel"), prepaid)) : undefined;
    const isOutOfRange = this.isOutOfRange(ops);
    this.if(rare(fuel ? or(isOutOfRange, lt(fuel, 0)) : isOutOfRange), takeSingly);
    if (fuel) this.set("fuel", fuel);
    this.stack = new CachedStack(this, this.state.sp, this.state.tos);
    let selector: Expr | undefined;
    for (let at = 0; at < ops.length; at++) {
      this.occurrence = occurrenceAt(at);
      if (at >= prepaid) this.charge(1);
      selector = this.perform(ops[at]);
    }
    return this.settle(selector);
  }

  /**
   * For handlers that lie in one function, and have their position in `ip`. They share the code that reports a fault of
   * the stack, so each check is one branch. `writeHandlers` must not run off its end.
   */
  shareDepthFaults(ops: readonly Operation[], ip: Expr, writeHandlers: () => void): void {
    const needs = [...new Set([0, ...ops.map(({ inputs }) => inputs)])];
    for (const inputs of needs) this.depthFaults[inputs] = this.open("block");
    writeHandlers();
    this.depthFaults = [];
    this.occurrence = { ...NOWHERE, position: ip };
    for (const inputs of needs.reverse()) {
      this.close();
      this.depthFaultIf(TRUE, inputs);
    }
  }

  forgetDepth(): void {
    this.sureItems = 0;
    this.sureRoom = 0;
  }

  /** Starts the frame for the call at that position, after the caller's of that size. */
  pushFrame(position: Expr, callerBytes: Operand): void {
    const { fp } = this.state;
    this.occurrence = { ...NOWHERE, position };
    this.faultIf(gtU(add(fp, callerBytes), this.get("frameLimit")), CALLS_TOO_DEEP);
    this.assign(fp, add(fp, callerBytes));
    this.store("i32", fp, position, this.layout.frames - FRAME_HEADER_BYTES);
  }

  /** The position of the call that made this frame. It is negative if the caller is outside this engine. */
  callerPosition(): Expr {
    return this.load("i32", this.state.fp, this.layout.frames - FRAME_HEADER_BYTES);
  }

  positionOfReference(index: Expr): Expr {
    return this.load("i32", mul(index, 4), this.layout.references);
  }

  get a(): Expr {
    return this.occurrence.a;
  }

  get b(): Expr {
    return this.occurrence.b;
  }

  cellOperand(): Expr {
    if (this.cell === "i32") return this.a;
    return this.occurrence.cell ?? or(convertU("i64", this.a), shl(convert("i64", this.b), 32));
  }

  getLocal(index: Expr): Expr {
    return this.load(this.cell, add(this.state.fp, mul(index, this.layout.cellBytes)), this.layout.frames);
  }

  setLocal(index: Expr, value: Expr): void {
    this.store(this.cell, add(this.state.fp, mul(index, this.layout.cellBytes)), value, this.layout.frames);
  }

  getVariable(index: Expr): Expr {
    return this.load(this.cell, mul(index, this.layout.cellBytes), this.layout.variables);
  }

  setVariable(index: Expr, value: Expr): void {
    this.store(this.cell, mul(index, this.layout.cellBytes), value, this.layout.variables);
  }

  depth(): Expr {
    return this.let(shrU(this.stack.pointer, Math.log2(this.layout.cellBytes)));
  }

  setDepth(depth: Operand): void {
    this.assign(this.state.sp, mul(depth, this.layout.cellBytes));
  }

  protected override place(): Operand[] {
    return [this.occurrence.position, this.state.fp];
  }

  protected override prepareForFault(): void {
    this.set("position", this.occurrence.position);
    this.set("fp", this.state.fp);
  }

  /** With this in memory, the host can unwind the instruction and enter at it again. Each call out sets `position`. */
  private saveForRestart(): void {
    this.saveState();
    this.set("inputMark", this.get("inputCursor"));
    this.set("pushbackMark", this.get("pushback"));
  }

  /** Runs the body on the cached stack. Gives the selector, if there is one. */
  private perform(op: Operation): Expr | undefined {
    const inputs = this.stack.take(op.inputs);
    if (op.stack) this.stack.spill();
    if (op.stack === "writes" || op.stack === "reshapes") {
      const { sp, tos } = this.state;
      this.assign(sp, this.stack.pointer);
      this.stack = new CachedStack(this, sp, tos);
      op.run(this, inputs);
      this.forgetDepth();
      this.reloadTop();
      return undefined;
    }
    const results = op.run(this, inputs);
    for (let at = 0; at < op.outputs; at++) this.stack.give(results[at]);
    return results[op.outputs];
  }

  private settle(selector?: Expr): Expr {
    const kept = selector ? this.let(selector) : NOWHERE.a;
    this.stack.settle();
    return kept;
  }

  /** Whether one of the instructions would find too few items, or too little room. */
  private isOutOfRange(ops: readonly Operation[]): Expr {
    const { cellBytes, stackLimit } = this.layout;
    let [depth, lowest, highest] = [0, 0, 0];
    for (const { inputs, outputs } of ops) {
      lowest = Math.min(lowest, depth - inputs);
      depth += outputs - inputs;
      highest = Math.max(highest, depth);
    }
    const leeway = stackLimit - (highest - lowest) * cellBytes;
    return leeway < 0 ? TRUE : gtU(add(this.state.sp, lowest * cellBytes), leeway);
  }

  /** With no inputs, the fault is an overflow. */
  private depthFaultIf(condition: Expr, inputs: number): void {
    const shared = this.depthFaults[inputs];
    if (shared) this.branchIf(rare(condition), shared);
    else if (inputs === 0) this.faultIf(condition, STACK_OVERFLOW);
    else this.faultIf(condition, STACK_UNDERFLOW, inputs, shrU(this.state.sp, Math.log2(this.layout.cellBytes)));
  }

  private checkDepth({ inputs, outputs }: Operation): void {
    const { sp } = this.state;
    const { cellBytes, stackLimit } = this.layout;
    const growth = outputs - inputs;
    if (inputs > this.sureItems) this.depthFaultIf(ltU(sp, inputs * cellBytes), inputs);
    if (growth > this.sureRoom) this.depthFaultIf(gt(sp, stackLimit - growth * cellBytes), 0);
    this.sureItems = Math.max(this.sureItems, inputs) + growth;
    this.sureRoom = Math.max(this.sureRoom - growth, 0);
  }

  private reloadTop(): void {
    this.load(this.cell, this.state.sp, this.layout.stack - this.layout.cellBytes, this.state.tos);
  }
}
