// What one path knows of variables and of freed memory. It is a list with the newest fact first, so paths share it.
import type { Action, Label, Procedure, Variable } from "./procedure.ts";
import { merge, type Value } from "./value.ts";

/** Older facts are not looked at, which keeps the time of a check in proportion to the program. */
const MOST_RECALLED = 48;

export interface Fact {
  /** A variable holds the value, a call or a loop may have changed variables, or the value's root has been freed. */
  readonly type: "holds" | "call" | "loop" | "freed";
  readonly subject: Variable | Label | Action | undefined;
  readonly value: Value | undefined;
  readonly older: Facts;
  readonly count: number;
}

export type Facts = Fact | undefined;

export function adding(older: Facts, type: Fact["type"], subject?: Fact["subject"], value?: Value): Fact {
  return type === "call" && older?.type === type ? older : { type, subject, value, older, count: countOf(older) + 1 };
}

function countOf(facts: Facts): number {
  return facts?.count ?? 0;
}

function mayChangeInCalls({ isSetByCalls, scope }: Variable): boolean {
  return isSetByCalls && scope !== "local";
}

/** The action that has freed this memory. */
export function freeingOf(facts: Facts, { root }: Value): Action | undefined {
  for (let fact = facts, left = MOST_RECALLED; fact && left > 0; fact = fact.older, left--) {
    if (fact.type === "freed" && fact.value?.root === root) return fact.subject as Action;
  }
  return undefined;
}

/** Looks up facts about the variables of one procedure. */
export class Recall {
  /** The action that is being followed. Loops that end before it are over. */
  position = 0;
  private readonly loopStores = new Map<Label, Set<Variable>>();

  constructor(private readonly procedure: Procedure) {}

  /** With `inFirstRound`, it is taken that no loop has gone round yet. */
  valueOf(facts: Facts, variable: Variable, inFirstRound = false): Value | undefined {
    for (let fact = facts, left = MOST_RECALLED; fact && left > 0; fact = fact.older, left--) {
      const { type, subject } = fact;
      if (subject === variable) return fact.value;
      if (type === "call" && mayChangeInCalls(variable)) break;
      if (type !== "loop") continue;
      const head = subject as Label;
      if (inFirstRound && head.lastJumpBack >= this.position) continue;
      if (this.mayChange(variable, head)) break;
    }
    return undefined;
  }

  /** What the round of a loop has freed, through a variable that the loop leaves as it is. */
  invariantsFreed(facts: Facts, head: Label): Action[] {
    const freeings: Action[] = [];
    for (let fact = facts, left = MOST_RECALLED; fact && left > 0; fact = fact.older, left--) {
      if (fact.subject === head) return freeings;
      const variable = fact.type === "freed" ? fact.value?.variable : undefined;
      if (variable && !this.mayChange(variable, head)) freeings.push(fact.subject as Action);
    }
    return [];
  }

  /** Keeps what holds on both paths. */
  merge(a: Facts, b: Facts): Facts {
    const newer: Fact[] = [];
    let [own, its] = [a, b];
    while (own !== its) {
      if (newer.length > 2 * MOST_RECALLED) return undefined;
      const isOwn = countOf(own) >= countOf(its);
      const fact = (isOwn ? own : its) as Fact;
      newer.push(fact);
      if (isOwn) own = fact.older;
      else its = fact.older;
    }
    let merged = own;
    for (const { type, subject } of newer)
      if (type === "call" || type === "loop") merged = adding(merged, type, subject);
    for (const [at, { type, subject }] of newer.entries()) {
      if (type !== "holds" || newer.findIndex((fact) => fact.subject === subject) < at) continue;
      const variable = subject as Variable;
      const first = this.valueOf(a, variable);
      const second = first && this.valueOf(b, variable);
      if (second) merged = adding(merged, type, variable, merge(first, second));
      else if (this.valueOf(merged, variable, true)) merged = adding(merged, type, variable);
    }
    return merged;
  }

  private mayChange(variable: Variable, head: Label): boolean {
    return (head.hasCalls && mayChangeInCalls(variable)) || this.storesIn(head).has(variable);
  }

  private storesIn(head: Label): Set<Variable> {
    let stores = this.loopStores.get(head);
    if (!stores) {
      stores = new Set();
      for (let at = head.at; at < head.lastJumpBack; at++) {
        const action = this.procedure.actions[at];
        if (action.type === "set") stores.add(action.variable);
      }
      this.loopStores.set(head, stores);
    }
    return stores;
  }
}
