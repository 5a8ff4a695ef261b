/**
 * What is known of the stack's depth, given the depth `d` at the function's entry: it is at least
 * `max(d + shift, floor)`. Every instruction has that form, whether it faults on a short stack or pads it with zeros,
 * and the form is closed under composition. So one analysis of a function serves callers of any depth.
 */
export interface Depth {
  readonly shift: number;
  readonly floor: number;
  /** Whether the depth equals that bound on every path. */
  readonly exact: boolean;
}

const UNRELATED = Number.NEGATIVE_INFINITY;

export const AT_ENTRY: Depth = { shift: 0, floor: 0, exact: true };
export const EMPTY: Depth = { shift: UNRELATED, floor: 0, exact: true };
export const ANY_DEPTH: Depth = { shift: UNRELATED, floor: 0, exact: false };

/** A floor that keeps falling drops to this at once, so that it settles in a few rounds. */
const HIGHEST_FALLING_FLOOR = 8;

export function afterEffect({ shift, floor, exact }: Depth, inputs: number, outputs: number): Depth {
  return { shift: shift - inputs + outputs, floor: Math.max(floor, inputs) - inputs + outputs, exact };
}

/** The depth inside or after a call, as its caller sees it. */
export function compose(caller: Depth, callee: Depth): Depth {
  return {
    shift: caller.shift + callee.shift,
    floor: Math.max(caller.floor + callee.shift, callee.floor),
    exact: caller.exact && callee.exact,
  };
}

export function areEqualDepths(a: Depth, b: Depth): boolean {
  return a.shift === b.shift && a.floor === b.floor && a.exact === b.exact;
}

/** Gives `old` itself if it covers `next`. A join on a cycle must `widen`, or a loop that pops would never settle. */
export function joinDepths(old: Depth, next: Depth, widen: boolean): Depth {
  const exact = old.exact && areEqualDepths(old, next);
  if (next.shift >= old.shift && next.floor >= old.floor && exact === old.exact) return old;
  return {
    shift: next.shift >= old.shift ? old.shift : widen ? UNRELATED : next.shift,
    floor: next.floor >= old.floor ? old.floor : widen ? Math.min(next.floor, HIGHEST_FALLING_FLOOR) : next.floor,
    exact,
  };
}
