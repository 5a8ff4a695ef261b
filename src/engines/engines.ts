import { callEngine } from "./dispatch/call.ts";
import { compiledCallsEngine } from "./dispatch/compiled-calls.ts";
import { compiledInlineEngine } from "./dispatch/compiled-inline.ts";
import { directEngine } from "./dispatch/direct.ts";
import { gotoEngine } from "./dispatch/goto.ts";
import { replicatedSwitchEngine } from "./dispatch/replicated-switch.ts";
import { switchEngine } from "./dispatch/switch.ts";
import type { Engine } from "./engine.ts";

/** The classic ways to dispatch. `opt`, which runs in tiers, is put together by the machine. */
export const STRATEGIES = {
  switch: switchEngine,
  goto: gotoEngine,
  direct: directEngine,
  call: callEngine,
  "repl.sw": replicatedSwitchEngine,
  "c.call": compiledCallsEngine,
  "c.inl": compiledInlineEngine,
} satisfies Record<string, Engine>;

export type EngineName = "opt" | keyof typeof STRATEGIES;

export const ENGINE_NAMES = ["opt", ...Object.keys(STRATEGIES)] as EngineName[];
export const DEFAULT_ENGINE: EngineName = "opt";
