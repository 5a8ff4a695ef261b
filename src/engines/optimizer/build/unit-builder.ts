import type { Block, Frame, Unit } from "../../../analysis/graph.ts";
import { ALL_VARIABLES, placeOfVariable } from "../../../analysis/mod-ref.ts";
import type { Outline } from "../../../analysis/outline.ts";
import { NONE_WRITTEN, type State } from "../../../analysis/state.ts";
import type { Shuffle, Step } from "../../../bytecode/definition.ts";
import { positionOfSite, type Site } from "../../../bytecode/frames.ts";
import { cellOf, type Instruction } from "../../../bytecode/program.ts";
import type { Register } from "../../../runtime/layout.ts";
import { add, type Expr, mul, type Operand, shrU, typed } from "../../../wasm/expression.ts";
import { constant, isConstant } from "../../../wasm/node.ts";
import type { Compilation } from "../compilation.ts";
import { spOf } from "../emit/convention.ts";
import { type FaultSite, Value } from "../ir/ir.ts";
import type { OpenBlock, SsaVariable } from "./definitions.ts";
import { SsaBuilder } from "./ssa-builder.ts";

/** No call changes a frame's locals. */
const NEVER_CLOBBERED = 0n;

const CARRIED_ITEMS = 2;

function variableIn(known: Map<number, SsaVariable>, key: number, make: () => SsaVariable): SsaVariable {
  const variable = known.get(key) ?? make();
  known.set(key, variable);
  return variable;
}

export function borrowsFrame({ entrance }: Unit): boolean {
  return entrance === "loop" || entrance === "resume";
}

function localsSetIn(outline: Outline, header: number): Set<number> {
  const locals = new Set<number>();
  for (const { op, a, b } of outline.program.code.slice(header, outline.loopEnd(header))) {
    if (op.operands[0] === "local" && op.loads !== "local") locals.add(a);
    if (op.operands[1] === "local") locals.add(b);
  }
  return locals;
}

/** Gives instructions their stack slots, locals and variables as SSA values. */
export class UnitBuilder extends SsaBuilder implements Step {
  readonly nativeBytes = new Value("i32");
  /** Carries the stack pointer along the edges into an anchor. */
  readonly anchorSp: SsaVariable = { type: "i32", origin: () => undefined };
  /** The stack pointer at the anchor, and the slots counted from there. */
  sp = spOf(this.context, this.layout);
  height = 0;
  /** These may differ from memory. */
  lowestWritten = NONE_WRITTEN;
  frame: Frame;
  pc: number;
  private site?: Site;
  /** Carry the top items along the edges into an anchor, so that they need not be loaded again. */
  private readonly carriers = Array.from(
    { length: CARRIED_ITEMS },
    (): SsaVariable => ({ type: this.cell, origin: () => undefined }),
  );
  private readonly slots = new Map<number, SsaVariable>();
  private readonly locals = new Map<number, SsaVariable>();
  private readonly variables = new Map<number, SsaVariable>();
  /** The pieces of a long routine share this many locals, so each assignment also goes to memory. */
  private readonly localsInMemory: number;
  /** This many have their first values in the interpreter's frame. */
  private readonly borrowedLocals: number;
  /** For a loop: the locals that it may set. */
  private readonly assigned?: ReadonlySet<number>;

  constructor(
    readonly compilation: Compilation,
    readonly unit: Unit,
  ) {
    super(compilation.plan.linker, compilation.plan.budget, compilation.plan.facts.outline.program.causes);
    this.frame = unit.root;
    this.pc = unit.start;
    const isPiece = unit.entrance !== "loop" && compilation.plan.facts.pieces.isSplit(unit.start);
    this.localsInMemory = isPiece ? unit.routine.locals.length : 0;
    this.borrowedLocals = borrowsFrame(unit) ? unit.routine.locals.length : 0;
    this.assigned = unit.entrance === "loop" ? localsSetIn(compilation.plan.facts.outline, unit.start) : undefined;
  }

  /** Starts on a block, with the constants that are known there. */
  enter({ frame, start }: Block, { height, lowestWritten, items, locals }: State, sp: Expr): void {
    this.frame = frame;
    this.pc = start;
    this.sp = sp;
    this.height = height;
    // With a fixed effect, even the items that are left as they came are parameters, and not in memory.
    this.lowestWritten = this.unit.effect === "dynamic" ? lowestWritten : -this.unit.effect.inputs;
    for (const [slot, value] of items) if (isConstant(value)) this.write(this.slot(slot), value);
    for (const [index, value] of locals) if (isConstant(value)) this.write(this.local(index), value);
  }

  get instruction(): Instruction {
    return this.compilation.plan.facts.outline.program.code[this.pc];
  }

  /** The stack pointer as the interpreters would have it here. */
  get currentSp(): Expr {
    return add(this.sp, this.height * this.layout.cellBytes);
  }

  peek(count: number): Expr[] {
    const values: Expr[] = [];
    for (let slot = this.height - count; slot < this.height; slot++) values.push(this.read(this.slot(slot)));
    return values;
  }

  pop(count: number): Expr[] {
    const values = this.peek(count);
    this.height -= count;
    return values;
  }

  push(value: Expr): void {
    this.lowestWritten = Math.min(this.lowestWritten, this.height);
    this.write(this.slot(this.height++), value);
  }

  /** Items that stay in their places are neither read nor written. */
  shuffle({ inputs, outputs }: Shuffle): void {
    const first = this.height - inputs;
    const values = outputs.map((from, at) => (from === at ? undefined : this.read(this.slot(first + from))));
    this.height = first;
    for (const value of values) {
      if (value) this.push(value);
      else this.height++;
    }
  }

  /** Brings the stack in memory up to date. */
  spill(): void {
    for (let slot = this.lowestWritten; slot < this.height; slot++) {
      this.store(this.cell, this.sp, this.read(this.slot(slot)), this.offsetOfSlot(slot));
    }
  }

  /** For all the code that follows, rather than for one path out. */
  spillForGood(): void {
    this.spill();
    this.lowestWritten = NONE_WRITTEN;
  }

  /** The stack has been changed in memory, so slots are loaded anew. */
  forgetSlots(): void {
    this.startBlock().stackInMemory = { sp: this.sp };
    this.startBlock();
  }

  leaveForAnchor(): void {
    this.spill();
    this.write(this.anchorSp, this.currentSp);
    for (const [at, carrier] of this.carriers.entries()) {
      const slot = this.height - 1 - at;
      this.write(
        carrier,
        slot >= this.lowestWritten
          ? this.read(this.slot(slot))
          : this.load(this.cell, this.sp, this.offsetOfSlot(slot)),
      );
    }
  }

  /** Gives the stack pointer there. */
  arriveAtAnchor(): Expr {
    const sp = this.read(this.anchorSp);
    this.block.stackInMemory = { sp, isAnchor: true };
    this.startBlock();
    return sp;
  }

  /** Goes on from a stack that is all in memory. An anchor must follow before any slot is read. */
  restartAt(sp: Expr): void {
    this.sp = this.let(sp);
    this.height = 0;
    this.lowestWritten = NONE_WRITTEN;
  }

  /** Brings a local in memory up to date. */
  spillLocal(frame: Frame, index: number): void {
    const { firstLocal, offset } = frame;
    if (frame === this.unit.root && (this.localsInMemory > 0 || this.assigned?.has(index) === false)) return;
    this.store(this.cell, this.fp, this.read(this.local(firstLocal + index)), this.offsetOfLocal(index) + offset);
  }

  offsetOfSlot(slot: number): number {
    return this.layout.stack + slot * this.layout.cellBytes;
  }

  positionOf(site: Site): number {
    const { sites } = this.compilation.plan;
    if (sites.at(-1) !== site) sites.push(site);
    return positionOfSite(sites.length - 1);
  }

  get a(): Expr {
    return typed(this.instruction.a);
  }

  get b(): Expr {
    return typed(this.instruction.b);
  }

  cellOperand(): Expr {
    return constant(this.cell, this.cell === "i32" ? this.instruction.a : cellOf(this.instruction));
  }

  getLocal(index: Expr): Expr {
    return this.read(this.local(this.frame.firstLocal + Number(index.value)));
  }

  setLocal(index: Expr, value: Expr): void {
    const local = this.frame.firstLocal + Number(index.value);
    if (local < this.localsInMemory) this.store(this.cell, this.fp, value, this.offsetOfLocal(local));
    this.write(this.local(local), value);
  }

  getVariable(index: Expr): Expr {
    if (!this.namesVariable(index))
      return this.load(this.cell, mul(index, this.layout.cellBytes), this.layout.variables);
    return (
      this.compilation.plan.constants.ofVariable(Number(index.value)) ?? this.read(this.variable(Number(index.value)))
    );
  }

  setVariable(index: Expr, value: Expr): void {
    this.store(this.cell, mul(index, this.layout.cellBytes), value, this.layout.variables);
    if (this.namesVariable(index)) this.write(this.variable(Number(index.value)), value);
    else this.block.clobber(ALL_VARIABLES);
  }

  depth(): Expr {
    return add(shrU(this.sp, Math.log2(this.layout.cellBytes)), this.height);
  }

  setDepth(depth: Operand): void {
    this.write(this.anchorSp, mul(depth, this.layout.cellBytes));
  }

  protected override assumedValueOf(register: Register): Expr | undefined {
    return super.assumedValueOf(register) ?? this.compilation.plan.constants.ofRegister(register);
  }

  protected override place(): Omit<FaultSite, "cause"> {
    const caller = this.frame.caller?.site;
    if (this.site?.pc !== this.pc || this.site.caller !== caller) this.site = { pc: this.pc, caller };
    return { position: this.positionOf(this.site), frameOffset: this.frame.offset };
  }

  /** Code that a certain fault keeps from running may hold any index. */
  private namesVariable(index: Expr): boolean {
    return isConstant(index) && index.value >= 0n && index.value < this.layout.variableCount;
  }

  private offsetOfLocal(index: number): number {
    return this.layout.frames + index * this.layout.cellBytes;
  }

  private slot(slot: number): SsaVariable {
    return variableIn(this.slots, slot, () => ({
      type: this.cell,
      origin: (block: OpenBlock) => {
        const { stackInMemory } = block;
        const carrier = stackInMemory?.isAnchor && slot < 0 ? this.carriers[-1 - slot] : undefined;
        if (carrier) return this.definitions.read(block, carrier);
        return stackInMemory && this.loadIn(block, this.cell, stackInMemory.sp, this.offsetOfSlot(slot));
      },
    }));
  }

  private local(index: number): SsaVariable {
    return variableIn(this.locals, index, () => {
      if (index < this.localsInMemory)
        return this.cachedVariable(this.cell, NEVER_CLOBBERED, this.fp, this.offsetOfLocal(index));
      const initial = (entry: OpenBlock): Expr =>
        index < this.borrowedLocals
          ? this.loadIn(entry, this.cell, this.fp, this.offsetOfLocal(index))
          : constant(this.cell, 0);
      return { type: this.cell, origin: (block) => (block === this.blocks[0] ? initial(block) : undefined) };
    });
  }

  private variable(index: number): SsaVariable {
    const { variables, cellBytes } = this.layout;
    return variableIn(this.variables, index, () =>
      this.cachedVariable(this.cell, placeOfVariable(index), 0, variables + index * cellBytes),
    );
  }
}
