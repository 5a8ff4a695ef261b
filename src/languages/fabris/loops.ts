import type { Label } from "../../bytecode/assembler.ts";
import type { Code } from "./code.ts";
import type { ReturnStack } from "./return-stack.ts";
import type { Captured, Loop } from "./syntax.ts";

interface OpenLoop {
  readonly start: Label;
  readonly test: Label;
  readonly isInCounted: boolean;
  readonly loop: Loop;
  /** The local of a counted loop that is not exposed: the rounds still to come, or for a `for` all of them. */
  readonly count?: number;
  /** The local with the number of a `for`'s round. The program has only a copy, which it may change. */
  readonly round?: number;
}

/** The loops of one routine. A loop whose body never uses the return stack counts in a local instead. */
export class Loops {
  /** The locals that the open loops count with. */
  readonly counters: number[] = [];
  private readonly open: OpenLoop[] = [];

  constructor(
    private readonly code: Code,
    private readonly returnStack: ReturnStack,
    private readonly store: (index: Captured) => void,
  ) {}

  get isInCounted(): boolean {
    return this.open.at(-1)?.isInCounted ?? false;
  }

  /** The cells of `times` and `do` that are missing from the return stack: a counter's local, or undefined for a 0. */
  get hiddenCells(): (number | undefined)[] {
    return this.open.filter(({ loop }) => !loop.isExposed && !loop.index).map(({ count }) => count);
  }

  begin(loop: Loop): void {
    const { isCounted, isExposed, index } = loop;
    const { code } = this;
    const test = code.label();
    if (isExposed) {
      if (!isCounted) code.constant(0);
      this.returnStack.openLoop();
    }
    const count = isCounted && !isExposed ? this.newCounter() : undefined;
    if (index) code.constant(0);
    const round = index && this.newCounter();
    if (isCounted) code.op("jump", test);
    this.open.push({ start: code.place(), test, isInCounted: isCounted || this.isInCounted, loop, count, round });
    if (!index) return;
    code.get(round as number);
    this.store(index);
  }

  repeat({ isCounted, isExposed }: Loop): void {
    const { code, returnStack } = this;
    const [{ start, test, count, round }] = this.open.splice(-1);
    if (isExposed) returnStack.checkLoop();
    if (round !== undefined) code.get(round).op("inc").set(round);
    code.place(test);
    if (!isCounted) code.op("jump", start);
    else if (count === undefined) returnStack.countDown(start);
    else if (round === undefined) code.op("count-down", start, count);
    else code.get(round).get(count).op("lt").op("jump-if", start);
    if (isExposed) returnStack.closeLoop();
    for (const counter of [count, round]) if (counter !== undefined) this.counters.pop();
  }

  break({ exit, isExposed }: Loop): void {
    if (isExposed) this.returnStack.cutLoop();
    this.code.op("jump", exit);
  }

  /** It starts as the top item. */
  private newCounter(): number {
    const counter = this.code.temporary(`counter ${this.counters.length}`);
    this.counters.push(counter);
    this.code.set(counter);
    return counter;
  }
}
