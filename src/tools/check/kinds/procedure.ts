// The form in which each language hands its program to the inference of kinds. Unlike bytecode, it has one action for
// each word as the user wrote it, and literals that still have their kinds.
import type { Advice } from "../../../source/fix.ts";
import { type Span, textOf } from "../../../source/source.ts";
import type { Finding, FindingCode } from "../finding.ts";
import type { Stack } from "./stack.ts";
import type { Kinds, Value } from "./value.ts";

export class Variable {
  /** Whether a procedure other than the top level stores into it. */
  isSetByCalls = false;
  readonly accesses: Access[] = [];

  constructor(
    readonly name: string,
    /** A `local` is one call's own. An `open` one may hold what the program has not stored. */
    readonly scope: "local" | "global" | "open",
  ) {}
}

/** What a word requires of one of its inputs. A procedure passes it on to its callers. */
export interface Need {
  /** As in "needs an address". */
  readonly noun: string;
  /** If not `wrong-kind`, or `float-mismatch` for a float. */
  readonly code?: FindingCode;
  /** `isCertain` tells that the word is in no branch, loop or call. */
  refuses(value: Value, isCertain: boolean): boolean;
  /** Whether the word uses the memory there, or gives it back. */
  readonly memory?: "uses" | "frees";
  /** Is told of each value that meets the need. */
  observe?(value: Value, taker: Action): void;
  /** If the taker is a call, `inner` is the action that has the need. */
  advise?(value: Value, taker: Action, inner?: Action): Advice | undefined;
}

/** One use of a word, as its rule sees it. */
export interface Use {
  readonly action: Apply;
  readonly procedure: Procedure;
  /** The deepest first. */
  readonly operands: readonly Value[];
  /** What lies under the operands. */
  readonly stack: Stack;
}

/** It is judged once the whole program has been followed, when it is known which values are never taken. */
export type Suspicion = () => Finding | undefined;

/** What a rule gives for a use that is right, though the word's needs would refuse it. */
export const EXEMPT: Suspicion = () => undefined;

export interface Operation {
  readonly name: string;
  readonly inputs: number;
  /** For each output: its kinds, or `{ input }` for an input that is passed on. */
  readonly outputs: readonly (Kinds | { readonly input: number })[];
  /** For each input, the deepest first. */
  readonly needs?: readonly (Need | undefined)[];
  /** Whether its first output is an operand that it has only looked at, which users may not expect back. */
  readonly keeps?: boolean;
  /** The kinds of its one result, where they depend on the operands. */
  resultOf?(operands: readonly Value[]): Kinds;
  /** Whether its result is its first operand moved by an integer: `add` may have them in either order. */
  readonly offsets?: "first" | "either";
  /** A rule of its own. If that suspects something, the needs are not checked. */
  inspect?(use: Use): Suspicion | undefined;
}

interface At<Type> {
  readonly type: Type;
  readonly span: Span;
  /** Its place in its procedure. */
  readonly at: number;
}

export interface Apply extends At<"apply"> {
  readonly operation: Operation;
  /** For an integer literal. */
  readonly number: number | undefined;
}

export interface Access extends At<"get" | "set"> {
  readonly variable: Variable;
  readonly procedure: Procedure;
}

/** With no callee, it may do anything to the stack and to the variables. */
export interface Call extends At<"call"> {
  readonly callee: Procedure | undefined;
}

/** A `branch` takes a flag, and may go to its label. A `return` and a `stop` have none. */
export interface Control extends At<"label" | "jump" | "branch" | "return" | "stop"> {
  readonly label: Label;
}

export type Action = Apply | Access | Call | Control;

export class Label {
  /** Where it is placed. */
  at = -1;
  /** For the head of a loop: the last jump back to it. */
  lastJumpBack = -1;
  /** For the head of a loop: whether the loop calls anything. */
  hasCalls = false;

  /** Code that is skipped only by leaving a loop does not count as guarded by a condition. */
  constructor(readonly endsLoop = false) {}
}

const NO_LABEL = new Label();

/** A word, a block or the top level. A loop is entered only at its head. The last action is a `return`. */
export class Procedure {
  readonly actions: Action[] = [];
  readonly calls: Call[] = [];

  constructor(
    /** Nothing is reported inside a `library` procedure. */
    readonly kind: "top" | "word" | "library",
    readonly span: Span,
  ) {}

  apply(span: Span, operation: Operation, number?: number): void {
    this.actions.push({ type: "apply", span, at: this.actions.length, operation, number });
  }

  access(type: Access["type"], span: Span, variable: Variable): void {
    const access: Access = { type, span, at: this.actions.length, variable, procedure: this };
    this.actions.push(access);
    variable.accesses.push(access);
    if (type === "set" && this.kind !== "top") variable.isSetByCalls = true;
  }

  call(span: Span, callee?: Procedure): void {
    const call: Call = { type: "call", span, at: this.actions.length, callee };
    this.actions.push(call);
    this.calls.push(call);
  }

  control(type: Control["type"], span: Span, label = NO_LABEL): void {
    const at = this.actions.length;
    this.actions.push({ type, span, at, label });
    if (type === "label") label.at = at;
    else if (label.at >= 0) {
      label.lastJumpBack = at;
      label.hasCalls = (this.calls.at(-1)?.at ?? -1) > label.at;
    }
  }
}

/** Whether the action applies one of these words, written in that very place and not brought there by a macro. */
export function isWritten(action: Action | undefined, ...names: string[]): action is Apply {
  return (
    action?.type === "apply" && names.includes(action.operation.name) && textOf(action.span) === action.operation.name
  );
}

/** Whether the action reads a variable by its name, written in that very place. */
export function isWrittenRead(action: Action | undefined): action is Access {
  return action?.type === "get" && textOf(action.span) === action.variable.name;
}
