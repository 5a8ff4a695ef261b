// Checks what every pass must keep true. Tests and the fuzzer run it after each pass.
import { opcodeOf } from "../../../wasm/encode-expression.ts";
import type { Expr } from "../../../wasm/expression.ts";
import { typeOfAccess } from "../../../wasm/operators.ts";
import { type BasicBlock, type IrFunction, type Statement, usersIn, Value } from "./ir.ts";

const EDGE_COUNTS = { jump: 1, branch: 2, return: 0, unreachable: 0, "tail-call": 0 };

function demand(holds: boolean, flaw: string): void {
  if (!holds) throw new Error(`bad IR: ${flaw}`);
}

function verifyEdges(block: BasicBlock, listed: ReadonlySet<BasicBlock>): void {
  const { terminator, outgoing, incoming } = block;
  const fits =
    terminator.kind === "switch"
      ? terminator.cases.every((at) => at < outgoing.length) && outgoing.every(({ args }) => args.length === 0)
      : outgoing.length === EDGE_COUNTS[terminator.kind];
  demand(fits, `the edges of a ${terminator.kind} do not fit it`);
  for (const edge of outgoing) {
    const { from, to, args } = edge;
    demand(from === block && to.incoming.includes(edge), "an edge is missing at its target");
    demand(listed.has(to), "an edge leads out of the function");
    const matches = args.length === to.phis.length && args.every(({ type }, at) => type === to.phis[at].type);
    demand(matches, "an edge's arguments do not match its target's phis");
  }
  for (const edge of incoming) {
    const isKnown = edge.to === block && edge.from.outgoing.includes(edge) && listed.has(edge.from);
    demand(isKnown, "an edge is missing at its source");
  }
}

function isWellTyped(expr: Expr): boolean {
  const { op, args } = expr;
  if (op === "const" || op === "local") return true;
  if (op === "mask") return args[0].type === "i32";
  if (op === "select") return args[0].type === args[1].type && args[2].type === "i32";
  return Boolean(opcodeOf(expr)) && (expr.type === "v128" || args.every(({ type }) => type === args[0].type));
}

function fitsItsOperands(statement: Statement): boolean {
  const { args, results } = statement;
  switch (statement.kind) {
    case "let":
      return args[0].type === results[0].type;
    case "load":
    case "store":
      return args[0].type === "i32" && (args[1] ?? results[0]).type === typeOfAccess(statement.access);
    case "guard":
      return args[0].type === "i32";
    case "call": {
      const { target } = statement;
      return typeof target === "function" || String(target.params) === String(args.map(({ type }) => type));
    }
  }
}

/** Adds the values that the expressions read. */
function addUses(exprs: readonly Expr[], uses: Set<Expr>, seen = new Set<Expr>()): void {
  for (const expr of exprs) {
    if (expr instanceof Value) uses.add(expr);
    if (seen.has(expr)) continue;
    seen.add(expr);
    demand(isWellTyped(expr), `the operands of ${expr.op} have the wrong types`);
    addUses(expr.args, uses, seen);
  }
}

/** The values that some path from the entry reads before it assigns them. */
function liveOnEntry({ blocks }: IrFunction): Set<Expr> {
  const liveAtStart = new Map(blocks.map((block) => [block, new Set<Expr>()]));
  const pending = new Set(blocks.toReversed());
  for (const block of pending) {
    pending.delete(block);
    const live = new Set<Expr>(block.outgoing.flatMap(({ to }) => [...(liveAtStart.get(to) ?? [])]));
    for (const user of usersIn(block).reverse()) {
      if ("results" in user) for (const result of user.results as Value[]) live.delete(result);
      addUses(user.args, live);
    }
    for (const phi of block.phis) live.delete(phi);
    if (live.size === liveAtStart.get(block)?.size) continue;
    liveAtStart.set(block, live);
    for (const { from } of block.incoming) pending.add(from);
  }
  return liveAtStart.get(blocks[0]) as Set<Expr>;
}

/** Throws at the first flaw. */
export function verifyFunction(fn: IrFunction, isSsa: boolean): void {
  const listed = new Set(fn.blocks);
  for (const [at, block] of fn.blocks.entries()) {
    demand(at === 0 ? block.incoming.length === 0 : block.incoming.length > 0, "only the entry has no predecessor");
    verifyEdges(block, listed);
    for (const statement of block.statements)
      demand(fitsItsOperands(statement), `the operands of a ${statement.kind} have the wrong types`);
  }
  const given = new Set<Expr>([...fn.params, fn.nativeBytes]);
  for (const value of liveOnEntry(fn)) demand(given.has(value), "a value may be read before it is assigned");
  if (!isSsa) return;
  const assigned = fn.blocks.flatMap(({ phis, statements }) => [
    ...phis,
    ...statements.flatMap(({ results }) => results),
  ]);
  demand(new Set([...assigned, ...given]).size === assigned.length + given.size, "a value is assigned twice");
}
