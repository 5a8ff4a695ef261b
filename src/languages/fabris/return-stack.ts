import type { Label } from "../../bytecode/assembler.ts";
import { AUX_UNDERFLOW } from "../../bytecode/instructions/aux-stack.ts";
import type { Cause } from "../../runtime/operations.ts";
import type { Code } from "./code.ts";

export const UNBALANCED_LOOP: Cause = {
  message: "the return stack is not as deep as it was when the loop's body began",
  hint: "the loop keeps its own cell on top there; put back what `r` or `yank` took, and take off what `tor` added",
};

/** Where one call keeps its return stack, and the cells of the loops that can see theirs. */
export interface ReturnStack {
  /** Comes before the code of the item with that index. */
  reach(item: number): void;
  enter(): void;
  leave(): void;
  push(): void;
  pop(): void;
  print(): void;
  /** Moves the top item to the return stack, as the cell of a loop that begins. */
  openLoop(): void;
  checkLoop(): void;
  /** Takes 1 from the innermost loop's cell, and goes to `start` if it was above 0. */
  countDown(start: Label): void;
  /** Drops the innermost loop's cell, and all above it. */
  cutLoop(): void;
  closeLoop(): void;
  /** Goes to `otherwise` unless there is only a 0 for each open loop. Gives false, and no code, if that cannot be. */
  testBare(otherwise: Label): boolean;
  /** Sets up a new call's return stack as `testBare` found it. */
  restoreBare(): void;
  /** The locals that a `yield` must keep. */
  readonly locals: readonly number[];
  /** The local that holds where this call's part of the auxiliary stack begins, if it has such a part. */
  readonly floor?: number;
}

/** For a routine whose depths are all known: each place on the return stack is a local. */
export class LocalReturnStack implements ReturnStack {
  private depth = 0;
  private readonly bases: number[] = [];

  constructor(
    private readonly code: Code,
    private readonly depths?: Uint8Array,
  ) {}

  get locals(): number[] {
    return Array.from({ length: this.depth }, (_, at) => this.slot(at));
  }

  reach(item: number): void {
    this.depth = this.depths?.[item] ?? 0;
  }

  // These need no code: locals live in the frame, and dropping items only lowers the depth known while compiling.
  enter(): void {}
  leave(): void {}
  cutLoop(): void {}

  push(): void {
    this.code.set(this.slot(this.depth++));
  }

  pop(): void {
    if (this.depth === 0) this.code.fail(AUX_UNDERFLOW);
    else this.code.get(this.slot(--this.depth));
  }

  print(): void {
    for (const local of this.locals) this.code.get(local).op("show").op("drop");
  }

  openLoop(): void {
    this.bases.push(this.depth);
    this.push();
  }

  checkLoop(): void {
    if (this.depth !== this.base + 1) this.code.fail(UNBALANCED_LOOP);
  }

  countDown(start: Label): void {
    this.code.op("count-down", start, this.slot(this.base));
  }

  closeLoop(): void {
    this.bases.pop();
  }

  testBare(otherwise: Label): boolean {
    if (this.depth !== this.bases.length) return false;
    for (const local of this.locals) this.code.get(local).op("jump-if", otherwise);
    return true;
  }

  restoreBare(): void {
    for (const local of this.locals) this.code.constant(0).set(local);
  }

  private get base(): number {
    return this.bases[this.bases.length - 1];
  }

  private slot(depth: number): number {
    return this.code.temporary(`return ${depth}`);
  }
}

/** For any other routine: its return stack is the top of the auxiliary stack. */
export class AuxReturnStack implements ReturnStack {
  readonly floor: number;
  /** For each open loop, the local that holds the depth under its cell. */
  readonly locals: number[] = [];

  constructor(private readonly code: Code) {
    this.floor = code.temporary("floor");
  }

  // Depths are found as the code runs.
  reach(): void {}

  enter(): void {
    this.code.op("aux.depth").set(this.floor);
  }

  leave(): void {
    this.code.get(this.floor).op("aux.cut");
  }

  push(): void {
    this.code.op("aux.push");
  }

  pop(): void {
    this.code.op("aux.take", this.floor);
  }

  print(): void {
    this.code.op("show.aux", this.floor);
  }

  openLoop(): void {
    this.locals.push(this.code.temporary(`base ${this.locals.length}`));
    this.height().set(this.base).op("aux.push");
  }

  checkLoop(): void {
    this.height().op("dec").get(this.base).op("eq").failUnless(UNBALANCED_LOOP);
  }

  countDown(start: Label): void {
    this.code.op("aux.pop").op("positive").op("swap").op("dec").op("aux.push").op("jump-if", start);
    this.cutLoop();
  }

  cutLoop(): void {
    this.code.get(this.floor).get(this.base).op("add").op("aux.cut");
  }

  closeLoop(): void {
    this.locals.pop();
  }

  testBare(otherwise: Label): boolean {
    const { code, floor, locals } = this;
    this.height().constant(locals.length).op("ne").op("jump-if", otherwise);
    for (const [at, base] of locals.entries()) {
      code.get(base).constant(at).op("ne").op("jump-if", otherwise);
      code.get(floor).constant(at).op("add").op("aux.get").op("jump-if", otherwise);
    }
    return true;
  }

  restoreBare(): void {
    for (const [at, base] of this.locals.entries()) this.code.constant(at).set(base).constant(0).op("aux.push");
  }

  private get base(): number {
    return this.locals[this.locals.length - 1];
  }

  private height(): Code {
    return this.code.op("aux.depth").get(this.floor).op("sub");
  }
}
