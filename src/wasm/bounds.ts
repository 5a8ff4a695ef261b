import type { Expr } from "./node.ts";
import { BYTES_OF } from "./operators.ts";

/** Looking further seldom shows anything. */
const DEEPEST_LOOK = 6;

function greatestOf({ op, args, value }: Expr, all: bigint, depthLeft: number): bigint {
  if (op === "const") return value & all;
  if (op === "local") return value > 0n ? value - 1n : all;
  if (depthLeft === 0) return all;
  const of = (at: number): bigint => upperBound(args[at], depthLeft - 1);
  const shift = (): bigint => args[1].value & (all > 0xffffffffn ? 63n : 31n);
  switch (op) {
    case "and":
      return args[1].op === "const" || of(1) < of(0) ? of(1) : of(0);
    case "add":
      return of(0) + of(1);
    case "mul":
      return of(0) * of(1);
    case "shl":
      return args[1].op === "const" ? of(0) << shift() : all;
    case "shrU":
      return args[1].op === "const" ? of(0) >> shift() : all;
    case "remU":
      return of(1);
    case "wrap":
    case "extendU":
      return of(0);
    default:
      return all;
  }
}

/** An integer, taken as unsigned, is sure to be no greater than this. */
export function upperBound(expr: Expr, depthLeft = DEEPEST_LOOK): bigint {
  const all = BYTES_OF[expr.type] === 4 ? 0xffffffffn : 0xffffffffffffffffn;
  const greatest = greatestOf(expr, all, depthLeft);
  return greatest < all ? greatest : all;
}
