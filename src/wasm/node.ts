import { pace } from "../source/deadline.ts";
import { BYTES_OF, type IntType, isInteger, type OperatorName, type ValueType } from "./operators.ts";

/**
 * Beside WebAssembly's own operators: `const` is an integer, `local` is a variable, `select` has its condition last,
 * and `mask` spreads a condition over all bits.
 */
export type Op = OperatorName | "const" | "local" | "select" | "mask";

export function isDivision(op: Op): boolean {
  return op === "div" || op === "divU" || op === "rem" || op === "remU";
}

/** A pure computation. It reads no memory, so it can be evaluated at any time while its locals are unchanged. */
export class Expr {
  /** The longest way down to a leaf. */
  readonly depth: number;
  /** Whether it divides by something that only a check before it makes safe. */
  readonly mayTrap: boolean;

  constructor(
    readonly op: Op,
    readonly type: ValueType,
    readonly args: readonly Expr[],
    /** A constant's value, signed. */
    readonly value: bigint = 0n,
    /** A local's number. */
    readonly index: number = 0,
  ) {
    pace();
    let depth = 0;
    let mayTrap = isDivision(op) && isInteger(type) && !(args[1].op === "const" && args[1].value > 0n);
    for (let at = 0; at < args.length; at++) {
      depth = Math.max(depth, args[at].depth + 1);
      mayTrap ||= args[at].mayTrap;
    }
    this.depth = depth;
    this.mayTrap = mayTrap;
  }
}

export const NO_ARGS: readonly Expr[] = [];

export function constant(type: IntType, value: number | bigint): Expr {
  const fits = typeof value === "number" && value === (value | 0);
  return new Expr("const", type, NO_ARGS, fits ? BigInt(value) : BigInt.asIntN(8 * BYTES_OF[type], BigInt(value)));
}

export function local(type: ValueType, index: number): Expr {
  return new Expr("local", type, NO_ARGS, 0n, index);
}

export function isConstant(expr: Expr, value?: bigint): boolean {
  return expr.op === "const" && (value === undefined || expr.value === value);
}
