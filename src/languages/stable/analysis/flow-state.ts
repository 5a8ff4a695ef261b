import { ALL_MODES, FUNCTION_NAMES } from "../glossary.ts";
import type { Body } from "../parser.ts";
import { areEqualDepths, type Depth, EMPTY, joinDepths } from "./depth.ts";

export const UNKNOWN = -1;

/** In place of a register: whichever the caller had selected. */
export const INHERITED = -2;

type Binding = Body | "unbound" | "unknown";

/** What is known before an instruction, on all paths to it. */
export interface FlowState {
  readonly selected: number;
  /** The modes that may be on, and those that may be off. */
  readonly on: number;
  readonly off: number;
  readonly bindings: readonly Binding[];
  /** The top cell. It decides extension calls, comments, and loops that start with `1[`. */
  readonly top: number | undefined;
  readonly depth: Depth;
}

export const START: FlowState = {
  selected: 0,
  on: 0,
  off: ALL_MODES,
  bindings: Array.from(FUNCTION_NAMES, () => "unbound"),
  top: undefined,
  depth: EMPTY,
};

function joinBindings(old: readonly Binding[], next: readonly Binding[]): readonly Binding[] {
  if (old === next || old.every((binding, letter) => binding === next[letter] || binding === "unknown")) return old;
  return old.map((binding, letter) => (binding === next[letter] ? binding : "unknown"));
}

function areEqual(a: FlowState, b: FlowState): boolean {
  const sameModes = a.on === b.on && a.off === b.off;
  const sameStack = a.top === b.top && areEqualDepths(a.depth, b.depth);
  return a.selected === b.selected && a.bindings === b.bindings && sameModes && sameStack;
}

/** Gives `old` itself if it covers `next`. */
export function join(old: FlowState, next: FlowState, widen: boolean): FlowState {
  const joined: FlowState = {
    selected: old.selected === next.selected ? old.selected : UNKNOWN,
    on: old.on | next.on,
    off: old.off | next.off,
    bindings: joinBindings(old.bindings, next.bindings),
    top: old.top === next.top ? old.top : undefined,
    depth: joinDepths(old.depth, next.depth, widen),
  };
  return areEqual(old, joined) ? old : joined;
}

const POOL_SIZE = 1024;

/** Finds a recent state that equals a new one. A long program has few distinct states, so this saves most of its memory. */
export class StatePool {
  private readonly states = new Array<FlowState | undefined>(POOL_SIZE);

  share(state: FlowState): FlowState {
    const slot = (state.selected + 29 * state.depth.floor + 131 * (state.top ?? -1)) & (POOL_SIZE - 1);
    const known = this.states[slot];
    if (known && areEqual(known, state)) return known;
    this.states[slot] = state;
    return state;
  }
}
