import type { Unit } from "../../analysis/graph.ts";
import { FunctionBuilder } from "../../wasm/function-builder.ts";
import { mergeChains } from "./chains.ts";
import type { Compilation } from "./compilation.ts";
import { nativeFrameBytes } from "./convention.ts";
import { removeDeadCode } from "./dead-code.ts";
import { emit } from "./emit.ts";
import { retypeFloats } from "./floats.ts";
import { assignLocals } from "./locals.ts";
import { findLoops, isLoop } from "./loops.ts";
import { removeTrivialPhis } from "./phis.ts";
import { convertBranchesToSelects } from "./selects.ts";
import { nameSharedExpressions } from "./sharing.ts";
import { removeSelfCalls } from "./stackless.ts";
import { translate } from "./translate.ts";
import { versionLoops } from "./versioning.ts";
import { MOST_WARMED_FUNCTIONS, writeSpin } from "./warm-up.ts";

/** The passes that turn an explored unit into a WebAssembly function. */
export function compileUnit(compilation: Compilation, unit: Unit): void {
  const fn = translate(compilation, unit);
  removeTrivialPhis(fn);
  if (compilation.facts.hasFloats) retypeFloats(fn);
  removeDeadCode(fn);
  mergeChains(fn);
  convertBranchesToSelects(fn);
  const { layout } = compilation.linker;
  const nest = versionLoops(fn, layout);
  const handle = compilation.functionOf(unit);
  const isStackless = compilation.depth === "deep" && removeSelfCalls(fn, handle, layout);
  const region = isStackless ? findLoops(fn) : nest;
  nameSharedExpressions(fn);

  const code = new FunctionBuilder(handle);
  if (region.some(isLoop) && compilation.spinning.length < MOST_WARMED_FUNCTIONS) {
    compilation.spinning.push(code.handle);
    writeSpin(code);
  }
  assignLocals(fn, region, code, !isStackless);
  fn.nativeBytes.index = code.variable(nativeFrameBytes(code.localCount)).index;
  emit(region, code);
  compilation.linker.module.define(code);
}
