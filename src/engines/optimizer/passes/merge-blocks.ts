import { absorbSuccessors, relist } from "../ir/edges.ts";
import type { IrFunction } from "../ir/ir.ts";

export function mergeBlocks(fn: IrFunction): void {
  fn.blocks.forEach(absorbSuccessors);
  relist(fn);
}
