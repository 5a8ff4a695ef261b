// An instruction pays its fuel for many bytes at once, and a gigabyte can take a second. So where fuel is counted, work
// on many bytes also lets the host look at its clock after each stretch. That takes no fuel.
import { add, and, type Expr, geU, gtU, leU, type Operand, select, sub } from "../wasm/expression.ts";
import { rare } from "../wasm/rare.ts";
import type { HelperCode } from "./helper-code.ts";
import { IMPORTS } from "./imports.ts";

/** About a millisecond of the slowest such work. */
const STRETCH_BYTES = 1 << 20;

/** For each round of a loop that moves `at` by `step` bytes. */
export function paceLoop(code: HelperCode, at: Expr, step: number): void {
  if (!code.linker.metered) return;
  code.if(rare(geU(and(at, STRETCH_BYTES - 1), STRETCH_BYTES - step)), () => code.call(IMPORTS.refuel));
}

/** Does `work` for each whole stretch and then for the rest, with the bytes that are done before it and left after it. */
function inStretches(
  code: HelperCode,
  count: Expr,
  work: (done: Operand, count: Operand, left: Operand) => void,
): void {
  if (!code.linker.metered) {
    work(0, count, 0);
    return;
  }
  const left = code.variable(count);
  code.while(gtU(left, STRETCH_BYTES), () => {
    work(sub(count, left), STRETCH_BYTES, sub(left, STRETCH_BYTES));
    code.assign(left, sub(left, STRETCH_BYTES));
    code.call(IMPORTS.refuel);
  });
  work(sub(count, left), left, 0);
}

/** The places are in the whole memory, and may overlap. */
export function copyPaced(code: HelperCode, to: Expr, from: Expr, count: Expr): void {
  inStretches(code, count, (done, length, left) => {
    const offset = select(leU(to, from), done, left);
    code.copyMemory(add(to, offset), add(from, offset), length);
  });
}

export function fillPaced(code: HelperCode, to: Expr, byte: Operand, count: Expr): void {
  inStretches(code, count, (done, length) => code.fillMemory(add(to, done), byte, length));
}
