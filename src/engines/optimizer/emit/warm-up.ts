// V8 starts every function in baseline code, optimises those that run for long, and never swaps one that is running.
// So a loop in a function that is called once would stay slow. Such a function gets a second use: called with a special
// context, it only spins. That makes V8 optimise it before it is entered, and shows when V8 has done so, since the
// spin's work is dead code, which only the optimising compiler removes.
import { add, convert, div, type Expr, ltU, toFloat, typed } from "../../../wasm/expression.ts";
import type { FunctionBuilder } from "../../../wasm/function-builder.ts";
import { isSpinContext } from "./convention.ts";

/** Enough for a spin to show on a browser's coarse clock. */
const ROUNDS = 30_000;

/** A chain of eight divisions takes 18 ns or more on any processor, and an empty round far less. */
const DIVISIONS = 8;
const OPTIMISED_SPIN_MS = ROUNDS * 8e-6;

const LONGEST_WAIT_MS = 400;

/** A host that optimises in some other way is waited for in vain only this often in a row. */
const MOST_FAILURES = 3;
let failures = 0;

export function writeSpin(code: FunctionBuilder): void {
  code.scope(() =>
    code.if(isSpinContext(code.params[0]), () => {
      const round = code.variable(0);
      code.while(ltU(round, ROUNDS), () => {
        const seed = toFloat(convert("i64", round));
        let work: Expr = seed;
        for (let count = 0; count < DIVISIONS; count++) work = div(work, 1.1);
        code.variable(work);
        code.assign(round, add(round, 1));
      });
      code.return(...code.handle.results.map((type) => typed(0, type)));
    }),
  );
}

/** Readies a module for a long run. It does nothing after the first time, and leaves the machine as it is. */
export type WarmUp = (enter: (position: number) => void, now: () => number) => void;

/** Entering at each of the positions spins one function. */
export function warmUpAt(positions: readonly number[]): WarmUp {
  let slow = positions;
  return (enter, now) => {
    if (slow.length === 0 || failures >= MOST_FAILURES) return;
    const isStillSlow = (position: number): boolean => {
      const start = now();
      enter(position);
      return now() - start > OPTIMISED_SPIN_MS;
    };
    for (const deadline = now() + LONGEST_WAIT_MS; slow.length > 0 && now() < deadline; )
      slow = slow.filter(isStillSlow);
    failures = slow.length === positions.length ? failures + 1 : 0;
    slow = [];
  };
}
