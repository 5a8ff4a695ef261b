// Holds each value against what its taker needs. A need of an input is left to the procedure's callers.
import { type Note, quote } from "../../../source/diagnostic.ts";
import { textOf } from "../../../source/source.ts";
import { type Finding, finding } from "../finding.ts";
import { adding, type Facts, freeingOf } from "./facts.ts";
import type { Action, Need, Suspicion, Variable } from "./procedure.ts";
import { FLOAT, type Value } from "./value.ts";

export interface Demand {
  /** Counted from the top. */
  readonly input: number;
  readonly need: Need;
  readonly taker: Action;
}

/** A use of the memory that a global points to, which only the top level can have stored there. */
export interface GlobalUse {
  readonly variable: Variable;
  readonly need: Need;
}

/** Each is looked up at every call. */
const MOST_GLOBAL_USES = 8;

const HINT = "free a block only once, after its last use";

function noteOn({ span }: Action, what: string): Note {
  return { message: `${quote(textOf(span))} ${what}`, span };
}

function mismatch(need: Need, value: Value, action: Action, inner: Action | undefined): Finding {
  return finding(need.code ?? (value.is(FLOAT) ? "float-mismatch" : "wrong-kind"), {
    message: `${quote(textOf(action.span))} needs ${need.noun}, but it gets ${value.describe()}`,
    span: action.span,
    notes: inner && [noteOn(inner, "takes it here")],
    ...need.advise?.(value, action, inner),
  });
}

function useAfterFree({ memory }: Need, { span }: Action, freeing: Action): Finding {
  return finding("use-after-free", {
    message: `${quote(textOf(span))} ${memory} memory that has been given back`,
    span,
    hint: HINT,
    notes: [noteOn(freeing, "gives it back here")],
  });
}

export class Needs {
  readonly demands: Demand[] = [];
  readonly globalUses: GlobalUse[] = [];
  /** Whether the action that is being followed runs under no condition, though it may be in a loop. */
  isUnconditional = true;
  isInLoop = false;

  constructor(private readonly suspicions: Suspicion[]) {}

  /** `inner` is the action that has the need, if this one is a call that leads to it. Gives the facts after it. */
  check(need: Need, value: Value, action: Action, facts: Facts, inner?: Action): Facts {
    const { isUnconditional, demands } = this;
    const { input, first } = value;
    const isRefused = need.refuses(value, isUnconditional && !this.isInLoop && !inner);
    const wrong = isRefused ? value : isUnconditional && first && need.refuses(first, false) ? first : undefined;
    if (wrong) this.suspicions.push(() => mismatch(need, wrong, action, inner));
    else need.observe?.(value, action);
    if (isUnconditional && input !== undefined && !demands.some((each) => each.input === input && each.need === need)) {
      demands.push({ input, need, taker: inner ?? action });
    }
    return need.memory ? this.checkMemory(need, value, action, facts) : facts;
  }

  checkMemory(need: Need, value: Value, action: Action, facts: Facts): Facts {
    const { globalUses } = this;
    const { variable } = value;
    if (value.number !== undefined) return facts;
    const isGlobal = variable?.scope === "global" && !variable.isSetByCalls;
    if (isGlobal && this.isUnconditional && globalUses.length < MOST_GLOBAL_USES) {
      if (!globalUses.some((use) => use.variable === variable && use.need === need))
        globalUses.push({ variable, need });
    }
    const freeing = freeingOf(facts, value);
    if (freeing) this.suspicions.push(() => useAfterFree(need, action, freeing));
    return need.memory === "frees" ? adding(facts, "freed", action, value) : facts;
  }

  /** For a loop that frees the same memory in every round. */
  freesAgain({ span }: Action): void {
    const message = `${quote(textOf(span))} gives the same memory back in each round of the loop`;
    this.suspicions.push(() => finding("use-after-free", { message, span, hint: HINT }));
  }
}
