// The two kinds of reference that hold state: a block with captures, and a call that has yielded.
import type { Code } from "./code.ts";
import type { Loops } from "./loops.ts";
import type { ReturnStack } from "./return-stack.ts";

/** Moves the items under the closure on top into its fields, the last from the top. */
export function fillFields(code: Code, count: number): void {
  for (let field = count - 1; field >= 0; field--) code.op("field.put", field);
}

/** Copies the fields of the closure that was just called, and leaves it on the stack. */
export function unpackFields(code: Code, locals: readonly number[]): Code {
  code.op("closure.current");
  for (const [field, local] of locals.entries()) code.op("field.get", field).set(local);
  return code;
}

/** The ways into and out of one call, which are several if it yields. */
export class Activation {
  /** The closure that resumed the call, or 0. The next `yield` uses its room again. */
  private readonly held?: number;
  /** The instructions that reuse that closure. Each is patched to ask for the most fields that any needs. */
  private readonly renewals: { b: number }[] = [];
  private fields = 0;

  constructor(
    private readonly code: Code,
    private readonly returnStack: ReturnStack,
    yields: boolean,
  ) {
    if (yields && returnStack.floor === undefined) this.held = code.routine.local();
  }

  enter(): void {
    this.returnStack.enter();
    if (this.held !== undefined) this.code.constant(0).set(this.held);
  }

  leave(): void {
    this.returnStack.leave();
    if (this.held !== undefined) this.code.get(this.held).op("closure.drop");
  }

  /** `named` are the locals that have a name in the source. */
  yield(named: readonly number[], loops: Loops): void {
    const { code, returnStack } = this;
    const kept = [...named, ...loops.counters, ...returnStack.locals];
    if (kept.length === 0 && returnStack.floor === undefined) {
      this.yieldPlain();
      return;
    }
    const [stateful, resumed] = [code.label(), code.label()];
    // A `do` loop's cell need not be saved while it is still 0, which is tested at run time.
    if (named.length === 0 && !loops.isInCounted && returnStack.testBare(stateful)) {
      this.yieldPlain();
      returnStack.restoreBare();
      code.op("jump", resumed);
    }
    code.place(stateful);
    this.yieldClosure(kept);
    code.place(resumed);
  }

  /** Returns with a reference that holds no state, and starts the code that it leads to. */
  private yieldPlain(): void {
    const { code } = this;
    const resume = code.label();
    this.leave();
    code.op("reference", code.assembler.reference(code.routine, resume)).op("return").place(resume);
    this.enter();
  }

  private renew(held: number, reference: number, fields: number): void {
    if (fields > this.fields) for (const renewal of this.renewals) renewal.b = fields;
    this.fields = Math.max(this.fields, fields);
    const { code } = this.code.get(held).op("closure.renew", reference, this.fields).routine;
    this.renewals.push(code[code.length - 1]);
  }

  /** Returns with a closure that holds these locals and the call's part of the auxiliary stack, and is called once. */
  private yieldClosure(kept: readonly number[]): void {
    const { code, returnStack, held } = this;
    const resume = code.label();
    const reference = code.assembler.reference(code.routine, resume);
    for (const local of kept) code.get(local);
    if (held !== undefined) this.renew(held, reference, kept.length);
    else code.get(returnStack.floor as number).op("closure.from-aux", reference, kept.length);
    fillFields(code, kept.length);
    code.op("return").place(resume);
    returnStack.enter();
    unpackFields(code, kept);
    if (held !== undefined) code.op("closure.hold").set(held);
    else code.op("closure.to-aux", kept.length).op("free");
  }
}
