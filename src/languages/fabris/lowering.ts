import type { Cause } from "../../runtime/operations.ts";
import { Activation, fillFields, unpackFields } from "./closures.ts";
import { Code } from "./code.ts";
import type { Linkage } from "./linkage.ts";
import { Loops } from "./loops.ts";
import { findReturnDepths } from "./return-depths.ts";
import { AuxReturnStack, LocalReturnStack, type ReturnStack } from "./return-stack.ts";
import type { Body, Captured, Item, Meaning, NameUse, Variable, WordUse } from "./syntax.ts";
import type { Literal } from "./tokenizer.ts";
import type { Target } from "./words/word.ts";

const NO_BODY: Cause = { message: "the dynamic word {word} has no body", hint: "give it one with `def` or `as`" };

/** For each item, whether nothing but a return comes after it. Jumps only go forward, so this looks from the end. */
function findTails({ items, labels, kind, results }: Body): Uint8Array {
  const tails = new Uint8Array(items.length);
  if (kind === "top" || results !== undefined) return tails;
  const labelReturns = new Uint8Array(labels);
  for (let at = items.length - 1, returns = 0; at >= 0; at--) {
    const item = items[at];
    if (item.kind === "jump") returns = labelReturns[item.label];
    tails[at] = returns;
    if (item.kind === "label") labelReturns[item.label] = returns;
    else if (item.kind !== "jump") returns = Number(item.kind === "return");
  }
  return tails;
}

/** Is called before the code of each item. It is how a debugger learns where the return stack is kept. */
export type Observer = (lowering: Lowering) => void;

/** Turns one body into its routine's bytecode. */
export class Lowering implements Target {
  readonly code: Code;
  readonly returnStack: ReturnStack;
  readonly loops: Loops;
  private readonly activation: Activation;
  private readonly holes: number[] = [];
  readonly cells = new Map<Captured, number>();
  /** The locals that a call is given: those of the holes, and then of the parameters and captures. */
  private readonly inputs: number[];
  private isTail = false;

  constructor(
    private readonly linkage: Linkage,
    readonly body: Body,
  ) {
    const routine = linkage.routineOf(body);
    const code = new Code(linkage.assembler, routine);
    this.code = code;
    // The body's labels are the routine's first, so their numbers agree.
    for (let label = 0; label < body.labels; label++) code.label();
    for (let hole = 0; hole < body.holes; hole++) this.holes.push(routine.local("_"));
    for (const each of [...body.parameters, ...body.captured]) this.cells.set(each, routine.local(each.name));
    this.inputs = [...this.holes, ...this.cells.values()];
    for (const each of body.locals) this.cells.set(each, routine.local(each.name));
    const depths = body.returnStackUses > 0 ? findReturnDepths(body) : undefined;
    this.returnStack =
      depths || body.returnStackUses === 0 ? new LocalReturnStack(code, depths) : new AuxReturnStack(code);
    this.loops = new Loops(code, this.returnStack, (index) => this.access("set", index));
    this.activation = new Activation(
      code,
      this.returnStack,
      body.items.some(({ kind }) => kind === "yield"),
    );
  }

  get fixedBase(): number {
    return this.linkage.fixedBase;
  }

  lower(observe?: Observer): void {
    const { code, body } = this;
    this.bindInputs();
    // A frame is not cleared, and a `local` may be skipped.
    for (const local of body.locals) code.constant(0).set(this.cells.get(local) as number);
    this.activation.enter();
    const tails = findTails(body);
    for (let at = 0; at < body.items.length; at++) {
      const item = body.items[at];
      code.span = item.span;
      this.isTail = tails[at] === 1;
      this.returnStack.reach(at);
      observe?.(this);
      this.item(item);
      this.linkage.checkSize(code);
    }
  }

  callOperand({ block }: WordUse): void {
    if (block) {
      this.pushCaptures(block);
      this.call(block);
    } else this.transfer("call-ref");
  }

  takeOperand({ block }: WordUse): () => void {
    const { code } = this;
    if (!block) {
      const reference = code.temporary("reference");
      code.set(reference);
      return () => code.get(reference).op("call-ref");
    }
    const { span } = code;
    const holes = Array.from({ length: block.holes }, (_, at) => code.temporary(`hole ${at}`));
    code.span = block.span;
    code.setAll(holes).span = span;
    return () => {
      for (const hole of holes) code.get(hole);
      for (const named of block.captured) this.access("get", named);
      code.op("call", this.linkage.routineOf(block).index);
    };
  }

  private access(action: "get" | "set", named: Captured): void {
    const local = this.cells.get(named);
    if (local !== undefined) this.code.op(`local.${action}`, local);
    else this.code.op(`variable.${action}`, this.linkage.variableOf(named as Variable));
  }

  private bindInputs(): void {
    const { code, body, inputs } = this;
    if (body.isImmediate) for (const local of inputs.toReversed()) code.set(local);
    else if (body.holes + body.captured.size > 0) unpackFields(code, inputs).op("drop");
    else code.setAll(inputs);
    if (body.results === undefined) return;
    code.op("depth").set(code.temporary("inputs"));
    for (const local of inputs) code.get(local);
  }

  private item(item: Item): void {
    const { code } = this;
    switch (item.kind) {
      case "literal":
        this.literal(item.literal);
        break;
      case "word":
        this.word(item);
        break;
      case "name":
        this.name(item);
        break;
      case "hole":
        code.get(this.holes[item.index]);
        break;
      case "block":
        this.block(item.body);
        break;
      case "label":
        code.place(item.label);
        break;
      case "jump":
      case "jump-unless":
        if (item.kind === "jump" && this.isTail) this.return();
        else code.op(item.kind, item.label);
        break;
      case "begin":
      case "repeat":
      case "break":
        this.loops[item.kind](item.loop);
        break;
      case "fail":
        code.fail(item.cause, item.details);
        break;
      case "return":
        this.return();
        break;
      case "yield":
        this.activation.yield([...this.holes, ...this.cells.values()], this.loops);
        break;
    }
  }

  private literal(literal: Literal): void {
    const { code } = this;
    if (literal.kind === "number") code.constant(literal.value);
    else if (literal.kind === "string") code.string(literal.bytes);
    else code.op("variable.get", this.fixedBase).op("fixed.scale", literal.whole, literal.billionths);
  }

  private word(use: WordUse): void {
    const { compile } = use.word;
    if (typeof compile === "string") this.code.op(compile);
    else compile(this, use);
  }

  private name(use: NameUse): void {
    const { code, linkage } = this;
    const meaning = use.meaning as Meaning;
    const isRead = use.action === "use";
    if (use.action === "ref") code.op("reference", linkage.referenceToWord(meaning, use.span));
    else if (meaning.kind === "parameter" || meaning.kind === "variable") this.access(isRead ? "get" : "set", meaning);
    else if (meaning.kind === "defined") this.call(meaning.body);
    else if (meaning.kind === "dynamic") {
      code.op(isRead ? "variable.get" : "variable.set", linkage.variableOf(meaning));
      if (!isRead) return;
      if (!linkage.hasBody(meaning)) code.op("dup").failUnless(NO_BODY);
      this.transfer("call-ref");
    }
  }

  /** Leaves on the stack all that the block captures. */
  private pushCaptures(block: Body): void {
    const { code } = this;
    const { span } = code;
    code.span = block.span;
    code.need(block.holes).span = span;
    for (const named of block.captured) this.access("get", named);
  }

  private block(block: Body): void {
    const reference = this.linkage.referenceTo(block);
    const fields = block.holes + block.captured.size;
    this.pushCaptures(block);
    this.code.op(fields === 0 ? "reference" : "closure.new", reference, fields);
    fillFields(this.code, fields);
  }

  call(callee: Body): void {
    const { index } = this.linkage.routineOf(callee);
    // A fault in a built-in module is reported at this call, so its frame must stay.
    if (callee.kind === "builtin") this.code.op("call", index);
    else this.transfer("call", index);
  }

  private transfer(op: "call" | "call-ref", routine?: number): void {
    if (this.isTail) this.activation.leave();
    this.code.op(this.isTail ? `tail-${op}` : op, routine);
  }

  private return(): void {
    const { code, body } = this;
    if (body.results !== undefined) code.op("depth").get(code.temporary("inputs")).op("sub").op("keep", body.results);
    this.activation.leave();
    code.op("return");
  }
}
