import type { Shuffle } from "../bytecode/definition.ts";
import type { Expr } from "../wasm/expression.ts";
import { isConstant } from "../wasm/node.ts";
import { unknown } from "./evaluator.ts";
import type { Block } from "./graph.ts";

/** The depth of the stack at the anchor. A value is known if it is a constant, or this plus a constant. */
export const ANCHOR_DEPTH = unknown("i32");

/** States are copied for every block, so they remember only the topmost items and the newest locals. */
const MOST_KNOWN = 24;

/** A loop that shrinks the stack is gone through again for each item proven before it. */
const MOST_PROVEN_AT_ANCHOR = 6;

export const NONE_WRITTEN = 2 ** 29;

function isKnown(value: Expr): boolean {
  return (
    isConstant(value) ||
    value === ANCHOR_DEPTH ||
    (value.op === "add" && value.args[0] === ANCHOR_DEPTH && isConstant(value.args[1]))
  );
}

function isSame(a: Expr, b: Expr | undefined): boolean {
  return (
    a === b ||
    (a.op === b?.op && (isConstant(a) ? a.value === b.value : a.op === "add" && a.args[1].value === b.args[1].value))
  );
}

/** Known values by their slot or their local's number, the newest first. It never changes, so states share it. */
type Known = { readonly key: number; readonly value: Expr; readonly older: Known } | undefined;

function lookUp(known: Known, key: number): Expr | undefined {
  for (let each = known; each; each = each.older) if (each.key === key) return each.value;
  return undefined;
}

function asMap(known: Known): Map<number, Expr> {
  return known ? asMap(known.older).set(known.key, known.value) : new Map();
}

/** Gives the same list if all of it is kept. */
function filter(known: Known, keeps: (key: number, value: Expr, age: number) => boolean, age = 0): Known {
  if (!known) return undefined;
  const { key, value } = known;
  const older = filter(known.older, keeps, age + 1);
  if (!keeps(key, value, age)) return older;
  return older === known.older ? known : { key, value, older };
}

function intersect(own: Known, other: Known): Known {
  return own === other ? own : filter(own, (key, value) => isSame(value, lookUp(other, key)));
}

/**
 * What holds at a point on every path to it. The depth is counted from an anchor: the last point where it was not
 * known. Slot 0 is the first above the stack as it was there.
 */
export class State {
  height = 0;
  /** The stack held at least this many items at the anchor. */
  proven = 0;
  /** The slots from this one up may differ from the stack in memory. */
  lowestWritten = NONE_WRITTEN;
  private knownItems: Known;
  private knownLocals: Known;

  constructor(readonly anchor: Block) {}

  /** The known ones, by slot. */
  get items(): ReadonlyMap<number, Expr> {
    return asMap(this.knownItems);
  }

  get locals(): ReadonlyMap<number, Expr> {
    return asMap(this.knownLocals);
  }

  copy(): State {
    const copy = new State(this.anchor);
    copy.height = this.height;
    copy.proven = this.proven;
    copy.lowestWritten = this.lowestWritten;
    copy.knownItems = filter(this.knownItems, (slot) => slot >= this.height - MOST_KNOWN);
    copy.knownLocals = this.knownLocals;
    return copy;
  }

  /** The same point, counted from a new anchor. If the stack was reshaped, nothing is known of its depth. */
  reanchored(anchor: Block, wasReshaped: boolean): State {
    const state = new State(anchor);
    state.proven = wasReshaped ? 0 : Math.min(this.proven + this.height, MOST_PROVEN_AT_ANCHOR);
    state.knownLocals = filter(this.knownLocals, (_, value) => isConstant(value));
    return state;
  }

  /** Keeps only what also holds in the other, which has the same anchor and height. Tells whether anything was lost. */
  meet(other: State): boolean {
    const isWider = other.proven < this.proven || other.lowestWritten < this.lowestWritten;
    this.proven = Math.min(this.proven, other.proven);
    this.lowestWritten = Math.min(this.lowestWritten, other.lowestWritten);
    const { knownItems, knownLocals } = this;
    this.knownItems = intersect(knownItems, other.knownItems);
    this.knownLocals = intersect(knownLocals, other.knownLocals);
    return this.knownItems !== knownItems || this.knownLocals !== knownLocals || isWider;
  }

  /** Control goes on only if the stack holds that many items. */
  require(count: number): void {
    this.proven = Math.max(this.proven, count - this.height);
  }

  pop(count: number): (Expr | undefined)[] {
    this.require(count);
    this.height -= count;
    const values = new Array<Expr | undefined>(count);
    for (let at = count - 1; at >= 0; at--) {
      const top = this.knownItems?.key === this.height + at ? this.knownItems : undefined;
      values[at] = top?.value;
      if (top) this.knownItems = top.older;
    }
    return values;
  }

  push(value?: Expr): void {
    if (value && isKnown(value)) this.knownItems = { key: this.height, value, older: this.knownItems };
    this.lowestWritten = Math.min(this.lowestWritten, this.height++);
  }

  shuffle({ inputs, outputs }: Shuffle): void {
    const values = this.pop(inputs);
    let { lowestWritten } = this;
    for (let at = 0; at < outputs.length; at++) {
      if (outputs[at] !== at) lowestWritten = Math.min(lowestWritten, this.height);
      this.push(values[outputs[at]]);
    }
    this.lowestWritten = lowestWritten;
  }

  /** The stack in memory is brought up to date, and may then be changed there. */
  spill(mayChange: boolean): void {
    this.lowestWritten = NONE_WRITTEN;
    if (mayChange) this.knownItems = undefined;
  }

  getLocal(index: number): Expr | undefined {
    return lookUp(this.knownLocals, index);
  }

  /** The locals of a call that has returned would crowd out its callers'. */
  forgetLocalsFrom(first: number): void {
    this.knownLocals = filter(this.knownLocals, (key) => key < first);
  }

  setLocal(index: number, value: Expr): void {
    const older = filter(this.knownLocals, (key) => key !== index);
    this.knownLocals = isKnown(value)
      ? filter({ key: index, value, older }, (_key, _value, age) => age < MOST_KNOWN)
      : older;
  }
}
