// What the text alone tells, before any data flow.
import { ALL_MODES, EXTENSIONS } from "../glossary.ts";
import type { Body, Text } from "../parser.ts";
import { literalBefore, type Token } from "../scanner.ts";
import { ANY_DEPTH } from "./depth.ts";
import { type FlowState, UNKNOWN } from "./flow-state.ts";

/** The parts of its caller's state that a function depends on, and is specialised for. Each set has a bit for each letter. */
export interface Dependencies {
  /** The functions that it calls, directly or not. */
  calls: number;
  /** Those that it may call before it selects a register. */
  earlyCalls: number;
  /** Only a guide: where it errs, the register is looked up at run time. */
  usesSelection: boolean;
}

function ownDependencies(tokens: readonly Token[], { first, last }: Body): Dependencies {
  const found: Dependencies = { calls: 0, earlyCalls: 0, usesSelection: false };
  const reachedUnselected = new Set<number>();
  let hasSelected = false;
  for (let at = first; at < last; at++) {
    const { kind, value, target } = tokens[at];
    if (reachedUnselected.has(at)) hasSelected = false;
    if (kind === "select") hasSelected = true;
    if (kind === "call") found.calls |= 1 << value;
    if (hasSelected) continue;
    if (kind === "(" || kind === "[") reachedUnselected.add(target);
    if (kind === "call") found.earlyCalls |= 1 << value;
    if (kind === ";" || kind === ":" || kind === "?" || kind === "!") found.usesSelection = true;
  }
  return found;
}

/** For each capital letter, over all its definitions. */
export function dependenciesOf({ tokens, definitions }: Text): Dependencies[] {
  const all = definitions.map((bodies) =>
    bodies
      .map((body) => ownDependencies(tokens, body))
      .reduce(
        (a, b) => ({
          calls: a.calls | b.calls,
          earlyCalls: a.earlyCalls | b.earlyCalls,
          usesSelection: a.usesSelection || b.usesSelection,
        }),
        { calls: 0, earlyCalls: 0, usesSelection: false },
      ),
  );
  // Warshall's transitive closure.
  all.forEach((callee, letter) => {
    for (const caller of all) {
      if (caller.calls & (1 << letter)) caller.calls |= callee.calls;
      if (caller.earlyCalls & (1 << letter)) {
        caller.earlyCalls |= callee.earlyCalls;
        caller.usesSelection ||= callee.usesSelection;
      }
    }
  });
  return all;
}

/** An apostrophe in a comment, `0( … )`, never runs, unless a loop's bracket there lets a jump in. */
export function possibleModes(tokens: readonly Token[]): number {
  let modes = 0;
  let isInComment = false;
  tokens.forEach(({ kind }, at) => {
    if (kind === "(" && literalBefore(tokens, at) === 0) isInComment = true;
    if (kind === ")" || kind === "[" || kind === "]" || kind === "}") isInComment = false;
    if (kind !== "'" || isInComment) return;
    const number = literalBefore(tokens, at);
    modes |= number === undefined ? ALL_MODES : (EXTENSIONS[number]?.sets ?? 0);
  });
  return modes;
}

/** A state that covers every one that the program can be in. */
export function anyState({ tokens, definitions, startModes }: Text): FlowState {
  return {
    selected: UNKNOWN,
    on: startModes | possibleModes(tokens),
    off: ALL_MODES,
    bindings: definitions.map(({ length }) => (length > 0 ? "unknown" : "unbound")),
    top: undefined,
    depth: ANY_DEPTH,
  };
}
