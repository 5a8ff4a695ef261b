// Turns the bodies of a program into procedures, for the inference of kinds. It must come before the nodes are folded.
import { pushing, taking } from "../../../../tools/check/kinds/operations.ts";
import { type Access, Label, type Operation, Procedure } from "../../../../tools/check/kinds/procedure.ts";
import { ADDRESS, ANY, FLOAT, ID, NUMBER, STRING } from "../../../../tools/check/kinds/value.ts";
import { LOWEST_ADDRESS } from "../../generating/program-builder.ts";
import type { Token } from "../../reading/tokens.ts";
import type { Body, ForNode, Name, Node, Opener, Syntax } from "../../syntax.ts";
import { brackets } from "./arrays.ts";
import { Bindings, libraryWordAt, updateAt } from "./bindings.ts";
import { A_FLOAT, AN_INTEGER } from "./needs.ts";
import { operationFor, printing } from "./operations.ts";

const [SMALL_INTEGER, LARGE_INTEGER, UNKNOWN_ITEM] = [pushing(NUMBER), pushing(NUMBER | ADDRESS), pushing(ANY)];
const [FLOAT_LITERAL, STRING_LITERAL, ID_LITERAL, DISCARD] = [pushing(FLOAT), pushing(STRING), pushing(ID), taking(1)];
const MEMBER: Operation = { ...taking(1, ADDRESS), name: "member", offsets: "first" };
const BOUNDS = { ffor: A_FLOAT, for: AN_INTEGER, ufor: AN_INTEGER };

/** A greater literal is likely to be the bits of a float. */
const GREATEST_INTEGER = 2n ** 52n;

/** The library's macros that open or close a block. */
const READ_AS_EXPANDED = /^(?:select|alloc~\?|method)$/;

export interface Loop {
  readonly procedure: Procedure;
  /** For a `for`: where its counter is first set. */
  readonly counter?: Access;
  readonly head: Label;
}

interface Open {
  readonly opener: Opener;
  /** Where the next `else` or run of cases starts; in a loop, where `continue` goes. */
  next: Label;
  /** The head of a loop, or the code of the present run of cases. */
  start: Label;
  readonly end: Label;
  counter?: { readonly name: Name; readonly token: Token };
  close?: Operation;
}

export class Translation {
  readonly procedures = new Map<Body, Procedure>();
  readonly loops: Loop[] = [];
  private readonly bindings: Bindings;
  private readonly open: Open[] = [];
  private body!: Body;
  private procedure!: Procedure;
  private deferred = new Label();

  constructor(syntax: Syntax) {
    this.bindings = new Bindings(syntax);
    for (const body of syntax.bodies) {
      const kind = body.kind === "top" ? "top" : body.token.isLibrary ? "library" : "word";
      this.procedures.set(body, new Procedure(kind, body.token));
    }
    for (const [body, procedure] of this.procedures) {
      [this.body, this.procedure, this.deferred] = [body, procedure, new Label()];
      for (let at = 0; at < body.nodes.length; )
        at += this.named(at) || this.libraryWord(at) || this.node(body.nodes[at]);
      if (this.deferred.at < 0) procedure.control("label", body.token, this.deferred);
      procedure.control("return", body.token);
    }
  }

  /** An id with the word that takes it. Like the next two, it gives how many nodes it has read. */
  private named(at: number): number {
    const { nodes } = this.body;
    const [id, next] = [nodes[at], nodes[at + 1]];
    if (id.kind !== "id" || !next) return 0;
    const { name, token } = id;
    if (next.kind === "set") this.access("set", name, token);
    else if (next.kind === "for") this.openFor(next, { name, token });
    if (next.kind === "set" || next.kind === "for") return 2;
    const update = updateAt(next);
    if (!update) return 0;
    const operation = operationFor(update);
    if (update === "null" || !operation) this.procedure.apply(next.token, SMALL_INTEGER, 0);
    else {
      this.access("get", name, token);
      if (operation.inputs === 2) this.word("swap", next.token);
      this.procedure.apply(next.token, operation);
    }
    this.access("set", name, token);
    return 1 + lengthOf(libraryWordAt(next.token)?.body);
  }

  private libraryWord(at: number): number {
    const { nodes } = this.body;
    const { token } = nodes[at];
    const word = libraryWordAt(token);
    if (word?.body?.[0] !== "{" || READ_AS_EXPANDED.test(word.name)) return 0;
    const above = ["printf", "File.printf"].indexOf(word.name);
    const format = above < 0 ? undefined : nodes[at - 1 - above];
    if (format?.kind === "cells") this.use(token, printing(format.token.text, above));
    else if (updateAt(nodes[at])) this.procedure.call(token);
    else this.word(word.name, token);
    return lengthOf(word.body);
  }

  private node(node: Node): 1 {
    const { procedure } = this;
    const { token } = node;
    if (node.kind === "number") this.number(token, node.value);
    else if (node.kind === "id") procedure.apply(token, ID_LITERAL);
    else if (node.kind === "cells") procedure.apply(token, STRING_LITERAL);
    else if (node.kind === "exec" && node.name) this.execute(node.name, token);
    else if (node.kind === "access") {
      const kind = this.bindings.definitionOf(node.name)?.kind;
      this.use(token, kind === "struct" ? MEMBER : kind === "enum" ? SMALL_INTEGER : undefined);
    } else if (node.kind === "service" && node.service === token.text) procedure.call(token);
    else if (!this.control(node)) this.word(token.text, token);
    if (token.text === "exit") procedure.control("stop", token);
    return 1;
  }

  private number(token: Token, value: bigint): void {
    const { procedure } = this;
    if (token.text[0] !== "'" && token.text.includes(".")) procedure.apply(token, FLOAT_LITERAL);
    else if (value >= GREATEST_INTEGER || value <= -GREATEST_INTEGER) procedure.apply(token, UNKNOWN_ITEM);
    else procedure.apply(token, value < LOWEST_ADDRESS ? SMALL_INTEGER : LARGE_INTEGER, Number(value));
  }

  private word(name: string, token: Token): void {
    this.use(token, operationFor(name));
  }

  private use(token: Token, operation: Operation | undefined): void {
    if (operation) this.procedure.apply(token, operation);
    else this.procedure.call(token);
  }

  private execute(name: Name, token: Token): void {
    const definition = this.bindings.definitionOf(name);
    if (definition?.kind === "define") this.procedure.call(token, this.procedures.get(definition.body));
    else if (definition) this.procedure.apply(token, SMALL_INTEGER);
    else if (this.bindings.isOnlyVariable(name)) this.access("get", name, token);
    else this.procedure.call(token);
  }

  private access(type: Access["type"], name: Name, token: Token): void {
    const variable = this.bindings.variableOf(name, this.body);
    if (variable) this.procedure.access(type, token, variable);
    else this.procedure.apply(token, type === "get" ? UNFOLLOWED_VARIABLE : DISCARD);
  }

  /** Gives whether the node is one that opens, divides or closes a block. */
  private control(node: Node): boolean {
    const { procedure } = this;
    const { token, kind } = node;
    const open = this.open[this.open.length - 1];
    const loop = (): Open =>
      this.open.findLast(({ opener }) => opener.kind === "loop" || opener.kind === "for") as Open;
    switch (kind) {
      case "if":
        procedure.control("branch", token, this.push(node).next);
        break;
      case "loop":
        this.loops.push({ procedure, head: this.push(node).start });
        procedure.control("label", token, this.loops.at(-1)?.head);
        break;
      case "for":
        this.word("for", token);
        this.openFor(node);
        break;
      case "from":
      case "to":
      case "step":
        this.clause(open, kind, token);
        break;
      case "switch":
      case "struct":
      case "enum":
        procedure.apply(token, DISCARD);
        this.push(node);
        break;
      case "array": {
        const [opening, close] = brackets();
        procedure.apply(token, opening);
        this.push(node).close = close;
        break;
      }
      case "case":
        procedure.control("branch", token, node.isLast ? open.next : open.start);
        if (node.isLast) procedure.control("label", token, open.start);
        break;
      case "else":
      case "pass":
        procedure.control("jump", token, open.end);
        procedure.control("label", token, open.next);
        [open.start, open.next] = [new Label(), new Label()];
        break;
      case "while":
      case "break":
        procedure.control(kind === "while" ? "branch" : "jump", token, loop().end);
        break;
      case "continue":
      case "return":
        procedure.control("jump", token, kind === "return" ? this.deferred : loop().next);
        break;
      case "defer":
        procedure.control("label", token, this.deferred);
        break;
      case "element":
        procedure.apply(token, DISCARD);
        break;
      case "end":
        this.close(this.open.pop() as Open, token);
        break;
      default:
        return false;
    }
    return true;
  }

  private push(opener: Opener): Open {
    const end = new Label(opener.kind === "loop" || opener.kind === "for");
    const open = { opener, start: new Label(), next: new Label(), end };
    this.open.push(open);
    return open;
  }

  private openFor(node: ForNode, counter?: Open["counter"]): void {
    const { procedure } = this;
    const open = Object.assign(this.push(node), { counter });
    if (counter) {
      procedure.apply(node.token, SMALL_INTEGER, 0);
      this.access("set", counter.name, counter.token);
      const store = procedure.actions.at(-1);
      if (store?.type === "set") this.loops.push({ procedure, counter: store, head: open.start });
    }
    if (node.clauses.length === 0) procedure.control("label", node.token, open.start);
  }

  private clause({ opener, counter, start, end }: Open, kind: "from" | "to" | "step", token: Token): void {
    const { procedure } = this;
    const { counts, clauses } = opener as ForNode;
    procedure.apply(token, { name: kind, inputs: 1, outputs: [{ input: 0 }], needs: [BOUNDS[counts]] });
    if (kind === "from" && counter) this.access("set", counter.name, counter.token);
    else procedure.apply(token, DISCARD);
    if (kind !== clauses.at(-1)) return;
    procedure.control("label", token, start);
    if (!clauses.includes("to")) return;
    procedure.apply(token, UNKNOWN_ITEM);
    procedure.control("branch", token, end);
  }

  private close({ opener, counter, start, next, end, close }: Open, token: Token): void {
    const { procedure } = this;
    procedure.control("label", token, next);
    if (counter) {
      const isFloat = (opener as ForNode).counts === "ffor";
      if (!isFloat) this.access("get", counter.name, counter.token);
      procedure.apply(token, isFloat ? FLOAT_LITERAL : STEP);
      this.access("set", counter.name, counter.token);
    }
    if (end.endsLoop) procedure.control("jump", token, start);
    procedure.control("label", token, end);
    if (close) procedure.apply(token, close);
  }
}

/** A variable that is not followed, which is no pattern of bits as a literal of unknown kind is. */
const UNFOLLOWED_VARIABLE: Operation = { ...UNKNOWN_ITEM, name: "variable" };

/** The step of a `for`, which leaves its counter the kind that it has. */
const STEP: Operation = { ...taking(1, ANY), offsets: "first", resultOf: ([counter]) => counter.kinds };

/** How many nodes a library macro's body makes: one for each token between its braces. */
function lengthOf(body = ""): number {
  return body.split(" ").length - 2;
}
