import { components, reversePostorder } from "../../../analysis/ordering.ts";
import type { BasicBlock, IrFunction, Loop, Nest } from "./ir.ts";

function arrange(entries: readonly BasicBlock[], members: ReadonlySet<BasicBlock>): Nest {
  const isEntry = new Set(entries);
  const successorsOf = ({ outgoing }: BasicBlock): BasicBlock[] =>
    outgoing.map(({ to }) => to).filter((to) => members.has(to) && !isEntry.has(to));
  const predecessorsOf = (block: BasicBlock): BasicBlock[] =>
    isEntry.has(block) ? [] : block.incoming.map(({ from }) => from);
  return components(reversePostorder(entries, successorsOf), predecessorsOf).map((blocks) => {
    if (blocks.length === 1 && !predecessorsOf(blocks[0]).includes(blocks[0])) return blocks[0];
    const inside = new Set(blocks);
    const ownEntries = blocks.filter(({ incoming }) => incoming.some(({ from }) => !inside.has(from)));
    return { entries: ownEntries, body: arrange(ownEntries, inside) };
  });
}

/** The nest of loops, in any graph. */
export function nestOf(fn: IrFunction): Nest {
  fn.nest ??= arrange([fn.blocks[0]], new Set(fn.blocks));
  return fn.nest;
}

export function innermostLoops(nest: Nest): Loop[] {
  return nest.filter(isLoop).flatMap((loop) => (loop.body.some(isLoop) ? innermostLoops(loop.body) : [loop]));
}

/** Those with loops in them. Each comes before the ones inside it. */
export function outerLoops(nest: Nest): Loop[] {
  return nest.filter(isLoop).flatMap((loop) => (loop.body.some(isLoop) ? [loop, ...outerLoops(loop.body)] : []));
}

export function blocksOf(nest: Nest): BasicBlock[] {
  return nest.flatMap((part) => (isLoop(part) ? blocksOf(part.body) : part));
}

export function isLoop(part: BasicBlock | Loop): part is Loop {
  return "entries" in part;
}
