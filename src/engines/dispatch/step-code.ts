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
  ltU,
  mul,
  type Operand,
  or,
  shl,
  shrU,
  sub,
  typed,
} from "../../wasm/expression.ts";
import type { Signature } from "../../wasm/function-builder.ts";
import type { IntType } from "../../wasm/operators.ts";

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
}

/** Of a function that takes a place in the code, and then the state. */
export function carrierOf(cell: IntType): Signature {
  return { params: ["i32", "i32", cell, "i32"], results: [] };
}

export function operandsUsed({ operands }: Operation, cell: IntType): readonly ("a" | "b")[] {
  if (operands.length > 1 || (operands[0] === "cell" && cell === "i64")) return ["a", "b"];
  return operands.length > 0 ? ["a"] : [];
}

const NOWHERE: Occurrence = { position: typed(0), a: typed(0), b: typed(0) };

/** Writes an instruction's stack traffic and checks around its body, for every engine that keeps the stack in memory. */
export class StepCode extends HelperCode implements Step {
  private held?: MachineState;
  private occurrence = NOWHERE;
  /** Bytes of the inputs that `sp` still counts. */
  private inputBytes = 0;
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
    this.storeItem(-1, this.state.tos);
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
    const { sp, tos } = this.state;
    const { cellBytes } = this.layout;
    this.occurrence = occurrence;
    this.inputBytes = op.inputs * cellBytes;
    this.charge(1);
    this.checkDepth(op);
    if (op.waits) this.saveForRestart();
    const inputs = Array.from({ length: op.inputs }, (_, at) =>
      at === op.inputs - 1 ? this.let(tos) : this.loadItem(at - op.inputs),
    );
    if (op.inputs === 0 && (op.outputs > 0 || op.stack)) this.storeItem(-1, tos);
    if (op.stack === "writes" || op.stack === "reshapes") {
      this.assign(sp, sub(sp, this.inputBytes));
      this.inputBytes = 0;
      op.run(this, inputs);
      this.forgetDepth();
      this.reloadTop();
      return typed(0);
    }
    const results = op.run(this, inputs);
    const selector = results.length > op.outputs ? this.let(results[op.outputs]) : typed(0);
    for (let at = 0; at < op.outputs - 1; at++) {
      if (results[at] !== inputs[at] || at === op.inputs - 1) this.storeItem(at - op.inputs, results[at]);
    }
    if (op.outputs > 0) this.assign(tos, results[op.outputs - 1]);
    this.assign(sp, add(sp, (op.outputs - op.inputs) * cellBytes));
    if (op.outputs === 0 && op.inputs > 0) this.reloadTop();
    return selector;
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
    return this.cell === "i32" ? this.a : or(convertU("i64", this.a), shl(convert("i64", this.b), 32));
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
    return this.let(shrU(sub(this.state.sp, this.inputBytes), Math.log2(this.layout.cellBytes)));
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

  private checkDepth({ inputs, outputs }: Operation): void {
    const { sp } = this.state;
    const { cellBytes, stackLimit } = this.layout;
    const growth = outputs - inputs;
    if (inputs > this.sureItems) {
      this.faultIf(ltU(sp, inputs * cellBytes), STACK_UNDERFLOW, inputs, shrU(sp, Math.log2(cellBytes)));
    }
    if (growth > this.sureRoom) this.faultIf(gt(sp, stackLimit - growth * cellBytes), STACK_OVERFLOW);
    this.sureItems = Math.max(this.sureItems, inputs) + growth;
    this.sureRoom = Math.max(this.sureRoom - growth, 0);
  }

  private reloadTop(): void {
    this.assign(this.state.tos, this.loadItem(-1));
  }

  /** Slot -1 is the top item's. */
  private loadItem(slot: number): Expr {
    return this.load(this.cell, this.state.sp, this.layout.stack + slot * this.layout.cellBytes);
  }

  private storeItem(slot: number, value: Expr): void {
    this.store(this.cell, this.state.sp, value, this.layout.stack + slot * this.layout.cellBytes);
  }
}
