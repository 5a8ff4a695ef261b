// Builds SSA form on demand, after Braun et al., "Simple and Efficient Construction of Static Single Assignment Form".

import type { Places } from "../../../analysis/mod-ref.ts";
import type { Expr } from "../../../wasm/expression.ts";
import type { ValueType } from "../../../wasm/operators.ts";
import type { Budget } from "../budget.ts";
import { BasicBlock, type Edge, Value } from "../ir/ir.ts";
import { isSameValue } from "../ir/rewrite.ts";

/** Something that can be assigned: a stack slot, a local, a variable or a register. */
export interface SsaVariable {
  readonly type: ValueType;
  /** Its bit, if every assignment also goes to memory and the value in hand is only a copy. */
  readonly place?: Places;
  /** Its value at a block where no assignment reaches, or undefined if the blocks before must be asked. */
  origin(block: OpenBlock): Expr | undefined;
}

/** A block under construction. */
export class OpenBlock extends BasicBlock {
  /** The values at the block's end so far. */
  readonly values = new Map<SsaVariable, Expr>();
  /** What calls in this block may have changed in memory. */
  clobbered: Places = 0n;
  /** An edge that closes a loop may still come. */
  isHeader = false;
  /** Set if the whole stack is in memory at the start of this block. At an anchor, the edges bring the top items too. */
  stackInMemory?: { readonly sp: Expr; readonly isAnchor?: boolean } = undefined;
  /** Its edges come only from open blocks. */
  declare readonly incoming: readonly (Edge & { readonly from: OpenBlock })[];

  constructor(
    public isInLoop: boolean,
    frequency: number,
  ) {
    super(frequency);
  }

  clobber(places: Places): void {
    this.clobbered |= places;
    for (const variable of this.values.keys())
      if (variable.place && variable.place & places) this.values.delete(variable);
  }
}

export class Definitions {
  private readonly unfinished: { block: OpenBlock; variable: SsaVariable; index: number }[] = [];

  constructor(private readonly budget: Budget) {}

  read(start: OpenBlock, variable: SsaVariable): Expr {
    const known = start.values.get(variable);
    if (known) return known;
    for (const pending = [start]; pending.length > 0; ) {
      this.budget.spend();
      const block = pending[pending.length - 1];
      const value = block.values.get(variable) ?? variable.origin(block) ?? this.merge(block, variable, pending);
      if (!value) continue;
      block.values.set(variable, value);
      pending.pop();
    }
    return start.values.get(variable) as Expr;
  }

  /** Gives the phis of loop headers their arguments, now that all edges are there. */
  finish(): void {
    for (const { block, variable, index } of this.unfinished) {
      for (const edge of block.incoming) {
        this.budget.spend();
        edge.args[index] = this.read(edge.from, variable);
      }
    }
  }

  /** Gives nothing while it waits for the blocks before, which it adds to `pending`. */
  private merge(block: OpenBlock, variable: SsaVariable, pending: OpenBlock[]): Expr | undefined {
    if (block.isHeader) {
      this.unfinished.push({ block, variable, index: block.phis.length });
      return addPhi(block, variable.type, []);
    }
    const waiting = pending.length;
    for (const { from } of block.incoming) if (!from.values.has(variable)) pending.push(from);
    if (pending.length > waiting) return undefined;
    return joinValues(
      block,
      block.incoming.map(({ from }) => from.values.get(variable) as Expr),
    );
  }
}

function addPhi(block: BasicBlock, type: ValueType, values: readonly Expr[]): Value {
  const phi = new Value(type);
  for (const [at, value] of values.entries()) block.incoming[at].args[block.phis.length] = value;
  block.phis.push(phi);
  return phi;
}

/** The value that is one of these, by the edge that control came along. */
export function joinValues(block: BasicBlock, values: readonly Expr[]): Expr {
  const [first] = values;
  return values.every((value) => isSameValue(value, first)) ? first : addPhi(block, first.type, values);
}
