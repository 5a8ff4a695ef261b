import { lt } from "../wasm/expression.ts";
import type { FunctionBuilder } from "../wasm/function-builder.ts";
import { rare } from "../wasm/rare.ts";
import { IMPORTS } from "./imports.ts";
import { addressOfRegister } from "./layout.ts";
import type { Linker } from "./linker.ts";

/**
 * Newer V8s look for Ctrl-C only in loops, and on entry to a function that makes a call. A tail call does not count. So a
 * function that may be part of a cycle of tail calls gets a call that never runs.
 */
export function allowInterrupts(code: FunctionBuilder, linker: Linker): void {
  const never = lt(code.load("i32", 0, addressOfRegister("outputCursor")), 0);
  code.if(rare(never), () => code.invoke(linker.link(IMPORTS.refuel).handle, []));
}
