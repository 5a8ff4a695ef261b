// The host's ways into the heap. Each is a module of one function, made only for a host that asks, and then kept for
// every program of the same layout.

import { allocateBytes, release } from "../runtime/heap.ts";
import { isBlock } from "../runtime/heap-blocks.ts";
import type { Layout } from "../runtime/layout.ts";
import { Linker } from "../runtime/linker.ts";
import type { GeneratedHelper } from "../runtime/operations.ts";
import { compileModule, type Module } from "./modules.ts";

/** (address) -> whether it was that of a block. */
const freeBytes: GeneratedHelper = {
  params: ["i32"],
  results: ["i32"],
  body(code, address) {
    const isLive = isBlock(code, address, "bytes");
    code.if(isLive, () => release(code, address));
    code.return(isLive);
  },
};

const HELPERS = { allocate: allocateBytes, free: freeBytes };

export type HeapAction = keyof typeof HELPERS;

/** Each set of limits may have a layout of its own. */
const MOST_KEPT = 64;

const modules = new Map<string, Module>();

export function heapModule(action: HeapAction, layout: Layout): Module {
  const key = `${action} ${layout.key} ${layout.lowestAddress}`;
  let module = modules.get(key);
  if (!module) {
    const linker = new Linker(layout, undefined, false);
    module = compileModule(linker, linker.link(HELPERS[action]).handle);
    if (modules.size === MOST_KEPT) modules.clear();
    modules.set(key, module);
  }
  return module;
}
