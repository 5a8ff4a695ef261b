// A variable that a region does not set keeps its value while the region runs. If that value is likely to last, the
// region is compiled for it, and its entry checks that it is still there.

import { type Places, placeOfRegister, placeOfVariable } from "../../../analysis/mod-ref.ts";
import type { Outline } from "../../../analysis/outline.ts";
import { addressOfRegister, type Layout, type Register } from "../../../runtime/layout.ts";
import type { Expr } from "../../../wasm/expression.ts";
import { constant } from "../../../wasm/node.ts";
import type { IntType } from "../../../wasm/operators.ts";
import type { Constants } from "../compilation.ts";
import type { Assumption } from "../emit/entry.ts";
import type { Counts } from "../profile/counters.ts";

/** Each is a test on every entry. */
const MOST_ASSUMPTIONS = 96;

/** A variable may be declared with one value, and then be given its real one. */
const MOST_ASSIGNMENTS = 2;

function readAt(view: DataView, type: IntType, address: number): Expr {
  return constant(type, type === "i32" ? view.getInt32(address, true) : view.getBigInt64(address, true));
}

export function stillHolds({ address, value }: Assumption, view: DataView): boolean {
  return readAt(view, value.type as IntType, address).value === value.value;
}

/** The variables that are set in a loop, or have been set often. */
export function findChanging(outline: Outline, counts: Counts): Set<number> {
  const assignments = new Map<number, number>();
  for (const [pc, { op, a }] of outline.program.code.entries()) {
    if (op.stores !== "variable") continue;
    const times = outline.loopDepth[pc] > 0 ? Number.POSITIVE_INFINITY : counts.runsAt(pc);
    assignments.set(a, (assignments.get(a) ?? 0) + times);
  }
  return new Set([...assignments].filter(([, times]) => times > MOST_ASSIGNMENTS).map(([variable]) => variable));
}

export class Speculation implements Constants {
  /** By address. */
  readonly assumptions = new Map<number, Assumption>();

  constructor(
    private readonly layout: Layout,
    private readonly view: DataView,
    /** What the region may write. */
    private readonly writes: Places,
    private readonly changing: ReadonlySet<number>,
    /** The addresses of earlier assumptions that have failed. */
    private readonly failed: ReadonlySet<number>,
  ) {}

  ofVariable(index: number): Expr | undefined {
    const { variables, variableCount, cell, cellBytes } = this.layout;
    if (index < 0 || index >= variableCount || this.changing.has(index)) return undefined;
    return this.assume(cell, variables + index * cellBytes, placeOfVariable(index));
  }

  /** Each access to memory is checked against its end. */
  ofRegister(register: Register): Expr | undefined {
    return register === "memoryEnd"
      ? this.assume("i32", addressOfRegister(register), placeOfRegister(register))
      : undefined;
  }

  private assume(type: IntType, address: number, place: Places): Expr | undefined {
    const known = this.assumptions.get(address);
    if (known) return known.value;
    if (this.writes & place || this.failed.has(address) || this.assumptions.size >= MOST_ASSUMPTIONS) return undefined;
    const value = readAt(this.view, type, address);
    this.assumptions.set(address, { address, value });
    return value;
  }
}
