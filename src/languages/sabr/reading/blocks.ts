// The rules for where each keyword may stand.
import { quote } from "../../../source/diagnostic.ts";
import { locate, textOf } from "../../../source/source.ts";
import { MOST_NESTING } from "../limits.ts";
import type { ArrayNode, Body, CaseNode, DefineNode, Node, Opener } from "../syntax.ts";
import { faultAt, type Token } from "./tokens.ts";

/** The keywords that an `end` or a `]` closes. */
export const OPENERS: ReadonlySet<string> = new Set("if loop switch for ufor ffor func macro struct enum [".split(" "));

interface Block {
  /** None for the top level. */
  readonly opener?: Opener | DefineNode;
  readonly body: Body;
  /** The keywords met so far that belong to it. */
  readonly seen: Set<string>;
  /** What `break`, `return` and `,` reach from here. */
  loop?: Block;
  routine?: Block;
  readonly array?: ArrayNode;
  /** In a `switch`: whether a non-zero literal is its value, and the last case that no `pass` has closed. */
  readonly takesFlags: boolean;
  openCase?: CaseNode;
}

/** Builds the bodies of a program from its nodes, and refuses those that are out of place. */
export class Blocks {
  readonly bodies: Body[];
  private readonly stack: Block[];
  private block: Block;

  constructor(start: Token) {
    const body: Body = { kind: "top", token: start, nodes: [] };
    this.bodies = [body];
    this.block = { body, seen: new Set(), takesFlags: false };
    this.stack = [this.block];
  }

  add(node: Node): void {
    this.block.body.nodes.push(node);
  }

  open(opener: Opener | DefineNode, takesFlags = false): void {
    if (this.stack.length > MOST_NESTING)
      throw faultAt(opener.token, `blocks are nested more than ${MOST_NESTING} deep`);
    this.add(opener);
    const { kind } = opener;
    const isLoop = kind === "loop" || kind === "for";
    const outer = isLoop || kind === "if" || kind === "switch" ? this.block : undefined;
    this.block = {
      opener,
      body: kind === "define" ? opener.body : this.block.body,
      seen: new Set(),
      loop: outer?.loop,
      routine: outer?.routine,
      array: kind === "array" ? opener : outer?.array,
      takesFlags,
    };
    this.stack.push(this.block);
    if (isLoop) this.block.loop = this.block;
    if (kind !== "define") return;
    this.block.routine = this.block;
    this.bodies.push(opener.body);
  }

  /** For `end` and `]`. */
  close(token: Token): void {
    const { opener, seen, openCase } = this.block;
    if (!opener) throw faultAt(token, `this ${quote(token.text)} closes nothing`);
    if ((opener.kind === "array") !== (token.text === "]")) {
      throw faultAt(token, `this ${quote(token.text)} cannot close ${this.describe(opener)}`, this.closerHint(opener));
    }
    if (openCase) throw faultAt(token, "the last `case` of this `switch` has no `pass`");
    if (opener.kind === "switch" && !seen.has("case")) throw faultAt(token, "this `switch` has no `case`");
    if (opener.kind === "array") this.element(token);
    this.leave(opener, token);
  }

  /** What opened the innermost block, if one is open. */
  get innermost(): Opener | DefineNode | undefined {
    return this.block.opener;
  }

  /** Ends the innermost block, whatever it lacks. */
  leave(opener: Opener | DefineNode, token: Token): void {
    if (opener.kind !== "define") this.add({ kind: "end", token, opener });
    this.stack.pop();
    this.block = this.stack[this.stack.length - 1];
  }

  finish(): void {
    const { opener } = this.block;
    if (opener)
      throw faultAt(opener.token, `this ${this.spelling(opener)} is never closed`, this.closerHint(opener), {
        isUnfinished: true,
      });
  }

  /** A keyword that a block may have once. */
  once(kind: "else" | "while" | "defer" | "from" | "to" | "step", token: Token): void {
    const { opener, seen } = this.block;
    if (kind === "else") this.expect(token, "an `if`", opener?.kind === "if");
    else if (kind === "while") this.expect(token, "a `loop`", opener?.kind === "loop");
    else if (kind === "defer") this.expect(token, "a func or macro", opener?.kind === "define");
    else if (opener?.kind === "for") {
      opener.clauses.push(kind);
      opener.leavesHeader = seen.has("continue");
    } else this.expect(token, "a `for`", false);
    if (seen.has(kind)) throw faultAt(token, `this block already has its ${quote(kind)}`);
    seen.add(kind);
    this.add({ kind, token });
  }

  jump(kind: "break" | "continue" | "return", token: Token): void {
    const { loop, routine } = this.block;
    const barrier = "it cannot leave a func, a macro, a struct, an enum or `[ ]`";
    if (kind !== "return" && !loop) throw faultAt(token, `${quote(kind)} is outside a loop`, barrier);
    if (kind === "return" && !routine) {
      const hint =
        this.block.body.kind === "top" ? "`exit` ends the program" : "it cannot leave `[ ]`, a struct or an enum";
      throw faultAt(token, "`return` is outside a func or macro", hint);
    }
    if (kind === "return" && routine?.seen.has("defer")) throw faultAt(token, "`return` cannot come after `defer`");
    loop?.seen.add(kind);
    this.add({ kind, token });
  }

  case(token: Token, followsComparison: boolean): void {
    const { block } = this;
    this.expect(token, "a `switch`", block.opener?.kind === "switch");
    if (block.openCase) block.openCase.isLast = false;
    block.openCase = { kind: "case", token, isFlag: block.takesFlags && followsComparison, isLast: true };
    block.seen.add("case");
    this.add(block.openCase);
  }

  pass(token: Token): void {
    this.expect(token, "a `switch`", this.block.opener?.kind === "switch");
    if (!this.block.openCase) throw faultAt(token, "this `pass` follows no `case`");
    this.block.openCase = undefined;
    this.add({ kind: "pass", token });
  }

  member(token: Token): void {
    const kind = this.block.opener?.kind;
    this.expect(token, "a struct or enum", kind === "struct" || kind === "enum");
    this.add({ kind: "member", token, name: undefined });
  }

  element(token: Token): void {
    const { array, opener } = this.block;
    if (!array) throw faultAt(token, "`,` is outside `[ ]`");
    array.length = array === opener && array.length !== undefined ? array.length + 1 : undefined;
    this.add({ kind: "element", token });
  }

  private expect(token: Token, owner: string, holds: boolean): void {
    if (holds) return;
    const { opener } = this.block;
    const hint = opener && `the innermost open block is ${this.describe(opener)}`;
    throw faultAt(token, `${quote(token.text)} must stand directly in ${owner}`, hint);
  }

  /** As the user wrote it, which may be `method` or `alloc~?`. */
  private spelling({ token }: Node): string {
    return quote(textOf(token));
  }

  private describe(opener: Node): string {
    return `the ${this.spelling(opener)} on line ${locate(opener.token).line}`;
  }

  private closerHint({ kind }: Node): string {
    return kind === "array" ? "it needs a `]`, with a space before it" : "it needs an `end`";
  }
}
