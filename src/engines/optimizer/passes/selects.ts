// A branch that only chooses between cheap values becomes a select, which no processor can mispredict.
import { type Expr, select } from "../../../wasm/expression.ts";
import { isDivision } from "../../../wasm/node.ts";
import { isInteger } from "../../../wasm/operators.ts";
import { absorbSuccessors, discard, jump, relist } from "../ir/edges.ts";
import type { BasicBlock, IrFunction } from "../ir/ir.ts";

/** Both arms are computed, so together with the selects they may cost about as much as a mispredicted branch saves. */
const MOST_OPERATIONS = 8;
const DIVISION_COST = 4;

/** A branch that goes one way less often than this is predicted well, and costs less than a select. */
const PREDICTABLE = 0.02;

function collect(exprs: readonly Expr[], found = new Set<Expr>()): Set<Expr> {
  for (const expr of exprs) {
    if (expr.depth === 0 || found.has(expr)) continue;
    found.add(expr);
    collect(expr.args, found);
  }
  return found;
}

function isPureArm({ incoming, statements, terminator }: BasicBlock): boolean {
  return (
    incoming.length === 1 &&
    terminator.kind === "jump" &&
    statements.every(({ kind, args }) => kind === "let" && !args[0].mayTrap)
  );
}

/** Counts what only one of the arms computes. */
function costOf(condition: Expr, yes: BasicBlock, no: BasicBlock): number {
  const [first, second] = [yes, no].map(({ statements, outgoing }) =>
    collect([...statements.flatMap(({ args }) => args), ...outgoing[0].args]),
  );
  const anyway = collect([condition]);
  let cost = 0;
  for (const expr of [...first, ...second]) {
    if (!anyway.has(expr) && !(first.has(expr) && second.has(expr))) cost += isDivision(expr.op) ? DIVISION_COST : 1;
  }
  // WebAssembly's select of floats is a branch.
  for (const [at, arg] of yes.outgoing[0].args.entries()) {
    if (arg !== no.outgoing[0].args[at]) cost += isInteger(arg.type) ? 1 : Number.POSITIVE_INFINITY;
  }
  return cost;
}

function convert(block: BasicBlock): boolean {
  if (block.terminator.kind !== "branch") return false;
  const {
    args: [condition],
    probability = 0.5,
  } = block.terminator;
  if (Math.min(probability, 1 - probability) < PREDICTABLE) return false;
  const [yes, no] = block.outgoing.map(({ to }) => to);
  if (!isPureArm(yes) || !isPureArm(no) || yes.phis.length + no.phis.length > 0) return false;
  const [[kept], [dropped]] = [yes.outgoing, no.outgoing];
  if (kept.to !== dropped.to || costOf(condition, yes, no) > MOST_OPERATIONS) return false;
  block.statements.push(...yes.statements, ...no.statements);
  const args = kept.args.map((arg, at) => select(condition, arg, dropped.args[at]));
  jump(block, kept.to, args);
  discard(yes);
  discard(no);
  absorbSuccessors(block);
  return true;
}

export function convertBranchesToSelects(fn: IrFunction): void {
  // Later blocks come first, so that an inner conditional is done before the one around it.
  for (const block of fn.blocks.toReversed()) while (convert(block));
  relist(fn);
}
