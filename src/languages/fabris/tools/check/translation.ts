// Turns the bodies of a program into procedures, for the inference of kinds.
import { type Span, textOf } from "../../../../source/source.ts";
import { pushing, taking } from "../../../../tools/check/kinds/operations.ts";
import { type Access, Label, type Operation, Procedure, Variable } from "../../../../tools/check/kinds/procedure.ts";
import { ADDRESS, ANY, FIXED, LENGTH, NUMBER, REFERENCE, STRING } from "../../../../tools/check/kinds/value.ts";
import { LOWEST_ADDRESS } from "../../limits.ts";
import { libraryWords } from "../../modules/modules.ts";
import type { Body, Captured, CompilationUnit, Item, Loop, NameUse, WordUse } from "../../syntax.ts";
import type { Literal } from "../../tokenizer.ts";
import type { Word } from "../../words/word.ts";
import { WORDS } from "../../words/words.ts";
import { BEFORE_DO } from "./loop-bounds.ts";
import { operationFor } from "./operations.ts";
import { BEFORE_STORE } from "./strings.ts";

const [SMALL_INTEGER, LARGE_INTEGER] = [pushing(NUMBER), pushing(NUMBER | ADDRESS)];
const [FIXED_LITERAL, STRING_LITERAL] = [pushing(FIXED), pushing(STRING, LENGTH)];
const [UNKNOWN_ITEM, NEW_REFERENCE, DISCARD] = [pushing(ANY), pushing(REFERENCE), taking(1)];

/** A `var`, a `local`, a parameter or the index of a `for`. */
export interface Binding {
  readonly store: Access;
  readonly definition: Captured;
  /** The head of the innermost loop around it, and the end of the innermost branch. */
  readonly loop?: Label;
  readonly branch?: Label;
}

export class Translation {
  readonly procedures = new Map<Body, Procedure>();
  readonly bindings: Binding[] = [];
  /** The block that each list word runs, by the word's span. */
  readonly blocksRun = new Map<Span, Procedure>();
  private readonly variables = new Map<Captured, Variable>();
  private readonly operations = new Map<Word | Body, Operation | undefined>();
  private procedure!: Procedure;
  private labels: Label[] = [];
  /** The open loops' heads, and the labels that the open branches jump to. */
  private readonly heads: Label[] = [];
  private readonly branches: Label[] = [];

  constructor({ top, words }: CompilationUnit) {
    for (const body of [top, ...words.map((word) => word.body)]) this.procedureOf(body);
    // The map grows as it is walked.
    for (const [body, procedure] of this.procedures) this.translate(body, procedure);
  }

  private procedureOf(body: Body): Procedure {
    const procedure = this.procedures.get(body) ?? new Procedure(body.kind === "top" ? "top" : "word", body.span);
    this.procedures.set(body, procedure);
    return procedure;
  }

  private translate(body: Body, procedure: Procedure): void {
    const { parameters, items, results } = body;
    this.procedure = procedure;
    this.labels = [];
    for (const parameter of parameters.toReversed()) this.bind(parameter.span, parameter);
    if (results !== undefined) for (const parameter of parameters) this.access("get", parameter.span, parameter);
    for (const item of items) {
      if (item.kind === "return" && results !== undefined) procedure.call(item.span);
      this.item(item);
    }
  }

  private item(item: Item): void {
    const { procedure } = this;
    const { span } = item;
    switch (item.kind) {
      case "literal":
        this.literal(span, item.literal);
        break;
      case "word":
        this.word(item);
        break;
      case "name":
        this.name(item);
        break;
      case "hole":
        procedure.apply(span, UNKNOWN_ITEM);
        break;
      case "block":
        this.procedureOf(item.body);
        procedure.apply(span, taking(item.body.holes, REFERENCE));
        break;
      case "label":
      case "jump":
      case "jump-unless":
        this.control(item.kind === "jump-unless" ? "branch" : item.kind, span, item.label);
        break;
      case "begin":
        this.beginLoop(span, item.loop);
        break;
      case "repeat":
        procedure.control("jump", span, this.heads.pop());
        break;
      case "break":
        procedure.control("jump", span, this.labels[item.loop.exit]);
        break;
      case "yield":
        this.yield(span);
        break;
      case "fail":
      case "return":
        procedure.control(item.kind === "fail" ? "stop" : "return", span);
        break;
    }
  }

  /** It returns, and later it goes on, with any stack. */
  private yield(span: Span): void {
    const { procedure } = this;
    const resumed = new Label();
    procedure.call(span);
    procedure.control("branch", span, resumed);
    procedure.control("return", span);
    procedure.control("label", span, resumed);
  }

  private literal(span: Span, literal: Literal): void {
    if (literal.kind !== "number")
      this.procedure.apply(span, literal.kind === "fixed" ? FIXED_LITERAL : STRING_LITERAL);
    else this.procedure.apply(span, literal.value < LOWEST_ADDRESS ? SMALL_INTEGER : LARGE_INTEGER, literal.value);
  }

  private control(type: "label" | "jump" | "branch", span: Span, number: number): void {
    const { labels, branches } = this;
    if (!labels[number]) {
      labels[number] = new Label();
      if (type !== "label") branches.push(labels[number]);
    }
    const open = type === "label" ? branches.lastIndexOf(labels[number]) : -1;
    if (open >= 0) branches.splice(open, 1);
    this.procedure.control(type, span, labels[number]);
  }

  private beginLoop(span: Span, { isCounted, exit, index }: Loop): void {
    const { procedure } = this;
    const head = new Label();
    this.labels[exit] = new Label(true);
    procedure.apply(span, isCounted ? DISCARD : BEFORE_DO);
    procedure.control("label", span, head);
    this.heads.push(head);
    if (!isCounted) return;
    procedure.apply(span, UNKNOWN_ITEM);
    procedure.control("branch", span, this.labels[exit]);
    if (!index) return;
    procedure.apply(span, SMALL_INTEGER);
    this.bind(span, index);
  }

  private word({ span, word, count, block }: WordUse): void {
    const { procedure } = this;
    const callee = block && this.procedureOf(block);
    if (callee) this.blocksRun.set(span, callee);
    if (word.name === "call" && block?.holes === 0) procedure.call(span, callee);
    else this.useWord(span, count === undefined ? this.operationOf(word) : undefined);
    if (word.stops) procedure.control("stop", span);
  }

  private useWord(span: Span, operation: Operation | undefined): void {
    if (operation) this.procedure.apply(span, operation);
    else this.procedure.call(span);
  }

  /** The words of built-in modules are known by their declared effects, as the built-in words are. */
  private operationOf(word: Word | Body): Operation | undefined {
    if (!this.operations.has(word)) {
      const effect = "effect" in word ? word.effect : (WORDS.get(word.name) ?? libraryWords().get(word.name))?.effect;
      // A host's word may call back into the program.
      const isHosts = "effect" in word && word.category === "Host";
      this.operations.set(word, effect === undefined || isHosts ? undefined : operationFor(word.name, effect));
    }
    return this.operations.get(word);
  }

  private name({ span, action, meaning }: NameUse): void {
    const { procedure } = this;
    if (action === "ref") procedure.apply(span, NEW_REFERENCE);
    else if (action === "as") procedure.apply(span, DISCARD);
    else if (meaning?.kind === "variable" || meaning?.kind === "parameter") {
      const last = procedure.actions.at(-1);
      const mayBeString = last?.type === "call" || (last?.type === "apply" && last.operation.outputs.length > 1);
      if (action === "into" && mayBeString) procedure.apply(span, BEFORE_STORE);
      if (action === "use") this.access("get", span, meaning);
      else if (/^(?:var|local)$/.test(textOf(span)) && meaning.name !== textOf(span)) this.bind(span, meaning);
      else this.access("set", span, meaning);
    } else if (meaning?.kind !== "defined") procedure.call(span);
    else if (meaning.body.kind === "builtin") this.useWord(span, this.operationOf(meaning.body));
    else procedure.call(span, this.procedureOf(meaning.body));
  }

  private access(type: Access["type"], span: Span, definition: Captured): void {
    let variable = this.variables.get(definition);
    if (!variable) {
      variable = new Variable(definition.name, definition.kind === "parameter" ? "local" : "global");
      this.variables.set(definition, variable);
    }
    this.procedure.access(type, span, variable);
  }

  private bind(span: Span, definition: Captured): void {
    this.access("set", span, definition);
    const store = this.procedure.actions.at(-1) as Access;
    this.bindings.push({ store, definition, loop: this.heads.at(-1), branch: this.branches.at(-1) });
  }
}
