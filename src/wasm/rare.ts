import { type Expr, gtU, ltU, xor } from "./expression.ts";
import { isConstant, Expr as Node } from "./node.ts";
import { isInteger } from "./operators.ts";

class RareCondition extends Node {}

/** V8 lays out the false arm first, but only after turning `!=` and `== 0` round. */
function unturnable(condition: Expr): Expr {
  const [a, b] = condition.args;
  if (condition.op === "ne" && isInteger(a.type)) return gtU(xor(a, b), 0);
  return condition.op === "eq" && isInteger(a.type) && isConstant(b, 0n) ? ltU(a, 1) : condition;
}

/** The same condition, marked as seldom true, so that what it leads to is kept out of the way. */
export function rare(condition: Expr): Expr {
  const plain = unturnable(condition.depth > 0 || isConstant(condition) ? condition : gtU(condition, 0));
  return isConstant(plain) ? plain : new RareCondition(plain.op, plain.type, plain.args);
}

export function isRare(condition: Expr): boolean {
  return condition instanceof RareCondition;
}
