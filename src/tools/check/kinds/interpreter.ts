// Follows the values through one procedure, in the order of its text. A loop is gone through again only if it changes
// the items under it, and then with those items unknown.
import { pace } from "../../../source/deadline.ts";
import { adding, type Facts, freeingOf, Recall } from "./facts.ts";
import type { Inference } from "./inference.ts";
import { type Demand, type GlobalUse, Needs } from "./needs.ts";
import type { Access, Action, Apply, Call, Control, Label, Procedure, Suspicion, Variable } from "./procedure.ts";
import { Base, Stack } from "./stack.ts";
import { ANY, INTEGER, POINTER, Value } from "./value.ts";

interface Path {
  readonly stack: Stack;
  facts: Facts;
}

/** What a call does. */
export interface Summary {
  /** Missing if the depth is not the same on all paths. Then the outputs are only those on top. */
  readonly inputs?: number;
  /** Missing if it never returns. */
  readonly outputs?: readonly Value[];
  /** The outputs that point to memory which it has freed. */
  readonly freed: readonly Value[];
  readonly demands: readonly Demand[];
  readonly globalUses: readonly GlobalUse[];
}

const NO_OPERANDS: readonly Value[] = [];

export class Interpreter {
  readonly suspicions: Suspicion[] = [];
  private readonly needs = new Needs(this.suspicions);
  private readonly recall: Recall;
  private readonly entry = new Base();
  /** Missing where no path leads. */
  private path?: Path = { stack: new Stack(this.entry), facts: undefined };
  private exit?: Path;
  private readonly waiting = new Map<Label, Path>();
  private readonly heads = new Map<Label, Path & { readonly suspicions: number }>();
  /** Up to here, the code runs only under some condition. */
  private guardedUntil = -1;
  private loopsUntil = -1;

  constructor(
    private readonly procedure: Procedure,
    private readonly inference: Inference,
  ) {
    this.recall = new Recall(procedure);
  }

  run(): Summary {
    const { actions } = this.procedure;
    for (let at = 0; at < actions.length && this.inference.stepsLeft-- > 0; at++) {
      pace();
      const action = actions[at];
      const { path } = this;
      this.recall.position = at;
      this.needs.isUnconditional = at >= this.guardedUntil;
      this.needs.isInLoop = at <= this.loopsUntil;
      if (action.type === "label") this.arrive(action.label);
      else if (!path) continue;
      else if (action.type === "apply") this.apply(action, path);
      else if (action.type === "get") path.stack.push(this.read(action.variable, action, path));
      else if (action.type === "set") this.set(action, path);
      else if (action.type === "call") this.call(action, path);
      else at = this.leave(action as Control, path);
    }
    return this.summary();
  }

  private summary(): Summary {
    const { demands, globalUses } = this.needs;
    if (!this.exit) return { freed: [], demands, globalUses };
    const { stack, facts } = this.exit;
    const inputs = stack.base === this.entry ? this.entry.inputs.length : undefined;
    const outputs =
      inputs === undefined ? stack.items() : Array.from({ length: inputs + stack.height }, () => stack.pop()).reverse();
    return { inputs, outputs, freed: outputs.filter((output) => freeingOf(facts, output)), demands, globalUses };
  }

  private take(count: number, action: Action, { stack }: Path): readonly Value[] {
    if (count === 0) return NO_OPERANDS;
    const operands = new Array<Value>(count);
    for (let at = count - 1; at >= 0; at--) {
      operands[at] = stack.pop();
      operands[at].markTaken(action);
    }
    return operands;
  }

  private apply(action: Apply, path: Path): void {
    const { stack } = path;
    const { inputs, outputs, needs, keeps, resultOf, offsets, inspect } = action.operation;
    const operands = this.take(inputs, action, path);
    const suspicion = inspect?.({ action, procedure: this.procedure, operands, stack });
    if (suspicion) this.suspicions.push(suspicion);
    else if (needs) {
      for (let at = 0; at < needs.length; at++) {
        const need = needs[at];
        if (need) path.facts = this.needs.check(need, operands[at], action, path.facts);
      }
    }
    for (let at = 0; at < outputs.length; at++) {
      const output = outputs[at];
      if (typeof output !== "number") {
        stack.push(keeps && at === 0 ? this.keep(operands[output.input], action, action) : operands[output.input]);
        continue;
      }
      const result = new Value(resultOf?.(operands) ?? output, action);
      result.number = action.number;
      if (offsets) noteOffset(result, operands, offsets === "either");
      stack.push(result);
    }
  }

  private keep(operand: Value, keeper: Action, source: Action): Value {
    const kept = operand.copy(source);
    kept.keeper = keeper;
    this.inference.kept.set(source, { operand, kept });
    return kept;
  }

  private read(variable: Variable, action: Action, path: Path): Value {
    let held = this.recall.valueOf(path.facts, variable);
    if (!held) {
      held = new Value(this.inference.kindsOf(variable));
      if (this.needs.isUnconditional) held.first = this.recall.valueOf(path.facts, variable, true);
      path.facts = adding(path.facts, "holds", variable, held);
    }
    const value = held.copy(action);
    value.variable = variable;
    value.first = held.first;
    return value;
  }

  private set(action: Access, path: Path): void {
    const value = path.stack.pop();
    value.markTaken(action);
    this.inference.noteStore(action, value);
    path.facts = adding(path.facts, "holds", action.variable, value);
  }

  private call(action: Call, path: Path): void {
    const { stack } = path;
    const summary = action.callee && this.inference.summaries.get(action.callee);
    const suspected = this.suspicions.length;
    for (const { variable, need } of summary?.globalUses ?? []) {
      const value = this.read(variable, action, path);
      path.facts = this.needs.checkMemory(need, value, action, path.facts);
    }
    for (const demand of summary?.demands ?? []) {
      const value = stack.itemAt(demand.input);
      path.facts = this.needs.check(demand.need, value, action, path.facts, demand.taker);
    }
    path.facts = adding(path.facts, "call");
    if (summary?.inputs === undefined) stack.lose().markTaken(action);
    if (!summary) return;
    const operands = this.take(summary.inputs ?? 0, action, path);
    if (!summary.outputs) this.end(action);
    for (const output of summary.outputs ?? []) {
      const operand = output.input === undefined ? undefined : operands.at(-1 - output.input);
      // The results of a wrong call are not blamed again.
      const value = operand ?? new Value(this.suspicions.length > suspected ? ANY : output.kinds, action);
      if (!operand) value.number = output.number;
      if (summary.freed.includes(output)) path.facts = adding(path.facts, "freed", action, value);
      stack.push(output.keeper ? this.keep(value, output.keeper, action) : value);
    }
  }

  /** What follows a conditional end of the path is conditional too. */
  private end({ at }: Action): void {
    if (at < this.guardedUntil) this.guardedUntil = Number.POSITIVE_INFINITY;
    this.path = undefined;
  }

  /** Gives the action to go on after. */
  private leave(action: Control, path: Path): number {
    const { type, label, at } = action;
    if (type === "return" || type === "stop") {
      if (type === "return") this.exit = this.merge(path, this.exit);
      this.end(action);
      return at;
    }
    const [flag] = this.take(type === "branch" ? 1 : 0, action, path);
    if (type === "jump") this.path = undefined;
    if (label.at < at) return this.repeat(action, path, flag);
    if (!label.endsLoop) this.guardedUntil = Math.max(this.guardedUntil, label.at);
    if (flag && path.stack.peek(0)?.keeper) this.inference.keptAtBranch.add(action);
    this.waiting.set(label, this.merge({ stack: path.stack.copy(), facts: path.facts }, this.waiting.get(label)));
    return at;
  }

  private merge(path: Path, other: Path | undefined): Path {
    if (!other) return path;
    path.stack.merge(other.stack);
    path.facts = this.recall.merge(path.facts, other.facts);
    return path;
  }

  private arrive(label: Label): void {
    const waiting = this.waiting.get(label);
    if (waiting) {
      this.path = this.merge(waiting, this.path);
      this.waiting.delete(label);
    }
    const { path } = this;
    if (!path || label.lastJumpBack < 0) return;
    this.loopsUntil = Math.max(this.loopsUntil, label.lastJumpBack);
    const changed = this.inference.changedByLoop.get(label) ?? 0;
    if (Number.isFinite(changed)) path.stack.blur(changed);
    else path.stack.lose();
    this.heads.set(label, { stack: path.stack.copy(), facts: path.facts, suspicions: this.suspicions.length });
    path.facts = adding(path.facts, "loop", label);
  }

  private repeat(action: Control, { stack, facts }: Path, flag: Value | undefined): number {
    const { label, at } = action;
    const { changedByLoop, unevenRounds } = this.inference;
    const head = this.heads.get(label);
    for (const freeing of this.recall.invariantsFreed(facts, label)) this.needs.freesAgain(freeing);
    const changed = head ? stack.differenceFrom(head.stack) : 0;
    if (!head || changed <= (changedByLoop.get(label) ?? 0)) return at;
    if (stack.base === head.stack.base && stack.height !== head.stack.height) {
      unevenRounds.set(action, { before: head.stack.copy(), after: stack.copy(), flag });
    }
    changedByLoop.set(label, changed);
    this.suspicions.length = head.suspicions;
    this.path = { stack: head.stack, facts: head.facts };
    return label.at - 1;
  }
}

function noteOffset(result: Value, [a, b]: readonly Value[], isEitherWay: boolean): void {
  const isMovedBy = (offset: Value | undefined): boolean => !offset || offset.is(INTEGER);
  const moved = isMovedBy(b) ? a : isEitherWay && isMovedBy(a) ? b : undefined;
  const address = moved ?? [a, b].find((operand) => isEitherWay && operand.is(POINTER));
  if (address) result.root = address.root;
  result.variable = moved?.variable;
}
