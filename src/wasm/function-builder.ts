import { pace } from "../source/deadline.ts";
import type { ByteWriter } from "./byte-writer.ts";
import { encodeExpression } from "./encode-expression.ts";
import { type Operand, typed } from "./expression.ts";
import { type Expr, isConstant, local } from "./node.ts";
import { type Access, LOAD_OPCODES, STORE_OPCODES, TYPE_CODES, typeOfAccess, type ValueType } from "./operators.ts";
import { isRare } from "./rare.ts";
import { scratchWriter } from "./scratch.ts";

export interface Signature {
  readonly params: readonly ValueType[];
  readonly results: readonly ValueType[];
}

export interface FunctionHandle extends Signature {
  readonly index: number;
}

/** A function chosen at run time, by its slot in one of the module's tables. */
export interface TableSlot extends Signature {
  readonly table: number;
  readonly typeIndex: number;
  readonly slot: Expr;
}

export type Callee = FunctionHandle | TableSlot;

/** A branch target: the end of a block, or the start of a loop. */
export interface Label {
  readonly level: number;
}

export interface Body {
  readonly bytes: Uint8Array;
  /** The offsets of the branches that are seldom taken. */
  readonly rareBranches: readonly number[];
}

const NO_RESULT = 0x40;

/** Writes one function's body, statement by statement. */
export class FunctionBuilder {
  readonly params: readonly Expr[];
  private readonly out = scratchWriter();
  private readonly localTypes: ValueType[] = [];
  private readonly taken: Expr[] = [];
  private readonly spare: Record<ValueType, Expr[]> = { i32: [], i64: [], f32: [], f64: [], v128: [] };
  private readonly rareBranches: number[] = [];
  private level = 0;
  /** How many blocks, conditionals and calls it has so far. */
  transferCount = 0;

  constructor(readonly handle: FunctionHandle) {
    this.params = handle.params.map((type, index) => local(type, index));
  }

  get localCount(): number {
    return this.params.length + this.localTypes.length;
  }

  get byteCount(): number {
    return this.out.length;
  }

  /** A variable, with no particular value yet. */
  local(type: ValueType): Expr {
    const variable = this.spare[type].pop() ?? local(type, this.params.length + this.localTypes.push(type) - 1);
    this.taken.push(variable);
    return variable;
  }

  /** Variables made inside `body` are used again after it. */
  scope(body: () => void): void {
    const before = this.taken.length;
    body();
    for (const variable of this.taken.splice(before)) this.spare[variable.type].push(variable);
  }

  /** A new variable that starts with this value. */
  variable(value: Operand): Expr {
    const variable = this.local(typed(value).type);
    this.assign(variable, value);
    return variable;
  }

  /** Computes the value here and now, once. */
  let(value: Expr): Expr {
    return isConstant(value) ? value : this.variable(value);
  }

  assign(variable: Expr, value: Operand): void {
    if (variable !== value) this.push(value, variable.type).pop(variable);
  }

  /** Assigns all at once, so that the values may mention the variables. */
  assignAll(variables: readonly Expr[], values: readonly Expr[]): void {
    const changed = variables.filter((variable, at) => variable !== values[at] && this.push(values[at]));
    for (const variable of changed.reverse()) this.pop(variable);
  }

  load(access: Access, address: Operand, offset = 0, into = this.local(typeOfAccess(access))): Expr {
    this.push(address).out.opcode(LOAD_OPCODES[access]).byte(0).unsigned(offset);
    return this.pop(into);
  }

  store(access: Access, address: Operand, value: Operand, offset = 0): void {
    this.push(address).push(value, typeOfAccess(access)).out.opcode(STORE_OPCODES[access]).byte(0).unsigned(offset);
  }

  copyMemory(to: Operand, from: Operand, count: Operand): void {
    this.push(to).push(from).push(count).out.bytes([0xfc, 10, 0, 0]);
  }

  fillMemory(to: Operand, byte: Operand, count: Operand): void {
    this.push(to).push(byte).push(count).out.bytes([0xfc, 11, 0]);
  }

  /** Copies the start of one of the module's data segments to memory. */
  loadData(segment: number, to: Operand, count: Operand): void {
    this.push(to).push(0).push(count).out.bytes([0xfc, 8]).unsigned(segment).byte(0);
  }

  memoryPages(): Expr {
    this.out.bytes([0x3f, 0]);
    return this.pop(this.local("i32"));
  }

  /** Gives -1 if the pages are not to be had. */
  growMemory(pages: Operand): Expr {
    this.push(pages).out.bytes([0x40, 0]);
    return this.pop(this.local("i32"));
  }

  /** Starts a block or loop that `close` ends, for nesting that follows data rather than code. */
  open(kind: "block" | "loop"): Label {
    this.out.byte(kind === "block" ? 0x02 : 0x03).byte(NO_RESULT);
    this.transferCount++;
    return { level: ++this.level };
  }

  openIf(condition: Expr): void {
    this.pushCondition(condition).byte(0x04).byte(NO_RESULT);
    this.transferCount++;
    this.level++;
  }

  close(): void {
    this.out.byte(0x0b);
    this.level--;
  }

  block(body: (end: Label) => void): void {
    body(this.open("block"));
    this.close();
  }

  /** Repeats until the body branches to `end`, or returns. */
  loop(body: (end: Label, again: Label) => void): void {
    this.block((end) => {
      const again = this.open("loop");
      body(end, again);
      this.branch(again);
      this.close();
    });
  }

  /** The condition is evaluated anew for each round. */
  while(condition: Expr, body: (end: Label) => void): void {
    this.loop((end) => {
      this.if(
        condition,
        () => body(end),
        () => this.branch(end),
      );
    });
  }

  if(condition: Expr, yes: () => void, no?: () => void): void {
    if (isConstant(condition)) {
      (condition.value ? yes : no)?.();
      return;
    }
    this.openIf(condition);
    yes();
    if (no) {
      this.out.byte(0x05);
      no();
    }
    this.close();
  }

  branch(target: Label): void {
    this.out.byte(0x0c).unsigned(this.level - target.level);
  }

  branchIf(condition: Expr, target: Label): void {
    this.pushCondition(condition)
      .byte(0x0d)
      .unsigned(this.level - target.level);
  }

  /** An index past the end takes the last target. */
  branchTable(index: Expr, targets: readonly Label[]): void {
    this.push(index)
      .out.byte(0x0e)
      .unsigned(targets.length - 1);
    for (const target of targets) this.out.unsigned(this.level - target.level);
  }

  /** Runs the case with that index. A case must end by branching or returning. */
  switch(index: Expr, cases: readonly (() => void)[]): void {
    this.branchTable(index, cases.map(() => this.open("block")).reverse());
    for (const body of cases) {
      this.close();
      this.scope(body);
    }
  }

  invoke(callee: Callee, args: readonly Operand[], into = callee.results.map((type) => this.local(type))): Expr[] {
    this.transfer(callee, args, 0x10);
    for (let at = into.length - 1; at >= 0; at--) this.pop(into[at]);
    return into;
  }

  tailCall(callee: Callee, args: readonly Operand[]): void {
    this.transfer(callee, args, 0x12);
  }

  return(...values: Operand[]): void {
    for (const [at, value] of values.entries()) this.push(value, this.handle.results[at]);
    this.out.byte(0x0f);
  }

  unreachable(): void {
    this.out.byte(0x00);
  }

  encode(): Body {
    const body = scratchWriter();
    body.list(this.localTypes, (type) => body.byte(1).byte(TYPE_CODES[type]));
    const rareBranches = this.rareBranches.map((offset) => body.length + offset);
    body.bytes(this.out.view());
    // Results come only from `return`, so a function that has some never runs off its end.
    if (this.handle.results.length > 0) body.byte(0x00);
    return { bytes: body.byte(0x0b).view(), rareBranches };
  }

  private transfer(callee: Callee, args: readonly Operand[], directOpcode: number): void {
    this.transferCount++;
    for (const [at, arg] of args.entries()) this.push(arg, callee.params[at]);
    if ("index" in callee) this.out.byte(directOpcode).unsigned(callee.index);
    else
      this.push(callee.slot)
        .out.byte(directOpcode + 1)
        .unsigned(callee.typeIndex)
        .unsigned(callee.table);
  }

  private pushCondition(condition: Expr): ByteWriter {
    this.push(condition);
    if (isRare(condition)) this.rareBranches.push(this.out.length);
    return this.out;
  }

  private push(value: Operand, type?: ValueType): this {
    pace();
    encodeExpression(this.out, typed(value, type));
    return this;
  }

  private pop(variable: Expr): Expr {
    this.out.byte(0x21).unsigned(variable.index);
    return variable;
  }
}
