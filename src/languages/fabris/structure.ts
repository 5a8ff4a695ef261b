import { Fault, type FaultExtras, quote } from "../../source/diagnostic.ts";
import type { Span } from "../../source/source.ts";
import { MOST_NESTING } from "./limits.ts";
import type { Body, Captured, Item, Loop, Variable } from "./syntax.ts";
import { CLOSERS } from "./words/syntax-words.ts";

/** Whether an `end` closes a whole chain of `else` branches, or each `then` has its own. */
export type Style = "chained" | "nested";

export const BOTH_STYLES =
  "one `end` closes a whole chain, as in `a then … else b then … else … end`, or each `then` has its own `end`, " +
  "as in `a then … else b then … else … end end`; a file keeps to one of the two styles";

/** A fault that the other style might not have. */
export class Imbalance extends Error {
  constructor(
    message: string,
    private readonly span: Span,
    private readonly extras: FaultExtras = {},
  ) {
    super(message);
  }

  asFault(dependsOnStyle: boolean): Fault {
    const { hint, ...extras } = this.extras;
    return new Fault(this.message, this.span, {
      ...extras,
      hint: dependsOnStyle ? BOTH_STYLES : hint,
      reason: "unbalanced",
    });
  }
}

/** A routine that is being read. */
interface Frame {
  readonly body: Body;
  readonly loops: Loop[];
  readonly outer?: Frame;
}

interface Conditional {
  /** `elif` is the stretch between that word and its `then`. */
  kind: "then" | "else" | "elif";
  span: Span;
  /** Where the last `then` goes when its flag is false. */
  otherwise: number;
  readonly end: number;
}

type LoopKind = "do" | "times" | "for";

type Open =
  | Conditional
  | { readonly kind: "def" | "["; readonly span: Span }
  | { readonly kind: LoopKind; readonly span: Span; readonly loop: Loop; readonly usesBefore: number };

// biome-ignore format: one line

function closerHint({ kind }: Open): string {
  return `put \`${CLOSERS[kind]}\` where the \`${kind}\` is meant to end`;
}

/** What is open in one file. It turns conditionals and loops into labels and jumps. */
export class Structure {
  /** Whether the two styles have read something differently. */
  stylesDiffer = false;
  private frame: Frame;
  private readonly open: Open[] = [];
  /** How deep each open thing is nested. The links of a chain are all equally deep. */
  private readonly depths: number[] = [];
  /** The variables of the open `for` loops at the top level. */
  private readonly topIndices = new Set<Variable>();

  constructor(
    top: Body,
    private readonly style: Style,
  ) {
    this.frame = { body: top, loops: [] };
  }

  get body(): Body {
    return this.frame.body;
  }

  /** How many things are open. */
  get depth(): number {
    return this.open.length;
  }

  get isAtTopLevel(): boolean {
    return this.frame.outer === undefined;
  }

  get isInBlock(): boolean {
    const { outer } = this.frame;
    return outer !== undefined && (outer.outer !== undefined || this.open[0].kind !== "def");
  }

  get isInDefinition(): boolean {
    return this.open[0]?.kind === "def";
  }

  add(item: Item): void {
    this.frame.body.items.push(item);
  }

  /** Whether a block here captures it: it belongs to a routine further out, or counts an open loop at the top level. */
  isOuter(named: Captured): boolean {
    return named.kind === "parameter" ? named.owner !== this.body : !this.isAtTopLevel && this.topIndices.has(named);
  }

  /** Makes each block from here out to its owner capture it, and gives how many did not yet. */
  capture(named: Captured): number {
    const owner = named.kind === "parameter" ? named.owner : undefined;
    let count = 0;
    for (
      let { body, outer } = this.frame;
      outer && body !== owner && !body.captured.has(named);
      { body, outer } = outer
    ) {
      body.capture(named);
      count++;
    }
    return count;
  }

  expectTopLevel(word: string, span: Span): void {
    const open = this.open.at(-1);
    if (!open) return;
    throw new Imbalance(`\`${word}\` cannot stand inside \`${open.kind}\``, span, {
      hint: `it belongs at the top level; is a \`${CLOSERS[open.kind]}\` missing above?`,
      notes: [{ message: `this \`${open.kind}\` is still open`, span: open.span }],
    });
  }

  beginRoutine(kind: "def" | "[", body: Body): void {
    this.push({ kind, span: body.span });
    this.frame = { body, loops: [], outer: this.frame };
  }

  endBlock(span: Span): void {
    const { body } = this;
    this.innermost("]", span, "[");
    this.endRoutine(span);
    this.add({ kind: "block", span: body.span, body });
  }

  /** Gives whether this `ret` ends a `def`. */
  ret(span: Span): boolean {
    this.expectRoutine("ret", span, "`halt` ends the program; a `def` ends at its first `ret` outside any branch");
    const endsDef = this.open.at(-1)?.kind === "def";
    if (endsDef) this.endRoutine(span);
    else this.add({ kind: "return", span });
    return endsDef;
  }

  yield(span: Span): void {
    this.expectRoutine("yield", span, "it returns to a caller, and the top level has none");
    if (this.body.results !== undefined) {
      throw new Imbalance("a word with `out` cannot `yield`", span, { hint: "name its inputs with `of … as`" });
    }
    this.add({ kind: "yield", span });
  }

  beginBranch(span: Span): void {
    const open = this.open.at(-1);
    const otherwise = this.body.labels++;
    if (open?.kind === "elif") {
      open.kind = "then";
      open.span = span;
      open.otherwise = otherwise;
    } else this.push({ kind: "then", span, otherwise, end: this.body.labels++ });
    this.add({ kind: "jump-unless", span, label: otherwise });
  }

  nextBranch(kind: "else" | "elif", span: Span): void {
    const open = this.innermost(kind, span, "then") as Conditional;
    this.add({ kind: "jump", span, label: open.end });
    this.add({ kind: "label", span, label: open.otherwise });
    open.kind = kind;
    open.span = span;
  }

  endConditional(span: Span): void {
    const { kind, otherwise, end } = this.innermost("end", span, "then", "else") as Conditional;
    if (kind === "then") this.add({ kind: "label", span, label: otherwise });
    this.add({ kind: "label", span, label: end });
    this.pop();
    for (let around = this.open.at(-1); kind === "else" && around?.kind === "else"; around = this.open.at(-1)) {
      this.stylesDiffer = true;
      if (this.style === "nested") return;
      this.add({ kind: "label", span, label: around.end });
      this.pop();
    }
  }

  beginLoop(kind: LoopKind, span: Span, index?: Captured): void {
    const loop = { isCounted: kind !== "do", exit: this.body.labels++, isExposed: false, index };
    if (index?.kind === "variable") this.topIndices.add(index);
    this.push({ kind, span, loop, usesBefore: this.body.returnStackUses });
    this.frame.loops.push(loop);
    this.add({ kind: "begin", span, loop });
  }

  endLoop(span: Span): void {
    const { loop, usesBefore } = this.innermost("loop", span, "do", "times", "for") as Extract<Open, { loop: Loop }>;
    if (loop.index?.kind === "variable") this.topIndices.delete(loop.index);
    loop.isExposed = this.body.returnStackUses > usesBefore;
    this.pop();
    this.frame.loops.pop();
    this.add({ kind: "repeat", span, loop });
    this.add({ kind: "label", span, label: loop.exit });
  }

  break(span: Span, written: string): void {
    const loop = this.frame.loops.at(-1);
    if (!loop) {
      const hint = this.isInBlock ? "a block cannot leave a loop around it" : "`do`, `times` and `for` start loops";
      throw new Fault(`${quote(written)} needs a loop around it, in the same word or block`, span, { hint });
    }
    this.add({ kind: "break", span, loop });
  }

  endFile(): void {
    const open = this.open.at(-1);
    if (!open) return;
    const what = open.kind === "def" ? `the definition of ${quote(this.body.name)}` : `this \`${open.kind}\``;
    throw new Imbalance(`${what} has no \`${CLOSERS[open.kind]}\``, open.span, {
      hint: closerHint(open),
      isUnfinished: true,
    });
  }

  /** Goes back to the top level, and leaves what is open unfinished. */
  abandon(): void {
    this.open.length = 0;
    this.depths.length = 0;
    this.topIndices.clear();
    while (this.frame.outer) this.frame = this.frame.outer;
  }

  private push(open: Open): void {
    const isLink = open.kind === "then" && this.open.at(-1)?.kind === "else";
    const depth = (this.depths.at(-1) ?? 0) + (isLink ? 0 : 1);
    if (depth > MOST_NESTING) {
      throw new Fault(`blocks, loops and conditionals are nested more than ${MOST_NESTING} deep`, open.span);
    }
    this.open.push(open);
    this.depths.push(depth);
  }

  private pop(): void {
    this.open.pop();
    this.depths.pop();
  }

  private endRoutine(span: Span): void {
    this.add({ kind: "return", span });
    this.pop();
    this.frame = this.frame.outer as Frame;
  }

  private expectRoutine(word: string, span: Span, hint: string): void {
    if (!this.frame.outer) throw new Imbalance(`\`${word}\` stands outside any word or block`, span, { hint });
  }

  private innermost(word: string, span: Span, ...kinds: Open["kind"][]): Open {
    const open = this.open.at(-1);
    if (open && kinds.includes(open.kind)) return open;
    if (!open || open.kind === "def") {
      // `asFault` adds a hint about the two styles of `else`, where they may be the cause.
      const hint =
        word !== "end"
          ? undefined
          : open
            ? "a `def` ends with `ret`"
            : "a conditional is written `condition then … end`";
      const opener = word === "loop" ? "`do`, `times` or `for`" : `\`${kinds[0]}\``;

      throw new Imbalance(`this \`${word}\` has no ${opener} before it`, span, { hint });
    }
    throw new Imbalance(`expected \`${CLOSERS[open.kind]}\` before this \`${word}\``, span, {
      hint: closerHint(open),
      notes: [{ message: `this \`${open.kind}\` is still open`, span: open.span }],
    });
  }
}
