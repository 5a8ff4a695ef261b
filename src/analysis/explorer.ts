// Finds each unit's graph, stack depths, known values and effect together, since each depends on the others.
// It starts from the best case and only ever learns worse, so it ends, and recursion needs no special care.
import type { Layout } from "../runtime/layout.ts";
import { STACK_MARGIN_CELLS } from "../runtime/layout.ts";
import { pace } from "../source/deadline.ts";
import type { Expr } from "../wasm/expression.ts";
import { BlockRunner, settle } from "./block-runner.ts";
import { blockAt, callBlock, frameToRepeat, inlineFrame, missBlock, placeOfCallee, precedes } from "./frames.ts";
import {
  type Block,
  type Effect,
  type Entrance,
  type Exit,
  type Frame,
  type Inclusion,
  successorsOf,
  Unit,
} from "./graph.ts";
import type { Outline } from "./outline.ts";
import { State } from "./state.ts";

/** A word that takes or leaves more counts as dynamic. So does a recursion that takes ever more. */
const MOST_FIXED_ITEMS = 24;

/** The references that a call of an unknown one tests for, in this order. */
export interface Guess {
  readonly references: readonly number[];
  /** For any other: an indirect call, or leaving it to the interpreter. */
  readonly otherwise: "call" | "leave";
}

const NO_GUESS: Guess = { references: [], otherwise: "call" };

/** The choices that an explorer leaves to its user. */
export interface Policy {
  /** Variables that have one value wherever they are read. */
  readonly constants: Pick<ReadonlyMap<number, Expr>, "get">;
  /** Whether the block that starts here is explored. The others are left to the interpreter. */
  covers?(pc: number): boolean;
  /** For the call through a reference at that instruction. */
  guess?(pc: number): Guess;
  inline(call: Block, target: number, state: State): Inclusion | undefined;
  /** Whether the routine with this instruction is compiled in pieces. */
  isSplit(pc: number): boolean;
  startsPiece(pc: number): boolean;
  /** Whether a branch goes both ways even where its condition is known. */
  readonly takesBothWays?: boolean;
  /** Is told where paths first meet at different depths, while their states are still as they were. */
  depthsDiffer?(join: Block): void;
}

export class Explorer {
  private readonly units = new Map<string, Unit>();
  /** The last one is worked on, so that a callee is known before its caller goes on. */
  private readonly unsettled: Unit[] = [];
  private readonly runner: BlockRunner;

  constructor(
    readonly outline: Outline,
    layout: Layout,
    private readonly policy: Policy,
  ) {
    this.runner = new BlockRunner(outline.program, layout, policy.constants);
  }

  /** Explores from there, and all that is called directly from there. Those units then never change again. */
  explore(start: number, entrance: Entrance): Unit {
    const unit = this.unitAt(start, entrance);
    for (let current = this.unsettled.at(-1); current; current = this.unsettled.at(-1)) {
      const block = current.queue.pop();
      if (block) {
        this.visit(block);
      } else {
        this.unsettled.pop();
        this.publish(current);
      }
    }
    return unit;
  }

  private unitAt(start: number, entrance: Entrance): Unit {
    const key = `${entrance}${start}`;
    let unit = this.units.get(key);
    if (!unit) {
      const isInMemory = (entrance !== "direct" && entrance !== "rest") || this.policy.isSplit(start);
      unit = new Unit(this.outline.routineAt(start), start, entrance, isInMemory);
      this.units.set(key, unit);
      unit.entry.state = new State(unit.entry);
      this.enqueue(unit.entry);
      this.unsettled.push(unit);
    }
    return unit;
  }

  /** Blocks are visited in the order of the text, so that a loop settles before what follows it. */
  private enqueue(block: Block): void {
    if (block.isQueued) return;
    block.isQueued = true;
    const { queue } = block.frame.unit;
    let at = queue.length;
    for (; at > 0 && precedes(queue[at - 1], block); at--) queue[at] = queue[at - 1];
    queue[at] = block;
  }

  private publish(unit: Unit): void {
    const old = unit.effect;
    if (old === "dynamic") return;
    const { inputs } = unit;
    const oldChange = old.outputs === undefined ? undefined : old.outputs - old.inputs;
    const change = unit.exit.state?.height ?? oldChange;
    const outputs = change === undefined ? undefined : inputs + change;
    unit.isDynamic ||= Math.max(inputs, outputs ?? 0) > MOST_FIXED_ITEMS || (oldChange ?? change) !== change;
    if (!unit.isDynamic && inputs === old.inputs && outputs === old.outputs) return;
    unit.effect = unit.isDynamic ? "dynamic" : { inputs, outputs };
    for (const call of unit.dependents) {
      const caller = call.frame.unit;
      this.enqueue(call);
      if (this.unsettled.at(-1) !== caller) this.unsettled.push(caller);
    }
  }

  private visit(block: Block): void {
    pace();
    block.isQueued = false;
    if (!block.state) return;
    const { unit } = block.frame;
    const state = block.state.copy();
    const formerSuccessors = successorsOf(block);
    const exit = this.exitOf(block, state, this.runner.run(block, state));
    block.exit = exit;
    block.finalState = state;
    const effect = exit.kind === "call" ? (exit.callee?.effect ?? "dynamic") : undefined;
    const after = effect ? applyEffect(state.copy(), effect) : state;
    const reach =
      block.role.kind === "code" && !block.shuffle ? this.outline.program.code[block.end - 1].op.stack : undefined;
    const isReshaped = effect === "dynamic" || reach === "reshapes";
    const needsAnchor = isReshaped || Math.abs(after.height) > STACK_MARGIN_CELLS / 2;
    unit.inputs = Math.max(unit.inputs, after.proven);
    unit.isDynamic ||= needsAnchor || reach !== undefined;
    const successors = successorsOf(block);
    // What flowed along an edge that is gone could pass for a difference in depth.
    if (block.selector === null)
      for (const former of formerSuccessors) if (!successors.includes(former)) this.forget(former);
    for (const next of successors) this.flow(block, next, after, needsAnchor, isReshaped);
  }

  private flow(from: Block, to: Block, state: State, needsAnchor: boolean, isReshaped: boolean): void {
    const differs = to.state && (to.state.anchor !== state.anchor || to.state.height !== state.height);
    to.predecessors.add(from);
    if (!to.isAnchor && (needsAnchor || differs)) {
      if (!needsAnchor) this.policy.depthsDiffer?.(to);
      this.forget(to);
      to.isAnchor = true;
      to.frame.unit.isDynamic = true;
    }
    // Forgetting may have gone round a loop, and then this state is out of date as well.
    if (!from.state) return;
    const arriving = to.isAnchor ? state.reanchored(to, isReshaped) : state;
    if (!to.state) to.state = arriving.copy();
    else if (!to.state.meet(arriving)) return;
    this.enqueue(to);
  }

  /** Drops all that was found from here on, as far as the next anchors, and arranges for it to be found anew. */
  private forget(first: Block): void {
    const forgotten: Block[] = [];
    for (const pending = [first]; pending.length > 0; ) {
      const block = pending.pop() as Block;
      if (!block.state || block.isAnchor) continue;
      block.state = undefined;
      forgotten.push(block);
      pending.push(...successorsOf(block));
    }
    for (const block of forgotten) for (const before of block.predecessors) if (before.state) this.enqueue(before);
  }

  private exitOf(block: Block, state: State, selector: Expr | undefined): Exit {
    const { frame, role, start } = block;
    switch (role.kind) {
      case "entry":
        return { kind: "jump", next: this.successor(frame, start) };
      case "exit":
        return { kind: "return" };
      case "leave":
      case "miss":
        return { kind: "leave" };
      case "rest":
        return this.realCall(block, this.unitAt(start, "rest"), true);
      case "piece":
        return { kind: "continue", callee: this.unitAt(start, "piece") };
      case "call":
        return this.exitOfCall(block, role.target, state);
      case "code":
        return this.exitOfCode(block, selector);
    }
  }

  private exitOfCode(block: Block, selector: Expr | undefined): Exit {
    const { frame, end } = block;
    const { code, routines, references } = this.outline.program;
    const { op, a } = code[end - 1];
    const jump = (next: Block): Exit => ({ kind: "jump", next });
    const at = (pc: number): Block => this.successor(frame, pc);
    switch (op.flow) {
      case "next":
        return jump(at(end));
      case "jump":
        return jump(at(a));
      case "branch":
        if (selector && !this.policy.takesBothWays) return jump(at(selector.value ? a : end));
        return { kind: "branch", taken: at(a), next: at(end) };
      case "call":
      case "tail-call":
        return jump(callBlock(block, routines[a].start));
      case "call-ref":
      case "tail-call-ref": {
        const index = settle(block, selector);
        if (index !== undefined) return jump(callBlock(block, references[index]));
        const guess = this.policy.guess?.(end - 1) ?? NO_GUESS;
        const cases = guess.references.map((index) => [index, callBlock(block, references[index])] as const);
        const last = cases.length === references.length ? cases.pop() : undefined;
        const next = last?.[1] ?? (guess.otherwise === "call" ? callBlock(block) : missBlock(block));
        return { kind: "dispatch", cases, next };
      }
      case "return":
        return jump(this.returnBlock(frame));
      case "stop":
        return { kind: "stop" };
    }
  }

  private exitOfCall(block: Block, target: number | undefined, state: State): Exit {
    const { frame, start } = block;
    const pc = start - 1;
    const isTail = this.outline.program.code[pc].op.isTail;
    if (target !== undefined) {
      const repeated =
        isTail && !this.policy.isSplit(target) ? frameToRepeat(frame, this.outline.routineAt(target)) : undefined;
      if (!repeated && block.inlined === undefined) {
        const inclusion = this.policy.inline(block, target, state);
        block.inlined = inclusion ? inlineFrame(this.outline, frame, pc, isTail, target, inclusion) : null;
      }
      const inlined = repeated ?? block.inlined;
      if (inlined) return { kind: "jump", next: this.successor(inlined, target) };
    }
    return this.realCall(block, target === undefined ? undefined : this.unitAt(target, "direct"), isTail);
  }

  private realCall(block: Block, callee: Unit | undefined, isTail: boolean): Exit {
    const { frame, start } = block;
    callee?.dependents.add(block);
    const returns = !callee || callee.effect === "dynamic" || callee.effect.outputs !== undefined;
    const { caller } = placeOfCallee(this.outline, frame, start - 1, isTail);
    return { kind: "call", callee, isTail, next: returns ? this.returnBlock({ unit: frame.unit, caller }) : undefined };
  }

  private returnBlock({ unit, caller }: Pick<Frame, "unit" | "caller">): Block {
    return caller ? this.successor(caller.frame, caller.site.pc + 1) : unit.exit;
  }

  private successor(frame: Frame, pc: number): Block {
    const { outline } = this;
    if (this.policy.covers?.(pc) === false) return blockAt(outline, frame, pc, "leave");
    if (frame.unit.entrance === "loop" && frame === frame.unit.root)
      return blockAt(outline, frame, pc, outline.isInLoop(pc, frame.start) ? "code" : "leave");
    const isPiece = pc !== frame.start && this.policy.startsPiece(pc);
    return blockAt(this.outline, frame, pc, isPiece ? "piece" : frame.exits?.has(pc) ? "rest" : "code");
  }
}

function applyEffect(state: State, effect: Effect): State {
  if (effect === "dynamic") return state;
  state.pop(effect.inputs);
  for (let count = effect.outputs ?? 0; count > 0; count--) state.push();
  return state;
}
