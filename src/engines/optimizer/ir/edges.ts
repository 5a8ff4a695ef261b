// The only code that edits the control-flow graph. It keeps both ends of each edge in step.
import { reversePostorder } from "../../../analysis/ordering.ts";
import type { Expr } from "../../../wasm/expression.ts";
import { BasicBlock, type Edge, type IrFunction, type Terminator, type Value } from "./ir.ts";

type Mutable<T> = { -readonly [Key in keyof T]: T[Key] };

const edit = <T extends Edge | BasicBlock>(part: T): Mutable<T> => part;

function leaveTarget(edge: Edge): void {
  edit(edge.to).incoming = edge.to.incoming.filter((other) => other !== edge);
}

/** Adds an edge after the block's others. */
export function connect(from: BasicBlock, to: BasicBlock, args: Expr[] = []): Edge {
  const edge = { from, to, args };
  (from.outgoing as Edge[]).push(edge);
  (to.incoming as Edge[]).push(edge);
  return edge;
}

/** Replaces the block's terminator and its edges. */
export function terminate(block: BasicBlock, terminator: Terminator, ...targets: BasicBlock[]): void {
  if (block.outgoing.length > 0) {
    block.outgoing.forEach(leaveTarget);
    edit(block).outgoing = [];
  }
  block.terminator = terminator;
  for (const target of targets) connect(block, target);
}

export function jump(from: BasicBlock, to: BasicBlock, args: Expr[] = []): Edge {
  terminate(from, { kind: "jump", args: [] });
  return connect(from, to, args);
}

export function redirect(edge: Edge, to: BasicBlock, args = edge.args): void {
  leaveTarget(edge);
  edit(edge).to = to;
  edge.args = args;
  (to.incoming as Edge[]).push(edge);
}

/** Puts a new block on the edge. */
export function splitEdge(edge: Edge): BasicBlock {
  const middle = new BasicBlock(Math.min(edge.from.frequency, edge.to.frequency));
  jump(middle, edge.to, edge.args);
  redirect(edge, middle, []);
  return middle;
}

/** Moves the statements from that one on, and the terminator, to a new block. Nothing leads to it yet. */
export function splitBlock(block: BasicBlock, first: number): BasicBlock {
  const rest = new BasicBlock(block.frequency);
  rest.statements = block.statements.splice(first);
  moveTerminator(block, rest);
  return rest;
}

function moveTerminator(from: BasicBlock, to: BasicBlock): void {
  to.terminator = from.terminator;
  edit(to).outgoing = from.outgoing;
  for (const edge of from.outgoing) edit(edge).from = to;
  edit(from).outgoing = [];
  discard(from);
}

/** Cuts off a block that control no longer reaches. */
export function discard(block: BasicBlock): void {
  terminate(block, { kind: "unreachable", args: [] });
}

/** Takes in the blocks that follow, as long as only this one leads to them. */
export function absorbSuccessors(block: BasicBlock): void {
  while (block.terminator.kind === "jump" && block.outgoing[0].to.incoming.length === 1) {
    const [{ to, args }] = block.outgoing;
    for (const [at, phi] of to.phis.entries()) block.statements.push({ kind: "let", args: [args[at]], results: [phi] });
    for (const statement of to.statements) block.statements.push(statement);
    edit(to).incoming = [];
    moveTerminator(to, block);
  }
}

export function keepPhis(block: BasicBlock, isKept: (phi: Value) => boolean): void {
  const kept = block.phis.map(isKept);
  if (kept.every(Boolean)) return;
  block.phis = block.phis.filter((_, at) => kept[at]);
  for (const edge of block.incoming) edge.args = edge.args.filter((_, at) => kept[at]);
}

/** Copies that assign the same values as their originals. Their edges lead to one another, unless `divert` says otherwise. */
export function copyBlocks(
  blocks: readonly BasicBlock[],
  divert: (to: BasicBlock) => BasicBlock | undefined,
  frequencyOf: (original: BasicBlock) => number,
): (original: BasicBlock) => BasicBlock {
  const copies = new Map(blocks.map((block) => [block, new BasicBlock(frequencyOf(block))]));
  const copyOf = (block: BasicBlock): BasicBlock => copies.get(block) ?? block;
  for (const [block, copy] of copies) {
    copy.phis = block.phis;
    copy.statements = block.statements.map((statement) => ({ ...statement }));
    copy.terminator = { ...block.terminator };
    for (const { to, args } of block.outgoing) connect(copy, divert(to) ?? copyOf(to), args);
  }
  return copyOf;
}

/** Lists the blocks anew, in reverse postorder. A pass does this after it has changed the graph. */
export function relist(fn: IrFunction): void {
  fn.blocks = reversePostorder([fn.blocks[0]], ({ outgoing }) => outgoing.map(({ to }) => to));
  fn.nest = undefined;
  const reached = new Set(fn.blocks);
  for (const block of fn.blocks) {
    if (block.incoming.some(({ from }) => !reached.has(from)))
      edit(block).incoming = block.incoming.filter(({ from }) => reached.has(from));
  }
}
