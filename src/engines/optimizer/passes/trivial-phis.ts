import type { Expr } from "../../../wasm/expression.ts";
import { keepPhis } from "../ir/edges.ts";
import type { BasicBlock, IrFunction } from "../ir/ir.ts";
import { isSameValue, resolve, rewrite } from "../ir/rewrite.ts";

/** A phi of one computed value stays, so that the value is computed before its loop. */
function soleLeaf(block: BasicBlock, index: number): Expr | undefined {
  let sole: Expr | undefined;
  for (const { args } of block.incoming) {
    const arg = resolve(args[index]);
    if (arg === block.phis[index]) continue;
    if (arg.depth > 0 || (sole && !isSameValue(sole, arg))) return undefined;
    sole = arg;
  }
  return sole;
}

/** A loop header gets a phi for all that is read in or after the loop. This removes those that the loop leaves alone. */
export function removeTrivialPhis(fn: IrFunction): void {
  const joins = fn.blocks.filter(({ phis }) => phis.length > 0);
  let rounds = 0;
  for (let hasChanged = true; hasChanged; rounds++) {
    hasChanged = false;
    // Inner loops come first, and what they show is needed by the outer ones.
    for (const block of joins.reverse()) {
      for (const [index, phi] of block.phis.entries()) {
        if (phi.replacement) continue;
        phi.replacement = soleLeaf(block, index);
        hasChanged ||= phi.replacement !== undefined;
      }
    }
  }
  if (rounds === 1) return;
  for (const block of joins) keepPhis(block, (phi) => !phi.replacement);
  rewrite(fn);
}
