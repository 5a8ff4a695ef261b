import { placeOfCallee } from "../../../analysis/frames.ts";
import { type Block, successorsOf, type Unit } from "../../../analysis/graph.ts";
import { components, reversePostorder } from "../../../analysis/ordering.ts";
import type { Outline } from "../../../analysis/outline.ts";
import type { State } from "../../../analysis/state.ts";

/** The order in which a unit's blocks are translated, and what must be known of them all before the first is. */
export interface BlockOrder {
  /** Those that can be reached, in reverse postorder. */
  readonly blocks: readonly Block[];
  /** Each cycle passes through one of these. */
  readonly headers: ReadonlySet<Block>;
  readonly inLoops: ReadonlySet<Block>;
  /** With one entry for each edge. */
  readonly predecessors: ReadonlyMap<Block, readonly Block[]>;
  /** How far the stack can grow from each anchor. */
  readonly growth: ReadonlyMap<Block, number>;
  /** The most items that it takes from the stack as it was on entry. */
  readonly inputs: number;
  /** How far from the unit's own frame that of a call can start. */
  readonly frameBytes: number;
}

export function orderBlocks(unit: Unit, outline: Outline): BlockOrder {
  const blocks = reversePostorder([unit.entry], successorsOf);
  const predecessors = new Map(blocks.map((block): [Block, Block[]] => [block, []]));
  const seen = new Set<Block>();
  const headers = new Set<Block>();
  const growth = new Map<Block, number>();
  let frameBytes = 0;
  let inputs = 0;
  for (const block of blocks) {
    const { frame, exit, start, peak } = block;
    const { anchor } = block.state as State;
    seen.add(block);
    for (const next of successorsOf(block)) {
      predecessors.get(next)?.push(block);
      if (seen.has(next)) headers.add(next);
    }
    growth.set(anchor, Math.max(growth.get(anchor) ?? 0, peak));
    if (anchor === unit.entry) inputs = Math.max(inputs, (block.finalState as State).proven);
    const { offset } = exit.kind === "call" ? placeOfCallee(outline, frame, start - 1, exit.isTail) : frame;
    frameBytes = Math.max(frameBytes, offset);
  }
  const cycles = headers.size === 0 ? [] : components(blocks, (block) => predecessors.get(block) ?? []);
  const inLoops = new Set(cycles.filter((members) => headers.has(members[0])).flat());
  return { blocks, headers, inLoops, predecessors, growth, inputs, frameBytes };
}
