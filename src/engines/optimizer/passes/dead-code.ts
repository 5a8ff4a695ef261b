import type { Expr } from "../../../wasm/expression.ts";
import { isConstant } from "../../../wasm/node.ts";
import { keepPhis } from "../ir/edges.ts";
import type { IrFunction, Statement } from "../ir/ir.ts";

function hasEffect({ kind, args }: Statement): boolean {
  return kind === "store" || kind === "call" || (kind === "guard" && !isConstant(args[0], 0n));
}

/** Removes the phis, loads and computations that nothing needs. */
export function removeDeadCode({ blocks }: IrFunction): void {
  const sources = new Map<Expr, readonly Expr[]>();
  const live = new Set<Expr>();
  const need = (args: readonly Expr[]): void => {
    for (const arg of args) if (arg.op !== "const") live.add(arg);
  };
  for (const { phis, incoming, statements, terminator } of blocks) {
    for (const [at, phi] of phis.entries())
      sources.set(
        phi,
        incoming.map(({ args }) => args[at]),
      );
    for (const statement of statements) {
      if (hasEffect(statement)) need(statement.args);
      else if (statement.results.length > 0) sources.set(statement.results[0], statement.args);
    }
    need(terminator.args);
  }
  for (const expr of live) need(sources.get(expr) ?? expr.args);
  for (const block of blocks) {
    keepPhis(block, (phi) => live.has(phi));
    block.statements = block.statements.filter((statement) => hasEffect(statement) || live.has(statement.results[0]));
  }
}
