import type { Operation } from "../../bytecode/definition.ts";
import { INSTRUCTION_BYTES } from "../../bytecode/frames.ts";
import { add, type Expr, lt, sub, typed } from "../../wasm/expression.ts";
import { loadField } from "./image.ts";
import { operandsUsed, type StepCode } from "./step-code.ts";

/** What an interpreter supplies. */
export interface Dispatch {
  /** Goes to the handler of the instruction at `ip`, and does not come back. */
  next(): void;
  /** Returns to the outside. The state has been saved. */
  leave(): void;
  /** Comes before `next` once a jump or a call has moved `ip`. The selector is the index of a called reference. */
  onJump?(selector: Expr): void;
  /** Comes before `next` where a branch is not taken. */
  onSkip?(): void;
  /** Comes before `next` once a return has moved `ip`. */
  onReturn?(): void;
}

/** Writes all of one instruction for an interpreter, whose variable `ip` holds the instruction's position. */
export function writeHandler(code: StepCode, op: Operation, ip: Expr, dispatch: Dispatch): void {
  const [a = typed(0), b = typed(0)] = operandsUsed(op, code.cell).map((field) => loadField(code, ip, field));
  const selector = code.execute(op, { position: ip, a, b });
  const goAfter = (position: Expr, notify?: () => void): void => {
    code.assign(ip, add(position, INSTRUCTION_BYTES));
    notify?.();
    dispatch.next();
  };
  const jumpTo = (position: Expr): void => {
    code.assign(ip, position);
    dispatch.onJump?.(selector);
    dispatch.next();
  };
  if (op.isCall && !op.isTail) code.pushFrame(ip, loadField(code, ip, "frame"));
  switch (op.flow) {
    case "next":
      goAfter(ip);
      break;
    case "branch":
      code.if(selector, () => jumpTo(a));
      goAfter(ip, dispatch.onSkip);
      break;
    case "jump":
    case "call":
    case "tail-call":
      jumpTo(a);
      break;
    case "call-ref":
    case "tail-call-ref":
      jumpTo(code.positionOfReference(selector));
      break;
    case "return": {
      const caller = code.callerPosition();
      code.if(lt(caller, 0), () => {
        code.saveState();
        dispatch.leave();
      });
      code.assign(code.state.fp, sub(code.state.fp, loadField(code, caller, "frame")));
      goAfter(caller, dispatch.onReturn);
      break;
    }
    case "stop":
      code.unreachable();
  }
}
