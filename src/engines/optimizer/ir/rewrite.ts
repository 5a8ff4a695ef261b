import type { Expr } from "../../../wasm/expression.ts";
import { isConstant } from "../../../wasm/node.ts";
import { apply } from "../../../wasm/simplify.ts";
import { type IrFunction, usersIn, Value } from "./ir.ts";

export function isSameValue(a: Expr, b: Expr): boolean {
  return a === b || (isConstant(a) && isConstant(b, a.value));
}

export function isSameExpression(a: Expr, b: Expr): boolean {
  if (a === b || a.depth === 0) return isSameValue(a, b);
  return a.op === b.op && a.type === b.type && a.args.every((arg, at) => isSameExpression(arg, b.args[at]));
}

/** The expression with other leaves, simplified. */
export function substitute(expr: Expr, leafFor: (leaf: Expr) => Expr): Expr {
  if (expr.depth === 0) return leafFor(expr);
  const args = expr.args.map((arg) => substitute(arg, leafFor));
  return args.every((arg, at) => arg === expr.args[at]) ? expr : apply(expr.op, expr.type, args);
}

export function resolve(start: Expr): Expr {
  let expr = start;
  while (expr instanceof Value && expr.replacement) expr = expr.replacement;
  return expr;
}

/** Puts each value's replacement in its place, and simplifies what that changes. */
export function rewrite({ blocks }: IrFunction): void {
  const rewritten = new Map<Expr, Expr>();
  const visit = (original: Expr): Expr => {
    const expr = resolve(original);
    if (expr.depth === 0) return expr;
    let result = rewritten.get(expr);
    if (!result) {
      const args = expr.args.map(visit);
      result = args.every((arg, at) => arg === expr.args[at]) ? expr : apply(expr.op, expr.type, args);
      rewritten.set(expr, result);
    }
    return result;
  };
  for (const block of blocks) for (const user of usersIn(block)) user.args = user.args.map(visit);
}
