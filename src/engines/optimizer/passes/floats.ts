// Cells have no type, so float arithmetic is wrapped in reinterpretations. Those cancel within an expression. This
// gives phis, loads and stores a float type too, so that floats stay in float registers.
import { type Expr, reinterpret } from "../../../wasm/expression.ts";
import { isInteger, REINTERPRETED } from "../../../wasm/operators.ts";
import { type IrFunction, usersIn, Value } from "../ir/ir.ts";
import { rewrite } from "../ir/rewrite.ts";

/** Values that phis join must share a type. Each group counts its uses as floats against those as integers. */
class Groups {
  private readonly leaders = new Map<Expr, Expr>();
  private readonly votes = new Map<Expr, number>();

  join(a: Expr, b: Expr): void {
    const [first, second] = [this.leaderOf(a), this.leaderOf(b)];
    if (first !== second) this.leaders.set(second, first);
  }

  vote(value: Expr, isFloat: boolean): void {
    const leader = this.leaderOf(value);
    this.votes.set(leader, (this.votes.get(leader) ?? 0) + (isFloat ? 2 : -1));
  }

  isFloat(value: Expr): boolean {
    return isInteger(value.type) && (this.votes.get(this.leaderOf(value)) ?? 0) > 0;
  }

  private leaderOf(value: Expr): Expr {
    let leader = value;
    for (let next = this.leaders.get(leader); next; next = this.leaders.get(leader)) leader = next;
    if (leader !== value) this.leaders.set(value, leader);
    return leader;
  }
}

function countVotes({ blocks }: IrFunction): Groups {
  const groups = new Groups();
  const edges = blocks.flatMap(({ outgoing }) => outgoing);
  for (const { to, args } of edges)
    for (const [at, arg] of args.entries()) if (arg instanceof Value) groups.join(to.phis[at], arg);
  for (const { to, args } of edges) {
    for (const [at, arg] of args.entries()) if (arg.depth > 0) groups.vote(to.phis[at], arg.op === "reinterpret");
  }
  const seen = new Set<Expr>();
  const visit = (expr: Expr): void => {
    if (expr.depth === 0 || seen.has(expr)) return;
    seen.add(expr);
    for (const arg of expr.args) {
      if (arg instanceof Value) groups.vote(arg, expr.op === "reinterpret");
      else visit(arg);
    }
  };
  for (const block of blocks) for (const { args } of usersIn(block)) args.forEach(visit);
  return groups;
}

function asFloat(value: Value): Value {
  const float = new Value(REINTERPRETED[value.type]);
  value.replacement = reinterpret(float);
  return float;
}

export function retypeFloats(fn: IrFunction): void {
  if (fn.hasFloats === false) return;
  const groups = countVotes(fn);
  for (const block of fn.blocks) {
    for (const [at, phi] of block.phis.entries()) {
      if (!groups.isFloat(phi)) continue;
      block.phis[at] = asFloat(phi);
      for (const { args } of block.incoming) args[at] = reinterpret(args[at]);
    }
    for (const statement of block.statements) {
      if (statement.kind !== "load" || statement.access === "u8" || !groups.isFloat(statement.results[0])) continue;
      statement.results = [asFloat(statement.results[0])];
      statement.access = statement.results[0].type;
    }
  }
  rewrite(fn);
  for (const statement of fn.blocks.flatMap(({ statements }) => statements)) {
    if (statement.kind !== "store" || statement.access === "u8" || statement.args[1].op !== "reinterpret") continue;
    statement.args[1] = statement.args[1].args[0];
    statement.access = statement.args[1].type;
  }
}
