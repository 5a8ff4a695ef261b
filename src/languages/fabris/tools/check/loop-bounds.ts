// Forth's `10 0 do … loop` compiles in Fabris, and never ends.
import { finding } from "../../../../tools/check/finding.ts";
import type { Action, Control, Operation } from "../../../../tools/check/kinds/procedure.ts";
import { countedLoopAdvice } from "../../hints/forth.ts";

/** A call may end the program, but a word that is meant to do so is not given bounds. */
function leavesLoop(action: Action, end: number): boolean {
  const { type } = action;
  return type === "return" || type === "stop" || (type === "jump" && action.label.at > end);
}

/** Stands before each `do`. */
export const BEFORE_DO: Operation = {
  name: "before do",
  inputs: 0,
  outputs: [],
  inspect({ action, procedure: { actions }, stack }) {
    const [limit, start] = [stack.peek(1), stack.peek(0)];
    if (!limit || limit.keeper || start?.number === undefined || start.source !== actions[action.at - 1]) return;
    const { at, lastJumpBack } = (actions[action.at + 1] as Control).label;
    if (actions.slice(at, lastJumpBack).some((each) => leavesLoop(each, lastJumpBack))) return undefined;
    return () =>
      limit.taker
        ? undefined
        : finding("unused-bounds", {
            message: "`do` takes no bounds, and nothing ends this loop",
            span: action.span,
            ...countedLoopAdvice(action.span),
          });
  },
};
