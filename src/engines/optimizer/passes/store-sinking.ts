// A loop that can neither fault nor call keeps its variables in registers, and stores each once, on the way out.
import type { Layout } from "../../../runtime/layout.ts";
import { typed } from "../../../wasm/expression.ts";
import { isConstant } from "../../../wasm/node.ts";
import type { Access } from "../../../wasm/operators.ts";
import { relist, splitEdge } from "../ir/edges.ts";
import { type IrFunction, type Statement, Value } from "../ir/ir.ts";
import { type SimpleLoop, simpleLoops } from "./loops/hot-path.ts";

/** Each may take a register. */
const MOST_SUNK = 4;

/** The address of the variable that a load or store names, or `any` if only the run can tell. */
function variableOf(statement: Statement, { variables, output }: Layout): number | "any" | undefined {
  if (!("offset" in statement) || statement.offset < variables || statement.offset >= output) return undefined;
  return isConstant(statement.args[0]) ? statement.offset + Number(statement.args[0].value) : "any";
}

function sinkOutOf({ path, entrance }: SimpleLoop, layout: Layout): boolean {
  const blocks = [...path.blocks];
  const statements = blocks.flatMap((block) => block.statements);
  /** Null for a variable that must stay in memory. */
  const accesses = new Map<number, Access | null>();
  for (const statement of statements) {
    const address = variableOf(statement, layout);
    if (statement.kind === "call" || statement.kind === "guard" || address === "any") return false;
    if (address === undefined || !("access" in statement)) continue;
    const isAlike = statement.kind === "store" && (accesses.get(address) ?? statement.access) === statement.access;
    accesses.set(address, isAlike && accesses.get(address) !== null ? statement.access : null);
  }
  const sunk = [...accesses].filter(([, access]) => access && access !== "u8").slice(0, MOST_SUNK);
  if (sunk.length === 0) return false;
  const stores: Statement[] = [];
  const preheader = splitEdge(entrance);
  for (const [offset, access] of sunk as [number, Value["type"]][]) {
    const copy = new Value(access);
    preheader.statements.push({ kind: "load", access, offset, args: [typed(0)], results: [copy] });
    stores.push({ kind: "store", access, offset, args: [typed(0), copy], results: [] });
    for (const block of blocks) {
      block.statements = block.statements.map((each) =>
        variableOf(each, layout) === offset ? { kind: "let", args: [each.args[1]], results: [copy] } : each,
      );
    }
  }
  for (const edge of blocks.flatMap(({ outgoing }) => outgoing).filter(({ to }) => !path.blocks.has(to))) {
    splitEdge(edge).statements = stores.map((store) => ({ ...store }));
  }
  return true;
}

export function sinkStores(fn: IrFunction): void {
  if (simpleLoops(fn).filter((loop) => sinkOutOf(loop, fn.layout)).length > 0) relist(fn);
}
