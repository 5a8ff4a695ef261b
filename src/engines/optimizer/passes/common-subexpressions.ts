import { Expr } from "../../../wasm/node.ts";
import { type BasicBlock, type IrFunction, type Statement, usersIn, Value } from "../ir/ir.ts";

function nameInBlock(block: BasicBlock): void {
  const users = usersIn(block);
  const seen = new Set<Expr>();
  const shared = new Map<Expr, Value | undefined>();
  const count = (expr: Expr): void => {
    if (expr.depth === 0) return;
    if (seen.has(expr)) {
      shared.set(expr, undefined);
      return;
    }
    seen.add(expr);
    expr.args.forEach(count);
  };
  for (const { args } of users) args.forEach(count);
  if (shared.size === 0) return;
  const statements: Statement[] = [];
  const name = (expr: Expr): Expr => {
    if (expr.depth === 0) return expr;
    const known = shared.get(expr);
    if (known) return known;
    const tree = new Expr(expr.op, expr.type, expr.args.map(name));
    if (!shared.has(expr)) return tree;
    const value = new Value(expr.type);
    shared.set(expr, value);
    statements.push({ kind: "let", args: [tree], results: [value] });
    return value;
  };
  for (const [at, user] of users.entries()) {
    user.args = user.args.map(name);
    if (at < block.statements.length) statements.push(block.statements[at]);
  }
  block.statements = statements;
}

/** Computes once what a block uses more than once, which leaves every expression a tree. */
export function nameSharedExpressions({ blocks }: IrFunction): void {
  blocks.forEach(nameInBlock);
}
