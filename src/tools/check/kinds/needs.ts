// Holds each value against what its taker needs. A need of an input is left to the procedure's callers.
import { type Note, quote } from "../../../source/diagnostic.ts";
import { textOf } from "../../../source/source.ts";
import { type Finding, finding } from "../finding.ts";
import { adding, type Facts, freeingOf } from "./facts.ts";
import type { Action, Need, Suspicion } from "./procedure.ts";
import { FLOAT, type Value } from "./value.ts";

export interface Demand {
  /** Counted from the top. */
  readonly input: number;
  readonly need: Need;
  readonly taker: Action;
}

function noteOn({ span }: Action, what: string): Note {
  return { message: `${quote(textOf(span))} ${what}`, span };
}

function mismatch(need: Need, value: Value, action: Action, inner: Action | undefined): Finding {
  return finding(need.code ?? (value.is(FLOAT) ? "float-mismatch" : "wrong-kind"), {
    message: `${quote(textOf(action.span))} needs ${need.noun}, but it gets ${value.describe()}`,
    span: action.span,
    notes: inner && [noteOn(inner, "takes it here")],
    ...need.advise?.(value, action),
  });
}

function useAfterFree({ memory }: Need, { span }: Action, freeing: Action): Finding {
  return finding("use-after-free", {
    message: `${quote(textOf(span))} ${memory} memory that has been given back`,
    span,
    hint: "free a block only once, after its last use",
    notes: [noteOn(freeing, "gives it back here")],
  });
}

export class Needs {
  readonly demands: Demand[] = [];
  /** Whether the action that is being followed runs under no condition. */
  isCertain = true;

  constructor(private readonly suspicions: Suspicion[]) {}

  /** `inner` is the action that has the need, if this one is a call that leads to it. Gives the facts after it. */
  check(need: Need, value: Value, action: Action, facts: Facts, inner?: Action): Facts {
    const { isCertain } = this;
    const { input, first } = value;
    const isRefused = need.refuses(value, isCertain);
    const wrong = isRefused ? value : isCertain && first && need.refuses(first, false) ? first : undefined;
    if (wrong) this.suspicions.push(() => mismatch(need, wrong, action, inner));
    else need.observe?.(value, action);
    if (isCertain && input !== undefined && !this.demands.some((each) => each.input === input && each.need === need)) {
      this.demands.push({ input, need, taker: inner ?? action });
    }
    if (!need.memory || value.number !== undefined) return facts;
    const freeing = freeingOf(facts, value);
    if (freeing) this.suspicions.push(() => useAfterFree(need, action, freeing));
    return need.memory === "frees" ? adding(facts, "freed", action, value.root) : facts;
  }
}
