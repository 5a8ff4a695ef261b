import type { BasicBlock, IrFunction } from "./ir.ts";

/**
 * Each block's immediate dominator, after Cooper, Harvey and Kennedy, "A Simple, Fast Dominance Algorithm". The blocks
 * are in reverse postorder. The entry is its own.
 */
export function findDominators({ blocks }: IrFunction): Map<BasicBlock, BasicBlock> {
  const places = new Map(blocks.map((block, at) => [block, at]));
  const dominators = new Int32Array(blocks.length).fill(-1, 1);
  for (let hasChanged = true; hasChanged; ) {
    hasChanged = false;
    for (let at = 1; at < blocks.length; at++) {
      let common = -1;
      const { incoming } = blocks[at];
      for (let edge = 0; edge < incoming.length; edge++) {
        let other = places.get(incoming[edge].from) as number;
        if (dominators[other] < 0) continue;
        if (common < 0) common = other;
        while (common !== other) {
          if (common > other) common = dominators[common];
          else other = dominators[other];
        }
      }
      hasChanged ||= dominators[at] !== common;
      dominators[at] = common;
    }
  }
  return new Map(blocks.map((block, at) => [block, blocks[dominators[at]]]));
}
