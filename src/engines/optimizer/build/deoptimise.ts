// Compiled code leaves to the interpreter for whatever it does not do itself: a cold path, a limit that is near, a wait.
// It writes its items, locals and inlined frames to memory, sets the register `exit`, and returns. Each compiled caller
// sees that register, and does the same for its own part of the state.
import type { Frame } from "../../../analysis/graph.ts";
import { FRAME_HEADER_BYTES, positionOf } from "../../../bytecode/frames.ts";
import { addressOfRegister } from "../../../runtime/layout.ts";
import { add, type Expr, eq, ne, typed } from "../../../wasm/expression.ts";
import { rare } from "../../../wasm/rare.ts";
import { resultTypesOf } from "../emit/convention.ts";
import { INTERPRET, UNWINDING } from "../emit/entry.ts";
import type { UnitBuilder } from "./unit-builder.ts";

/** What a function returns as it leaves. A real result is seldom this, so a caller seldom has to load `exit`. */
const UNWINDING_RESULT = -0x7fed_cba9;

/** Where a frame lies, and whom it returns to. */
type Place = Pick<Frame, "offset" | "caller">;

export interface Destination {
  readonly pc: number;
  readonly place: Place;
  /** The frame that has the locals to keep there. A new call has none. */
  readonly locals?: Frame;
  /** Whether the interpreter may go straight into compiled code at that instruction. */
  readonly mayEnter?: boolean;
}

export function writeFrameHeader(code: UnitBuilder, offset: number, position: number): void {
  code.store("i32", code.fp, position, code.layout.frames + offset - FRAME_HEADER_BYTES);
}

function spillLocals(code: UnitBuilder, frame: Frame, pc: number): void {
  for (const index of code.compilation.plan.facts.liveness.localsAt(pc)) code.spillLocal(frame, index);
}

function returnWithStateInMemory(code: UnitBuilder, place: Place): void {
  code.spill();
  for (let { offset, caller } = place; caller; { offset, caller } = caller.frame) {
    writeFrameHeader(code, offset, positionOf(caller.site.pc));
    spillLocals(code, caller.frame, caller.site.pc + 1);
  }
  code.end({
    kind: "return",
    args: resultTypesOf(code.unit.effect, code.cell).map((type) => typed(UNWINDING_RESULT, type)),
  });
}

export function deoptimise(code: UnitBuilder, { pc, place, locals, mayEnter }: Destination): void {
  if (locals) spillLocals(code, locals, pc);
  code.set("sp", code.currentSp);
  code.set("fp", add(code.fp, place.offset));
  code.set("exit", positionOf(pc) + UNWINDING + (mayEnter ? 0 : INTERPRET));
  returnWithStateInMemory(code, place);
}

/** Comes after a call whose frame was at that place, before its results go on the stack. */
export function unwindIfCalleeHasLeft(code: UnitBuilder, place: Place, firstResult?: Expr): void {
  const test = (): void =>
    code.leaveIf(ne(code.load("i32", 0, addressOfRegister("exit")), 0), () => returnWithStateInMemory(code, place));
  if (firstResult) code.when(rare(eq(firstResult, UNWINDING_RESULT)), test);
  else test();
}
