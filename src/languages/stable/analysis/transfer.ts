import { EXTENSIONS, type Extension, INSTRUCTIONS, MODE } from "../glossary.ts";
import type { Body, Text } from "../parser.ts";
import { floatAt } from "../scanner.ts";
import { afterEffect } from "./depth.ts";
import type { FlowState } from "./flow-state.ts";

function withStack(
  { selected, on, off, bindings, depth }: FlowState,
  inputs: number,
  outputs: number,
  top?: number,
): FlowState {
  return { selected, on, off, bindings, top, depth: afterEffect(depth, inputs, outputs) };
}

function withSelected({ on, off, bindings, top, depth }: FlowState, selected: number): FlowState {
  return { selected, on, off, bindings, top, depth };
}

function afterExtension(state: FlowState, { inputs, outputs, sets = 0, clears = 0 }: Extension): FlowState {
  return {
    ...withStack(state, inputs + 1, outputs),
    on: (state.on | sets) & ~clears,
    off: (state.off | clears) & ~sets,
  };
}

/** Tells `flow` each token that can come next, and the state there. Calls are not its concern. */
export function advance(text: Text, at: number, state: FlowState, flow: (to: number, state: FlowState) => void): void {
  const { kind, value, target } = text.tokens[at];
  const next = at + 1;
  const mayBeZero = !state.top;
  const mayBeOther = state.top !== 0;
  switch (kind) {
    case "call":
    case "}":
    case "end":
    case "stray":
      break;
    case "number": {
      const float = state.on & MODE.float ? floatAt(text.tokens, at) : undefined;
      if (float) flow(float.next, withStack(state, 0, 1, float.bits));
      if (!float || state.off & MODE.float) flow(next, withStack(state, 0, 1, value));
      break;
    }
    case "character":
      flow(next, withStack(state, 0, 1, value));
      break;
    case "#":
      flow(next, withStack(state, 1, 2, state.top));
      break;
    case "select":
      flow(next, withSelected(state, value));
      break;
    case "<":
    case ">":
    case "=": {
      const keep = kind === "=" ? MODE.keepEqual : MODE.keepOrder;
      if (state.on & keep) flow(next, withStack(state, 2, 2));
      if (state.off & keep) flow(next, withStack(state, 2, 1));
      break;
    }
    case "(":
      if (mayBeOther) flow(next, withStack(state, 1, 0));
      if (mayBeZero && target >= 0) flow(target, withStack(state, 1, 0));
      break;
    case "[":
      if (mayBeOther) flow(next, withStack(state, 1, 1, state.top));
      if (mayBeZero && target >= 0) flow(target, withStack(state, 1, 1, 0));
      break;
    case "]":
      if (mayBeOther) flow(target, withStack(state, 1, 0));
      if (mayBeZero) flow(next, withStack(state, 1, 0));
      break;
    case "{":
      flow(target, { ...state, bindings: state.bindings.with(value, text.bodies.get(at) as Body) });
      break;
    case "'":
      for (const extension of state.top === undefined ? EXTENSIONS : [EXTENSIONS[state.top]]) {
        if (extension && !extension.stops) flow(next, afterExtension(state, extension));
      }
      break;
    default: {
      const { inputs, outputs } = INSTRUCTIONS[kind];
      flow(next, inputs + outputs === 0 ? state : withStack(state, inputs, outputs));
    }
  }
}
