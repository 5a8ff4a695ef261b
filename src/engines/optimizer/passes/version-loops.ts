// Gives an innermost loop a fast version, with no rare branches in it and without the checks that can be made before it.
// Where one of those does not hold, a copy of the body makes one round with them all, and the fast version is tried again.
// The copy assigns the same values as the original, so the function is no longer in SSA form.
import { type Expr, not } from "../../../wasm/expression.ts";
import { isConstant } from "../../../wasm/node.ts";
import { connect, copyBlocks, jump, redirect, relist, terminate } from "../ir/edges.ts";
import { BasicBlock, type IrFunction, isRareEdge, type Loop, sizeOf } from "../ir/ir.ts";
import { innermostLoops, nestOf } from "../ir/loops.ts";
import { isSameExpression } from "../ir/rewrite.ts";
import { HotPath } from "./loops/hot-path.ts";
import { Ranges } from "./loops/ranges.ts";

/** In blocks and statements. The checks of a longer loop are a small part of its time. */
const LONGEST_VERSIONED = 160;

/** The copy takes time to compile, so the loop must have at least this frequency. */
const LEAST_FREQUENCY = 5e-4;

/** The tests before the loop are repaid only if it makes this many rounds at a time. */
const LEAST_ROUNDS = 4;

interface Plan {
  /** They are tested before the loop, and make up for the checks that are removed. */
  readonly conditions: Expr[];
  readonly removals: (() => void)[];
}

function planRemovals(path: HotPath): Plan {
  const ranges = new Ranges(path);
  const plan: Plan = { conditions: [], removals: [] };
  const consider = (condition: Expr, block: BasicBlock, remove: () => void): void => {
    const found = ranges.conditionsAgainst(condition, block);
    if (!found || found.some((each) => isConstant(each, 0n))) return;
    for (const each of found)
      if (!isConstant(each) && !plan.conditions.some((known) => isSameExpression(known, each)))
        plan.conditions.push(each);
    plan.removals.push(remove);
  };
  for (const block of path.blocks) {
    for (const guard of block.statements.filter(({ kind }) => kind === "guard"))
      consider(guard.args[0], block, () => block.statements.splice(block.statements.indexOf(guard), 1));
    const rare = block.outgoing.findIndex(isRareEdge);
    if (rare < 0) continue;
    const [condition] = block.terminator.args;
    const usual = block.outgoing[1 - rare];
    if (!path.members.has(usual.to)) continue;
    consider(rare === 0 ? condition : not(condition), block, () => jump(block, usual.to, usual.args));
  }
  return plan;
}

function isWorthVersioning(path: HotPath): boolean {
  const { header, members } = path;
  const entrances = header.incoming.filter(({ from }) => !members.has(from));
  const entries = entrances.reduce((sum, { from }) => sum + from.frequency, 0);
  if (header.frequency < Math.max(LEAST_FREQUENCY, LEAST_ROUNDS * entries) || path.incoming(header).length === 0)
    return false;
  // A call in every round costs more than the checks do.
  return ![...path.opening(), ...path.closing()].some(({ statements }) =>
    statements.some(({ kind }) => kind === "call"),
  );
}

function version({ entries, body }: Loop): boolean {
  const members = body as BasicBlock[];
  if (entries.length > 1 || sizeOf(members) > LONGEST_VERSIONED) return false;
  const [header] = entries;
  const path = new HotPath(header, new Set(members));
  if (!isWorthVersioning(path)) return false;
  const rareEdges = path.rareEdges();
  const { conditions, removals } = planRemovals(path);
  if (rareEdges.length + removals.length === 0) return false;

  const choice = new BasicBlock();
  choice.phis = header.phis;
  const copyOf = copyBlocks(members, (to) => (to === header ? choice : undefined));
  for (const edge of header.incoming.filter(({ from }) => !path.members.has(from))) redirect(edge, choice);
  for (const edge of rareEdges) redirect(edge, edge.to === header ? choice : copyOf(edge.to));
  for (const remove of removals) remove();
  let last = choice;
  for (const condition of conditions) {
    const next = new BasicBlock();
    terminate(last, { kind: "branch", args: [not(condition)], probability: 0 });
    connect(last, copyOf(header), header.phis);
    connect(last, next);
    last = next;
  }
  jump(last, header, header.phis);
  return true;
}

export function versionLoops(fn: IrFunction): void {
  if (innermostLoops(nestOf(fn)).filter(version).length > 0) relist(fn);
}
