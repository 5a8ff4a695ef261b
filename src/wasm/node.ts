import { pace } from "../source/deadline.ts";
import { BYTES_OF, type IntType, isInteger, type OperatorName, type ValueType } from "./operators.ts";
import type { VectorOp } from "./vectors.ts";

/**
 * Beside WebAssembly's own operators: `const` is an integer, `local` is a variable, `select` has its condition last,
 * and `mask` spreads a condition over all bits.
 */
export type Op = OperatorName | VectorOp | "const" | "local" | "select" | "mask";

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
    /** A constant's value, signed. A local that has one other than 0 is below it, taken as unsigned. */
    readonly value: bigint = 0n,
    /** A local's number. */
    readonly index: number = 0,
  ) {
    pace();
    let depth = 0;
    let mayTrap =
      args.length === 2 && isDivision(op) && isInteger(type) && !(args[1].op === "const" && args[1].value > 0n);
    for (let at = 0; at < args.length; at++) {
      const arg = args[at];
      if (arg.depth >= depth) depth = arg.depth + 1;
      mayTrap ||= arg.mayTrap;
    }
    this.depth = depth;
    this.mayTrap = mayTrap;
  }
}

export const NO_ARGS: readonly Expr[] = [];

/** Small constants are made once, since making any BigInt is slow. */
const SMALL_CONSTANTS: Record<IntType, (Expr | undefined)[]> = { i32: new Array(1024), i64: new Array(1024) };
const LEAST_SMALL = -256;

export function constant(type: IntType, value: number | bigint): Expr {
  if (typeof value !== "number" || value !== (value | 0))
    return new Expr("const", type, NO_ARGS, BigInt.asIntN(8 * BYTES_OF[type], BigInt(value)));
  const small = SMALL_CONSTANTS[type];
  const at = value - LEAST_SMALL;
  if (at < 0 || at >= small.length) return new Expr("const", type, NO_ARGS, BigInt(value));
  small[at] ??= new Expr("const", type, NO_ARGS, BigInt(value));
  return small[at];
}

export function local(type: ValueType, index: number): Expr {
  return new Expr("local", type, NO_ARGS, 0n, index);
}

export function isConstant(expr: Expr, value?: bigint): boolean {
  return expr.op === "const" && (value === undefined || expr.value === value);
}
