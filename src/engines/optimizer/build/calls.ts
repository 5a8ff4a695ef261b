import { placeOfCallee } from "../../../analysis/frames.ts";
import type { Call, Unit } from "../../../analysis/graph.ts";
import { type Expr, type Operand, typed } from "../../../wasm/expression.ts";
import { advance, signatureOf, withSp } from "../emit/convention.ts";
import { unwindIfCalleeHasLeft, writeFrameHeader } from "./deoptimise.ts";
import type { UnitBuilder } from "./unit-builder.ts";

function contextFor(code: UnitBuilder, isAtEntryAnchor: boolean, offset: number, nativeBytes: Operand): Expr {
  const base = isAtEntryAnchor ? code.context : withSp(code.context, code.sp, code.layout);
  return advance(base, code.height, offset, nativeBytes);
}

/** Whether the callee's results are just the function's own, so that the call can be a jump. */
export function canBeTailCall({ effect }: Unit, { callee, isTail }: Call, hasCaller: boolean, height: number): boolean {
  const calleeEffect = callee?.effect ?? "dynamic";
  if (!isTail || hasCaller) return false;
  if (effect === "dynamic" || calleeEffect === "dynamic") return effect === calleeEffect;
  return height - calleeEffect.inputs === -effect.inputs && calleeEffect.outputs === effect.outputs;
}

/** Makes the call of the current instruction. `reference` is the index for an indirect one. */
export function writeCall(
  code: UnitBuilder,
  call: Call,
  isAtEntryAnchor: boolean,
  isJump: boolean,
  reference?: Expr,
): void {
  const { compilation } = code;
  const { callee, isTail } = call;
  const effect = callee?.effect ?? "dynamic";
  const { facts, modRef } = compilation.plan;
  const place = placeOfCallee(facts.outline, code.frame, code.pc, isTail);
  const { offset, caller } = place;
  const { writes, mayFault } = modRef.ofCall(callee && facts.outline.routineIndexAt(callee.start));
  // Only a fault reads the header. A callee that leaves to the interpreter has it written on the way out.
  if (caller && (mayFault || effect === "dynamic" || code.linker.metered))
    writeFrameHeader(code, offset, code.positionOf(caller.site));
  if (effect === "dynamic") code.spill();
  const args = [
    contextFor(code, isAtEntryAnchor, offset, isJump ? 0 : code.nativeBytes),
    ...(effect === "dynamic" ? [] : code.pop(effect.inputs)),
    ...(callee ? compilation.localsPassedTo(callee).map((index) => code.getLocal(typed(index))) : [reference as Expr]),
  ];
  const target = callee ? compilation.functionOf(callee) : compilation.tableOfReferences();
  if (isJump) {
    code.end({ kind: "tail-call", target, args });
    return;
  }
  const results = code.invokeUnit(target, args, signatureOf(effect, code.linker).results, writes);
  if (effect === "dynamic") code.restartAt(results[0]);
  unwindIfCalleeHasLeft(code, place, results[0]);
  if (effect !== "dynamic") for (const result of results) code.push(result);
}

/** Goes on in another piece of the same routine. */
export function writeContinuation(code: UnitBuilder, piece: Unit, isAtEntryAnchor: boolean): void {
  code.spill();
  code.end({
    kind: "tail-call",
    target: code.compilation.functionOf(piece),
    args: [contextFor(code, isAtEntryAnchor, 0, 0)],
  });
}
