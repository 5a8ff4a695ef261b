// Turns a check in a loop into one before it, which covers the first round and the last.
import { upperBound } from "../../../../wasm/bounds.ts";
import { add, convert, convertU, div, type Expr, le, ltU, mul, not, sub } from "../../../../wasm/expression.ts";
import { constant, isConstant, type Op } from "../../../../wasm/node.ts";
import { BYTES_OF, isInteger } from "../../../../wasm/operators.ts";
import { areNeighbours, type BoundsCheck, checkOfIndex } from "../../ir/addresses.ts";
import type { BasicBlock } from "../../ir/ir.ts";
import { isSameExpression } from "../../ir/rewrite.ts";
import type { HotPath } from "./hot-path.ts";
import { Induction, isInvariant, type Progression } from "./induction.ts";

/** With 64-bit cells, rounds and strides must stay below this, so that their product cannot wrap. */
const SMALL = 2n ** 31n;

/** The signed comparisons. In an ascending one, the first operand is the lower. */
const ORDERINGS: Partial<Record<Op, { readonly isAscending: boolean; readonly isStrict: boolean }>> = {
  lt: { isAscending: true, isStrict: true },
  le: { isAscending: true, isStrict: false },
  gt: { isAscending: false, isStrict: true },
  ge: { isAscending: false, isStrict: false },
};

/** What a test that every round makes tells about how many rounds there are. */
interface Bound {
  /** The rest holds only if these do. */
  readonly premises: readonly Expr[];
  /** The last round, from 0, in which the test lets the loop go on. It is an i64. */
  readonly lastPassed: Expr;
  /** Whether control comes to that block only after passing the test in the same round. */
  isAfterTest(block: BasicBlock): boolean;
}

/** An index that must stay below a size, from the first round to the last. */
interface Sweep extends BoundsCheck, Progression {
  readonly lastRound: Expr;
}

export class Ranges {
  readonly induction: Induction;
  private readonly bound?: Bound;
  private readonly premises: Expr[] = [];
  private readonly sweeps: Sweep[] = [];

  constructor(private readonly path: HotPath) {
    this.induction = new Induction(path);
    const opening = path.opening();
    for (const block of [...opening, ...path.closing()]) {
      const upToTest = opening.slice(0, opening.indexOf(block) + 1);
      const found = this.boundFrom(block);
      this.bound ??= found && { ...found, isAfterTest: (other) => upToTest.length > 0 && !upToTest.includes(other) };
    }
  }

  /** Adds conditions under which this one, in that block, holds in no round. Tells whether there are any. */
  ruleOut(condition: Expr, block: BasicBlock): boolean {
    const { induction, bound } = this;
    const whole = induction.progressionOf(condition);
    if (isInvariant(whole)) return this.assume([not(whole.start)]);
    if (!bound || (condition.op !== "geU" && condition.op !== "leU")) return false;
    const operands = condition.args.map((arg) => induction.progressionOf(arg));
    const [index, limit] = condition.op === "geU" ? operands : operands.reverse();
    if (!index || !isInvariant(limit) || upperBound(limit.start) >= 2n * SMALL) return false;
    const { start, stride } = index;
    const small = constant("i64", SMALL);
    const hasSmallStride = start.type === "i64" ? [ltU(add(stride, small), add(small, small))] : [];
    if (isConstant(ltU(start, limit.start), 0n) || !this.assume([...bound.premises, ...hasSmallStride])) return false;
    const lastRound = add(bound.lastPassed, bound.isAfterTest(block) ? 0 : 1);
    this.sweeps.push({ start, stride, lastRound, ...checkOfIndex(start, limit.start) });
    return true;
  }

  /** All that has been ruled out stays so if these hold before the loop. */
  conditions(): Expr[] {
    const { sweeps } = this;
    for (const sweep of sweeps) {
      const { start, stride, lastRound, size } = sweep;
      const alike = sweeps.filter(
        (other) =>
          areNeighbours(sweep, other) &&
          isSameExpression(stride, other.stride) &&
          isSameExpression(lastRound, other.lastRound),
      );
      // One that lies between two others is inside if they are.
      const hasLower = alike.some(({ displacement }) => displacement < sweep.displacement);
      if (hasLower && alike.some(({ displacement }) => displacement > sweep.displacement)) continue;
      const last = add(convertU("i64", start), mul(lastRound, convert("i64", stride)));
      for (const condition of [ltU(start, size), ltU(last, convertU("i64", size))]) this.add(condition);
    }
    return this.premises;
  }

  private assume(conditions: readonly Expr[]): boolean {
    if (conditions.some((condition) => isConstant(condition, 0n))) return false;
    for (const condition of conditions) this.add(condition);
    return true;
  }

  private add(condition: Expr): void {
    if (!isConstant(condition, 1n) && !this.premises.some((known) => isSameExpression(known, condition)))
      this.premises.push(condition);
  }

  /** If the block can leave the loop, by a test of a value that moves evenly. */
  boundFrom(block: BasicBlock): Omit<Bound, "isAfterTest"> | undefined {
    const staying = block.outgoing.map(({ to }) => this.path.members.has(to));
    if (block.terminator.kind !== "branch" || staying[0] === staying[1]) return undefined;
    const { op, args } = staying[0] ? block.terminator.args[0] : not(block.terminator.args[0]);
    const ordering = ORDERINGS[op];
    if (!ordering) return undefined;
    const [low, high] = (ordering.isAscending ? args : args.toReversed()).map((arg) =>
      this.induction.progressionOf(arg),
    );
    const { type } = args[0];
    if (!low || !high || !isInteger(type) || !isConstant(low.stride) || !isConstant(high.stride)) return undefined;
    const step = low.stride.value - high.stride.value;
    if (step <= 0n || step >= SMALL || (low.stride.value !== 0n && high.stride.value !== 0n)) return undefined;
    // The side that moves must not wrap in its last step.
    const greatest = 2n ** BigInt(8 * BYTES_OF[type] - 1) - 1n;
    const hasRoom = low.stride.value
      ? le(high.start, constant(type, greatest - step))
      : le(constant(type, step - greatest), low.start);
    const distance = convertU("i64", sub(high.start, low.start));
    return {
      premises: [le(low.start, high.start), hasRoom, ...(type === "i64" ? [ltU(distance, constant(type, SMALL))] : [])],
      lastPassed: div(sub(distance, ordering.isStrict ? 1 : 0), constant("i64", step)),
    };
  }
}
