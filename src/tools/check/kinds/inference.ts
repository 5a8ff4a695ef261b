// Infers the kind of every value in a program. Each procedure is followed once, after those that it calls, with nothing
// known of what variables hold. Those that read a variable are then followed again, knowing all that is stored in it.
import { reversePostorder } from "../../../analysis/ordering.ts";
import type { Finding } from "../finding.ts";
import { Interpreter, type Summary } from "./interpreter.ts";
import type { Access, Action, Control, Label, Procedure, Suspicion, Variable } from "./procedure.ts";
import type { Stack } from "./stack.ts";
import { ANY, type Kinds, NUMBER, type Value } from "./value.ts";

/** Only loops that are nested very deeply need more. Then nothing is reported. */
const MOST_STEPS_PER_ACTION = 20;

/** The first round of a loop that changes the depth of the stack. */
export interface UnevenRound {
  readonly before: Stack;
  readonly after: Stack;
  /** What the jump back has taken. */
  readonly flag?: Value;
}

export function calleesOf({ calls }: Procedure): Procedure[] {
  return calls.map(({ callee }) => callee).filter((callee) => callee !== undefined);
}

export class Inference {
  readonly summaries = new Map<Procedure, Summary>();
  /** How many items on top each loop changes, by its head. */
  readonly changedByLoop = new Map<Label, number>();
  readonly unevenRounds = new Map<Control, UnevenRound>();
  /** What each action has looked at, and the copy that it has left. */
  readonly kept = new Map<Action, { readonly operand: Value; readonly kept: Value }>();
  /** The branches that leave a kept operand on top. */
  readonly keptAtBranch = new Set<Control>();
  /** The stores that take an input of their procedure, as it is, and which one. */
  readonly storedInputs = new Map<Access, number>();
  /** The stores that add to what their variable holds, or take from it. */
  readonly updates = new Set<Access>();
  stepsLeft = 0;
  /** The kinds that are stored in each variable. A 0 adds none, and neither does an update. */
  private readonly stored = new Map<Variable, Kinds>();
  private isSecondPass = false;
  /** The variables that the present procedure reads without knowing what they hold. */
  private guessed: Variable[] = [];
  private readonly suspicions = new Map<Procedure, readonly Suspicion[]>();

  constructor(procedures: readonly Procedure[]) {
    const order = reversePostorder(procedures, calleesOf).reverse();
    for (const { actions } of order) this.stepsLeft += MOST_STEPS_PER_ACTION * actions.length;
    const guesses = order.map((procedure) => this.follow(procedure));
    this.isSecondPass = true;
    for (const [at, procedure] of order.entries()) {
      if (guesses[at].some((variable) => this.kindsOf(variable) !== ANY)) this.follow(procedure);
    }
  }

  findings(): Finding[] {
    if (this.stepsLeft <= 0) return [];
    return [...this.suspicions.values()].flat().flatMap((suspicion) => suspicion() ?? []);
  }

  kindsOf(variable: Variable): Kinds {
    if (!this.isSecondPass) this.guessed.push(variable);
    if (!this.isSecondPass || variable.scope === "open") return ANY;
    return this.stored.get(variable) || (this.stored.has(variable) ? NUMBER : ANY);
  }

  noteStore(store: Access, value: Value): void {
    if (this.isSecondPass) return;
    const { variable } = store;
    if (value.input !== undefined) this.storedInputs.set(store, value.input);
    const isUpdate = value.variable === variable && value.source?.type === "apply";
    if (isUpdate) this.updates.add(store);
    const kinds = value.variable === variable ? 0 : value.kinds;
    if (isUpdate || (kinds && value.number !== 0)) this.stored.set(variable, (this.stored.get(variable) ?? 0) | kinds);
  }

  private follow(procedure: Procedure): Variable[] {
    this.guessed = [];
    const interpreter = new Interpreter(procedure, this);
    this.summaries.set(procedure, interpreter.run());
    if (procedure.kind !== "library") this.suspicions.set(procedure, interpreter.suspicions);
    return this.guessed;
  }
}
