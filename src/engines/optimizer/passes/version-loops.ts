// Gives a loop a fast version, with no rare branches or inner loops in it, and without the checks that can be made before it.
// Where one of those does not hold, a copy of the body makes one round with them all, and the fast version is tried again.
// The copy assigns the same values as the original, so the function is no longer in SSA form.
import { type Expr, not } from "../../../wasm/expression.ts";
import { absorbSuccessors, connect, copyBlocks, jump, redirect, relist, terminate } from "../ir/edges.ts";
import { BasicBlock, type IrFunction, isRareEdge, type Loop, sizeOf } from "../ir/ir.ts";
import { blocksOf, innermostLoops, isLoop, nestOf, outerLoops } from "../ir/loops.ts";
import { HotPath, LEAST_FREQUENCY } from "./loops/hot-path.ts";
import { Ranges } from "./loops/ranges.ts";

/** In blocks and statements. The checks of a longer loop are a small part of its time. */
const LONGEST_VERSIONED = 160;

/** The tests before the loop are repaid only if it makes this many rounds at a time. */
const LEAST_ROUNDS = 4;

/** A way into an inner loop counts as rare below this probability. Coming back from it repeats the tests. */
const SELDOM = 0.06;

/** A guard, or a branch that is seldom taken. */
interface Check {
  /** It holds if the check fails. */
  readonly condition: Expr;
  readonly block: BasicBlock;
  remove(): void;
}

function checksOf(path: HotPath): Check[] {
  return [...path.blocks].flatMap((block) => {
    const checks: Check[] = block.statements
      .filter(({ kind }) => kind === "guard")
      .map((guard) => ({
        condition: guard.args[0],
        block,
        remove: () => block.statements.splice(block.statements.indexOf(guard), 1),
      }));
    const rare = block.outgoing.findIndex((edge) => isRareEdge(edge));
    const usual = block.outgoing[1 - rare];
    if (rare < 0 || !path.members.has(usual.to)) return checks;
    const [tested] = block.terminator.args;
    const condition = rare === 0 ? tested : not(tested);
    return [...checks, { condition, block, remove: () => jump(block, usual.to, usual.args) }];
  });
}

/** The checks that can be removed, and the conditions before the loop that make up for them. */
function planRemovals(path: HotPath): { removed: Check[]; conditions: Expr[] } {
  const ranges = new Ranges(path);
  const removed = checksOf(path).filter(({ condition, block }) => ranges.ruleOut(condition, block));
  return { removed, conditions: ranges.conditions() };
}

function isWorthVersioning(path: HotPath): boolean {
  const { header, members } = path;
  const entrances = header.incoming.filter(({ from }) => !members.has(from));
  const entries = entrances.reduce((sum, { from }) => sum + from.frequency, 0);
  if (header.frequency < LEAST_ROUNDS * entries || path.incoming(header).length === 0) return false;
  // A call in every round costs more than the checks do.
  return ![...path.opening(), ...path.closing()].some(({ statements }) =>
    statements.some(({ kind }) => kind === "call"),
  );
}

function hotPathOf({ entries, body }: Loop): HotPath | undefined {
  if (entries.length > 1 || entries[0].frequency < LEAST_FREQUENCY) return undefined;
  const inner = body.filter(isLoop).flatMap((loop) => loop.entries);
  const path = new HotPath(entries[0], new Set(blocksOf(body)), inner.length > 0 ? SELDOM : undefined);
  const fits = !inner.some((entry) => path.blocks.has(entry)) && sizeOf([...path.blocks]) <= LONGEST_VERSIONED;
  return fits && isWorthVersioning(path) ? path : undefined;
}

function version(path: HotPath): boolean {
  const { header } = path;
  const rareEdges = path.rareEdges();
  const { removed, conditions } = planRemovals(path);
  if (rareEdges.length + removed.length === 0) return false;

  const choice = new BasicBlock();
  choice.phis = header.phis;
  const copyOf = copyBlocks(
    [...path.members],
    (to) => (to === header ? choice : undefined),
    (block) => (path.blocks.has(block) ? 0 : block.frequency),
  );
  for (const edge of header.incoming.filter(({ from }) => !path.members.has(from))) redirect(edge, choice);
  for (const edge of rareEdges) redirect(edge, edge.to === header ? choice : copyOf(edge.to));
  for (const check of removed) check.remove();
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

function versionEach(fn: IrFunction, loops: readonly Loop[]): void {
  const done = new Set<BasicBlock>();
  for (const loop of loops) {
    const path = done.has(loop.entries[0]) ? undefined : hotPathOf(loop);
    if (path && version(path)) for (const block of path.members) done.add(block);
  }
  if (done.size === 0) return;
  relist(fn);
  for (const block of fn.blocks) if (done.has(block)) absorbSuccessors(block);
  relist(fn);
}

export function versionLoops(fn: IrFunction): void {
  versionEach(fn, innermostLoops(nestOf(fn)));
  versionEach(fn, outerLoops(nestOf(fn)));
}
