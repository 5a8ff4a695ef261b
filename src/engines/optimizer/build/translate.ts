// Turns a unit's blocks into SSA form. Stack slots and locals become values, and most checks of the stack vanish.
import { placeOfCallee } from "../../../analysis/frames.ts";
import type { Block, Call, Exit, Unit } from "../../../analysis/graph.ts";
import type { State } from "../../../analysis/state.ts";
import type { Shuffle } from "../../../bytecode/definition.ts";
import { STACK_UNDERFLOW } from "../../../runtime/faulting.ts";
import { add, type Expr, eq, gt, ltU, or, sub, typed } from "../../../wasm/expression.ts";
import type { Compilation } from "../compilation.ts";
import { mayPassLimit } from "../emit/convention.ts";
import { relist } from "../ir/edges.ts";
import { type IrFunction, Value } from "../ir/ir.ts";
import { rewrite } from "../ir/rewrite.ts";
import { type BlockOrder, orderBlocks } from "./block-order.ts";
import { canBeTailCall, writeCall, writeContinuation } from "./calls.ts";
import type { OpenBlock, SsaVariable } from "./definitions.ts";
import { deoptimise } from "./deoptimise.ts";
import { borrowsFrame, UnitBuilder } from "./unit-builder.ts";

/** A guard for each of this many items is less code than one way out to the interpreter. */
const MOST_SINGLE_TESTS = 6;

class Translator {
  private readonly code: UnitBuilder;
  private readonly order: BlockOrder;
  private readonly opened = new Map<Block, OpenBlock>();
  private readonly anchorSps = new Map<Block, Expr>();
  /** The index of the reference that a block resolved, for the block after it that calls it. */
  private readonly references = new Map<Block, Expr>();
  /** The most instructions that a path has run, on entry to a block, without paying fuel for them. */
  private readonly debts = new Map<Block, number>();
  /** A loop's header takes fuel for its longest round, so that its branches can still become selects. */
  private readonly fees = new Map<Block, Value>();
  private readonly written = new Set<Block>();
  private readonly roundsLeft: SsaVariable = { type: "i32", origin: () => undefined };
  /** Those of the last instruction. */
  private inputs: readonly Expr[] = [];
  private debt = 0;
  private proven = 0;

  constructor(
    private readonly compilation: Compilation,
    private readonly unit: Unit,
    /** Makes a function that only leaves to the interpreter. */
    private readonly isStub: boolean,
  ) {
    this.code = new UnitBuilder(compilation, unit);
    this.order = orderBlocks(unit, compilation.plan.facts.outline);
  }

  translate(): IrFunction {
    const { code, order } = this;
    const params = [code.context, ...(code.linker.metered ? [code.fuelOnEntry] : []), ...this.writeEntry()];
    if (!this.isStub) for (const block of order.blocks) this.writeBlock(block);
    code.definitions.finish();
    const fn = {
      params,
      blocks: code.blocks,
      nativeBytes: code.nativeBytes,
      layout: code.layout,
      hasFloats: code.hasFloats,
    };
    relist(fn);
    for (const [header, fee] of this.fees) fee.replacement = typed(this.debts.get(header) ?? 0);
    if (this.fees.size > 0) rewrite(fn);
    return fn;
  }

  private writeEntry(): Value[] {
    const { code, unit, order } = this;
    const inputs = Array.from(
      { length: unit.effect === "dynamic" ? 0 : unit.effect.inputs },
      () => new Value(code.cell),
    );
    code.block.stackInMemory = { sp: code.sp };
    this.anchorSps.set(unit.entry, code.sp);
    code.height = -inputs.length;
    for (const input of inputs) code.push(input);
    for (const index of this.compilation.localsPassedTo(unit)) {
      inputs.push(new Value(code.cell));
      code.setLocal(typed(index), inputs[inputs.length - 1]);
    }
    const isNearLimit = mayPassLimit(
      code.context,
      order.growth.get(unit.entry) ?? 0,
      order.frameBytes,
      code.nativeBytes,
      code.layout,
      this.compilation.nativeStackBytes,
    );
    const decline = (): void =>
      deoptimise(code, { pc: unit.start, place: unit.root, locals: unit.entrance === "rest" ? unit.root : undefined });
    const lacksInputs = ltU(code.sp, this.provenOnEntry() * code.layout.cellBytes);
    if (this.isStub) decline();
    else code.leaveIf(this.provenOnEntry() > 0 ? or(isNearLimit, lacksInputs) : isNearLimit, decline);
    const rounds = this.compilation.plan.roundsPerEntry(unit);
    if (rounds) code.write(this.roundsLeft, typed(rounds + 1));
    this.opened.set(unit.entry, code.block);
    return inputs;
  }

  /** A loop tests once that the stack holds what it needs, rather than in each round. */
  private provenOnEntry(): number {
    return borrowsFrame(this.unit) && this.unit.start > 0 ? this.order.inputs : 0;
  }

  private frequencyOf({ frame, role, start }: Block): number {
    return role.kind === "code" ? this.compilation.frequencies.at(frame, start) : this.code.block.frequency;
  }

  /** The host never swaps a running function for better code, so a long loop comes out now and then. */
  private countRound(header: Block): void {
    const { code, unit } = this;
    if (header.frame !== unit.root || header.start !== unit.start || header.role.kind !== "code") return;
    if (!this.compilation.plan.roundsPerEntry(unit)) return;
    const left = sub(code.read(this.roundsLeft), 1);
    code.write(this.roundsLeft, left);
    code.leaveIf(eq(left, 0), () =>
      deoptimise(code, { pc: unit.start, place: unit.root, locals: unit.root, mayEnter: true }),
    );
  }

  private writeBlock(block: Block): void {
    const { code } = this;
    const opened = this.opened.get(block);
    if (!opened) return;
    const state = block.state as State;
    code.block = opened;
    if (block.isAnchor) this.anchorSps.set(block, code.arriveAtAnchor());
    code.enter(block, state, this.anchorSps.get(state.anchor) as Expr);
    this.proven = Math.max(state.proven, state.anchor === this.unit.entry ? this.provenOnEntry() : 0);
    this.debt = (this.debts.get(block) ?? 0) + block.end - block.start;
    this.written.add(block);
    const fee = this.fees.get(block);
    if (fee) code.charge(fee);
    if (block.isAnchor) this.guardGrowth(block);
    this.countRound(block);
    this.guardInputs(block);
    let selector: Expr | undefined;
    for (let pc = block.start; pc < block.end; pc++) {
      code.pc = pc;
      selector =
        pc === block.end - 1 && block.shuffle ? this.writeKnownShuffle(block.shuffle) : this.writeInstruction();
    }
    if (block.role.kind === "call" || block.role.kind === "exit") code.pc = block.start - 1;
    this.writeExit(block, selector as Expr);
  }

  private guardGrowth(anchor: Block): void {
    const { code } = this;
    const bytes = (this.order.growth.get(anchor) ?? 0) * code.layout.cellBytes;
    if (bytes > 0)
      code.leaveIf(gt(code.sp, code.layout.stackLimit - bytes), () =>
        deoptimise(code, { pc: anchor.start, place: anchor.frame, locals: anchor.frame }),
      );
  }

  /** A block that takes many items from memory tests for them all at once. The interpreter finds which one is missing. */
  private guardInputs({ start, frame, finalState }: Block): void {
    const { code } = this;
    const { proven } = finalState as State;
    if (proven - this.proven <= MOST_SINGLE_TESTS) return;
    const lacking = this.lacks(proven + code.height);
    if (lacking) code.leaveIf(lacking, () => deoptimise(code, { pc: start, place: frame, locals: frame }));
  }

  /** The condition that the stack holds fewer items, unless it is sure not to. A fixed effect's callers see to that. */
  private lacks(count: number): Expr | undefined {
    const { code } = this;
    const needed = count - code.height;
    if (this.unit.effect !== "dynamic" || needed <= this.proven) return undefined;
    this.proven = needed;
    return ltU(code.sp, needed * code.layout.cellBytes);
  }

  private writeKnownShuffle(shuffle: Shuffle): undefined {
    const { code } = this;
    const lacking = this.lacks(shuffle.inputs + 1);
    if (lacking) code.leaveIf(lacking, () => deoptimise(code, { pc: code.pc, place: code.frame, locals: code.frame }));
    code.height--;
    code.shuffle(shuffle);
  }

  /** Gives the condition of a branch, or the index of a called reference. */
  private writeInstruction(): Expr | undefined {
    const { code } = this;
    const { op } = code.instruction;
    const lacking = this.lacks(op.inputs);
    if (lacking) code.faultIf(lacking, STACK_UNDERFLOW, op.inputs, code.depth());
    if (op.shuffle) {
      code.shuffle({ inputs: op.inputs, outputs: op.shuffle });
      return undefined;
    }
    const inputs = code.pop(op.inputs);
    this.inputs = inputs;
    if (op.stack) code.spillForGood();
    if (op.stack === "reshapes") code.write(code.anchorSp, code.currentSp);
    const results = op.run(code, inputs);
    if (op.operands[0] === "service") code.block.clobber(this.compilation.plan.modRef.serviceWrites);
    if (op.stack === "writes") code.forgetSlots();
    if (op.stack === "reshapes") code.restartAt(code.read(code.anchorSp));
    for (let at = 0; at < op.outputs; at++) code.push(results[at]);
    return results[op.outputs];
  }

  private writeExit(block: Block, selector: Expr): void {
    const { code, unit } = this;
    const { exit } = block;
    const isAtEntryAnchor = block.state?.anchor === unit.entry;
    switch (exit.kind) {
      case "jump":
        this.goTo(exit.next);
        break;
      case "branch":
        this.branchTo(selector, exit.taken, this.compilation.plan.profile.probabilityAt(code.pc));
        this.goTo(exit.next);
        break;
      case "dispatch":
        this.writeDispatch(exit, selector);
        break;
      case "call":
        this.writeCallExit(block, exit, isAtEntryAnchor);
        break;
      case "leave":
        this.writeLeave(block);
        break;
      case "continue":
        code.charge(this.debt + 1);
        writeContinuation(code, exit.callee, isAtEntryAnchor);
        break;
      case "return":
        code.charge(this.debt);
        if (unit.effect === "dynamic") code.spill();
        code.end({
          kind: "return",
          args: unit.effect === "dynamic" ? [code.currentSp] : code.peek(unit.effect.outputs ?? 0),
        });
        break;
      case "stop":
        break;
    }
  }

  private writeDispatch({ cases, next }: Extract<Exit, { kind: "dispatch" }>, index: Expr): void {
    const { profile, facts } = this.compilation.plan;
    let remaining = 1;
    for (const [reference, call] of cases) {
      const share = profile.shareOfCallee(this.code.pc, facts.outline.program.references[reference]);
      this.branchTo(
        eq(index, reference),
        call,
        share > 0 ? Math.min(share / Math.max(remaining, share), 1) : undefined,
      );
      remaining -= share;
    }
    this.references.set(next, next.role.kind === "miss" ? this.inputs[0] : index);
    this.goTo(next);
  }

  private writeLeave(block: Block): void {
    const { code } = this;
    const { frame, role, start } = block;
    // The interpreter sees to a debt that this leaves.
    if (code.linker.metered) code.set("fuel", sub(code.get("fuel"), this.debt));
    if (role.kind === "miss") code.push(this.references.get(block) as Expr);
    deoptimise(code, { pc: role.kind === "miss" ? start - 1 : start, place: frame, locals: frame });
  }

  private writeCallExit(block: Block, call: Call, isAtEntryAnchor: boolean): void {
    const { code } = this;
    const { callee, isTail, next } = call;
    const lacking = callee && callee.effect !== "dynamic" && this.lacks(callee.effect.inputs);
    if (lacking) {
      // The callee may not take the path that needs the most.
      const place = placeOfCallee(this.compilation.plan.facts.outline, code.frame, code.pc, isTail);
      code.leaveIf(lacking, () =>
        deoptimise(code, { pc: callee.start, place, locals: callee.entrance === "rest" ? code.frame : undefined }),
      );
    }
    const isJump = canBeTailCall(this.unit, call, code.frame.caller !== undefined, code.height);
    if (isJump) code.charge(this.debt);
    writeCall(code, call, isAtEntryAnchor, isJump, this.references.get(block));
    if (next && !isJump) this.goTo(next);
  }

  /** Goes to the target if the condition holds, and otherwise goes on. */
  private branchTo(condition: Expr, target: Block, probability?: number): void {
    const { code } = this;
    const [taken, other] = code.fork(condition, probability);
    code.block = taken;
    this.goTo(target);
    code.block = other;
  }

  private goTo(target: Block): void {
    const { code, order } = this;
    const isHeader = order.headers.has(target);
    if (isHeader && code.linker.metered && !this.written.has(target)) {
      // On the way in, no round has been made yet.
      const fee = this.fees.get(target) ?? new Value("i32");
      this.fees.set(target, fee);
      code.set("fuel", add(sub(code.get("fuel"), this.debt), fee));
    } else this.debts.set(target, Math.max(this.debts.get(target) ?? 0, this.debt));
    if (target.isAnchor) code.leaveForAnchor();
    else if (!isHeader && order.predecessors.get(target)?.length === 1 && this.extendTo(target)) return;
    const opened = this.opened.get(target) ?? code.newBlock(order.inLoops.has(target), this.frequencyOf(target));
    opened.isHeader = isHeader;
    this.opened.set(target, opened);
    code.jump(opened);
  }

  /** Goes on in the same block, if it can. Every block that is saved makes each later step quicker. */
  private extendTo(target: Block): boolean {
    const { block } = this.code;
    const isInLoop = this.order.inLoops.has(target);
    if (block.statements.length === 0 && !block.isHeader && block.incoming.length === 1) {
      block.isInLoop = isInLoop;
      block.frequency = this.frequencyOf(target);
    }
    if (block.isInLoop !== isInLoop) return false;
    this.opened.set(target, block);
    return true;
  }
}

export function translate(compilation: Compilation, unit: Unit, isStub = false): IrFunction {
  return new Translator(compilation, unit, isStub).translate();
}
