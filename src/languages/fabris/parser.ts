import { MOST_COUNT } from "../../bytecode/definition.ts";
import { Fault, quote } from "../../source/diagnostic.ts";
import { replacement } from "../../source/fix.ts";
import { type Span, textOf } from "../../source/source.ts";
import type { Context } from "./context.ts";
import { MOST_RETURN_LOCALS } from "./limits.ts";
import { Scope } from "./scope.ts";
import { Imbalance, Structure, type Style } from "./structure.ts";
import { Body, type Captured, type Item, type Meaning, type NameUse } from "./syntax.ts";
import { type PlacedToken, TokenStream } from "./token-stream.ts";
import { SYNTAX_WORDS } from "./words/syntax-words.ts";
import type { Entry, Word } from "./words/word.ts";

/** Reads one file in one style. It does not recurse, so no nesting can exhaust the host's stack. */
export class Parser {
  readonly stream: TokenStream;
  readonly structure: Structure;
  private readonly scope: Scope;
  /** The literal or block that the token before this one added. */
  private operand?: Item;
  /** Whether the token before this one was the name of a `def`. */
  private isAfterName = false;
  /** What `next` found the last word to be. */
  private syntax?: Entry;
  private meaning?: Meaning;
  private faults = 0;

  constructor(
    private readonly context: Context,
    text: Span,
    private readonly top: Body,
    style: Style,
  ) {
    this.stream = new TokenStream(text, context.expansion, context.mistakes && ((fault) => this.passOver(fault)));
    this.structure = new Structure(top, style);
    this.scope = new Scope(context, this.structure);
  }

  parse(): void {
    for (let token = this.next(); token; token = this.next()) {
      const { operand, isAfterName } = this;
      const { literal, span } = token;
      this.operand = undefined;
      this.isAfterName = false;
      if (literal) {
        this.operand = { kind: "literal", span, literal };
        this.structure.add(this.operand);
      } else if (this.syntax) {
        this.syntaxWord(this.syntax.name, token, isAfterName);
        this.context.steps?.push({ kind: "syntax", token, depth: this.structure.depth });
      } else this.name("use", token, this.meaning, operand);
    }
    this.structure.endFile();
  }

  /** Goes on after each fault, and gives how many there were. */
  parseLeniently(): number {
    for (;;) {
      try {
        this.parse();
        return this.faults;
      } catch (error) {
        this.passOver(error);
        if (this.stream.offset === Number.POSITIVE_INFINITY) return this.faults;
        this.stream.abandonMacros();
      }
    }
  }

  private passOver(error: unknown): void {
    const { context, structure } = this;
    const isImbalance = error instanceof Imbalance;
    if (!context.mistakes || !(isImbalance || error instanceof Fault)) throw error;
    this.faults++;
    context.mistakes.push({
      fault: isImbalance ? error.asFault(structure.stylesDiffer) : error,
      body: structure.isInDefinition ? context.unit.words[context.unit.words.length - 1].body : this.top,
      isImbalance,
    });
  }

  /** The next token that is no macro. */
  private next(): PlacedToken | undefined {
    for (;;) {
      const token = this.stream.next();
      if (token?.kind !== "word") return token;
      this.syntax = SYNTAX_WORDS.get(token.text) ?? this.scope.formOf(token);
      const meaning = this.syntax ? undefined : this.scope.resolve(token);
      this.meaning = meaning;
      const macro = meaning?.kind === "builtin" ? meaning.macro : meaning;
      if (macro?.kind !== "macro") return token;
      this.stream.substitute(macro, token.span);
    }
  }

  private syntaxWord(text: string, token: PlacedToken, isAfterName: boolean): void {
    const { structure } = this;
    const { span } = token;
    switch (text) {
      case "def":
        this.def(token);
        break;
      case "of":
      case "in":
      case "out":
        if (!isAfterName) {
          throw new Fault(`\`${text}\` belongs right after the name of a \`def\``, span, {
            hint: "write `def name of a b as … ret` or `def name in a b out 1 … ret`",
          });
        }
        this.header(token);
        break;
      case "ret":
        if (structure.ret(span)) this.scope.locals.endWord();
        break;
      case "yield":
        structure.yield(span);
        break;
      case "then":
        structure.beginBranch(span);
        break;
      case "else":
      case "elif":
        structure.nextBranch(text, span);
        break;
      case "end":
        structure.endConditional(span);
        break;
      case "do":
      case "times":
        structure.beginLoop(text, span);
        break;
      case "for":
        structure.beginLoop(text, span, this.localAfter(token));
        break;
      case "loop":
        structure.endLoop(span);
        break;
      case "break":
        structure.break(span, textOf(span));
        break;
      case "[":
        structure.beginRoutine(text, new Body(this.context.isBuiltin ? "builtin" : "block", "block", span));
        break;
      case "]": {
        const { body } = structure;
        structure.endBlock(span);
        this.scope.locals.endBlock(body);
        this.operand = structure.body.items.at(-1);
        break;
      }
      case "_":
        if (!structure.isInBlock) throw new Fault("`_` stands outside any block", span);
        structure.add({ kind: "hole", span, index: structure.body.holes++ });
        break;
      case "into":
      case "as":
      case "ref": {
        const name = this.nameAfter(token);
        this.name(text, name, this.scope.resolve(name));
        break;
      }
      case "var":
        this.initialise(span, this.scope.declare(this.nameAfter(token), true));
        break;
      case "local":
        this.initialise(span, this.localAfter(token));
        break;
      case "dyn": {
        this.expectTopLevel(token);
        const name = this.nameAfter(token);
        this.scope.define(name, { kind: "dynamic", name: name.text, span: name.span });
        break;
      }
      case "macro": {
        const name = this.nameAfter(token);
        this.scope.define(name, this.stream.readMacro(name, this.context.isBuiltin ? this.context.names : undefined));
        break;
      }
      case "mend":
      case "inline":
        throw new Fault(`this \`${text}\` has no \`macro\` before it`, span);
      case "test":
        if (this.context.testMarker) this.builtin(this.context.testMarker, span);
        break;
      case "use":
        this.use(token);
        break;
    }
  }

  private expectTopLevel({ text, span }: PlacedToken): void {
    try {
      this.structure.expectTopLevel(text, span);
    } catch (error) {
      this.passOver(error);
      this.structure.abandon();
      this.scope.locals.endWord();
    }
  }

  private initialise(span: Span, meaning: Captured): void {
    this.structure.add({ kind: "name", span, action: "into", name: meaning.name, meaning });
  }

  private localAfter(form: PlacedToken): Captured {
    const hint = form.text === "for" ? "write `10 for i … loop`; `times` needs no name" : "write `0 local name`";
    return this.scope.declareLocal(this.nameAfter(form, undefined, hint));
  }

  private nameAfter(word: PlacedToken, token = this.stream.next(), hint?: string): PlacedToken {
    if (!token) throw new Fault(`\`${word.text}\` needs a name after it`, word.span, { hint, isUnfinished: true });
    if (token.kind === "word" && !SYNTAX_WORDS.has(token.text)) return token;
    const what = token.kind === "word" ? "a syntax word" : "a literal";
    throw new Fault(`\`${word.text}\` needs a name, but ${quote(token.text)} is ${what}`, token.span, { hint });
  }

  private def(token: PlacedToken): void {
    const { names, unit, isBuiltin } = this.context;
    this.expectTopLevel(token);
    const named = this.nameAfter(token);
    const { text: name, span } = named;
    const body = new Body(isBuiltin ? "builtin" : "word", name, span);
    const earlier = names.find(name);
    const dynamic = earlier?.kind === "dynamic" ? earlier : undefined;
    if (dynamic) this.context.steps?.push({ kind: "definition", token: named, meaning: dynamic });
    else this.scope.define(named, { kind: "defined", name, span, body });
    unit.words.push({ body, dynamic });
    this.structure.beginRoutine("def", body);
    this.isAfterName = true;
  }

  private header(opener: PlacedToken): void {
    const { body } = this.structure;
    const closer = opener.text === "of" ? "as" : "out";
    let token: PlacedToken | undefined = opener.text === closer ? opener : this.stream.next();
    for (; token?.text !== closer; token = this.stream.next()) {
      if (!token) throw new Fault(`this \`${opener.text}\` has no \`${closer}\``, opener.span, { isUnfinished: true });
      const { text: name, span } = this.nameAfter(opener, token, `the names end with \`${closer}\``);
      body.parameters.push(this.scope.define(token, { kind: "parameter", name, span, owner: body }));
    }
    if (closer === "as") return;
    const { literal, span } = this.next() ?? token;
    if (literal?.kind !== "number" || literal.value < 0 || literal.value > MOST_COUNT) {
      throw new Fault(`\`out\` needs the number of results, from 0 to ${MOST_COUNT}`, span);
    }
    body.results = literal.value;
  }

  private use(token: PlacedToken): void {
    const name = this.stream.next();
    if (!name || name.literal?.kind === "string") {
      const bare = name && /^"([\w-]+?)(?:\.fabris)?"$/.exec(textOf(name.span))?.[1];
      const fix = bare ? replacement(name.span, bare) : undefined;
      throw new Fault("`use` needs the name of a module after it, without quotes", (name ?? token).span, { fix });
    }
    this.context.use(name, this.structure.body);
  }

  private name(action: NameUse["action"], token: PlacedToken, meaning?: Meaning, operand?: Item): void {
    if (action === "use" && meaning?.kind === "builtin") this.builtin(meaning, token.span, operand);
    else this.scope.use(action, token, meaning);
  }

  private builtin(word: Word, span: Span, operand?: Item): void {
    const { body } = this.structure;
    if (word.returnStack || word.showsReturnStack) body.returnStackUses++;
    const literal = word.returnStack?.isCounted && operand?.kind === "literal" ? operand.literal : undefined;
    const isSmall = literal?.kind === "number" && literal.value >= 0 && literal.value <= MOST_RETURN_LOCALS;
    const count = isSmall ? literal.value : undefined;
    const block = word.runsBlock && operand?.kind === "block" ? operand.body : undefined;
    if (block) block.isImmediate = true;
    if (block || isSmall) body.items.pop();
    body.items.push(block || isSmall ? { kind: "word", span, word, count, block } : { kind: "word", span, word });
  }
}
