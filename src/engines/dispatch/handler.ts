import type { Operation } from "../../bytecode/definition.ts";
import { INSTRUCTION_BYTES } from "../../bytecode/frames.ts";
import { add, type Expr, lt, sub } from "../../wasm/expression.ts";
import type { Sequence } from "./combining.ts";
import { FIELDS, loadField } from "./image.ts";
import { NOWHERE, type Occurrence, type StepCode } from "./step-code.ts";

/** What an interpreter supplies. */
export interface Dispatch {
  /** Goes to the handler of the instruction at `ip`, and does not come back. */
  next(): void;
  /** The same, to the handler that does only that instruction. An interpreter with combined handlers needs this. */
  single?(op: Operation): void;
  /** Returns to the outside. The state has been saved. */
  leave(): void;
  /** Comes before the flow of the last instruction, while `ip` is its position. */
  onFlow?(): void;
  /** Comes before `next` once a jump or a call has moved `ip`. The selector is the index of a called reference. */
  onJump?(selector: Expr): void;
  /** Comes before `next` where a branch is not taken. */
  onSkip?(): void;
  /** Comes before `next` once a return has moved `ip`. */
  onReturn?(): void;
}

/** Loads the operands of the instruction that lies so many bytes after `ip`. */
function occurrenceOf(code: StepCode, { operands }: Operation, ip: Expr, distance: number): Occurrence {
  const offset = code.layout.code + distance;
  const position = distance > 0 ? add(ip, distance) : ip;
  if (operands[0] === "cell" && code.cell === "i64")
    return { ...NOWHERE, position, cell: code.load("i64", ip, offset + FIELDS.a) };
  const a = operands.length > 0 ? code.load("i32", ip, offset + FIELDS.a) : NOWHERE.a;
  const b = operands.length > 1 ? code.load("i32", ip, offset + FIELDS.b) : NOWHERE.b;
  return { position, a, b };
}

/** Writes all of one handler for an interpreter, whose variable `ip` holds the position of its first instruction. */
export function writeHandler(code: StepCode, ops: Sequence, ip: Expr, dispatch: Dispatch): void {
  const op = ops[ops.length - 1];
  const occurrenceAt = (at: number): Occurrence => occurrenceOf(code, ops[at], ip, at * INSTRUCTION_BYTES);
  const selector =
    ops.length === 1
      ? code.execute(op, occurrenceAt(0))
      : code.executeAll(ops, occurrenceAt, () => dispatch.single?.(ops[0]));
  const { a } = code;
  if (op.flow === "next") {
    code.assign(ip, add(ip, ops.length * INSTRUCTION_BYTES));
    dispatch.next();
    return;
  }
  code.assign(ip, add(ip, (ops.length - 1) * INSTRUCTION_BYTES));
  dispatch.onFlow?.();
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
