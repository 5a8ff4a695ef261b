import { MOST_COUNT } from "../../bytecode/definition.ts";
import { Fault, quote } from "../../source/diagnostic.ts";
import { type Source, type Span, textOf } from "../../source/source.ts";
import { MOST_RETURN_LOCALS } from "./limits.ts";
import { Locals } from "./locals.ts";
import { bind, type Names } from "./names.ts";
import { Imbalance, Structure, type Style } from "./structure.ts";
import {
  Body,
  type Captured,
  type CompilationUnit,
  type Definition,
  type Item,
  type Meaning,
  type NameUse,
  type Parameter,
} from "./syntax.ts";
import { type Expansion, type PlacedToken, TokenStream } from "./token-stream.ts";
import { FORMS, SYNTAX_WORDS } from "./words/syntax-words.ts";
import type { Entry, Word } from "./words/word.ts";

/** What the parser made of a token, for editors and the formatter. */
export type ParseStep =
  | { readonly kind: "name"; readonly token: PlacedToken; readonly meaning?: Meaning }
  | { readonly kind: "definition"; readonly token: PlacedToken; readonly meaning: Definition }
  | { readonly kind: "module"; readonly token: PlacedToken; readonly file?: Source }
  /** `depth` is how many things are open after it. */
  | { readonly kind: "syntax"; readonly token: PlacedToken; readonly depth: number };

/** A fault that was passed over. It spoils the body that it stands in: a `def`, or the file's top level. */
export interface Mistake {
  readonly fault: Fault;
  readonly body: Body;
  /** Whether it is about what is open and closed, which an earlier mistake may have upset. */
  readonly isImbalance: boolean;
}

/** `local` and `for` are forms only where the program has no name of its own that is spelt so. */
interface Forms {
  /** Those that the program is known to define, perhaps further down. */
  taken: ReadonlySet<string>;
  isAnyUsed: boolean;
  /** Whether a form took a macro's name as its operand, so that the macro, which might define names, was not expanded. */
  hidesMacro: boolean;
}

/** What the files of one unit share. */
export interface Context {
  readonly unit: CompilationUnit;
  readonly names: Names;
  readonly expansion: Expansion;
  readonly forms: Forms;
  /** Whether this is one of the built-in modules. */
  readonly isBuiltin: boolean;
  readonly steps?: ParseStep[];
  /** With this list, faults go into it and are passed over. */
  readonly mistakes?: Mistake[];
  /** What `test` stands for, if not for nothing. */
  readonly testMarker?: Word;
  /** Reads a module, whose own top level goes into that body. */
  use(name: PlacedToken, into: Body): void;
}

/** Reads one file in one style. It does not recurse, so no nesting can exhaust the host's stack. */
export class Parser {
  readonly stream: TokenStream;
  readonly structure: Structure;
  private readonly locals = new Locals();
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

  /** The one place where a name in the text gets its meaning. */
  private find({ text, home }: PlacedToken): Meaning | undefined {
    return home ? home.find(text) : (this.locals.find(text) ?? this.context.names.find(text));
  }

  private resolve(token: PlacedToken): Meaning | undefined {
    const meaning = this.find(token);
    this.context.steps?.push({ kind: "name", token, meaning });
    return meaning;
  }

  private formOf(token: PlacedToken): Entry | undefined {
    const { forms } = this.context;
    const form = FORMS.get(token.text);
    if (!form || forms.taken.has(form.name) || this.find(token)) return undefined;
    forms.isAnyUsed = true;
    return form;
  }

  /** The next token that is no macro. */
  private next(): PlacedToken | undefined {
    for (;;) {
      const token = this.stream.next();
      if (token?.kind !== "word") return token;
      this.syntax = SYNTAX_WORDS.get(token.text) ?? this.formOf(token);
      const meaning = this.syntax ? undefined : this.resolve(token);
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
        if (structure.ret(span)) this.locals.endWord();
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
        structure.beginLoop(text, span, this.declare(this.localNameAfter(token), structure.isAtTopLevel));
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
        this.locals.endBlock(body);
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
        this.name(text, name, this.resolve(name));
        break;
      }
      case "var":
        this.initialise(span, this.declare(this.nameAfter(token), true));
        break;
      case "local":
        this.initialise(span, this.declare(this.localNameAfter(token), structure.isAtTopLevel));
        break;
      case "dyn": {
        this.expectTopLevel(token);
        const name = this.nameAfter(token);
        this.define(name, { kind: "dynamic", name: name.text, span: name.span });
        break;
      }
      case "macro": {
        const name = this.nameAfter(token);
        this.define(name, this.stream.readMacro(name, this.context.isBuiltin ? this.context.names : undefined));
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
      this.locals.endWord();
    }
  }

  private define<Made extends Definition>(token: PlacedToken, definition: Made): Made {
    this.context.steps?.push({ kind: "definition", token, meaning: definition });
    if (definition.kind === "parameter") this.locals.declare(definition);
    else {
      this.locals.hide(definition.name);
      this.context.names.define(definition);
    }
    return definition;
  }

  private declare(token: PlacedToken, isStatic: boolean): Captured {
    const { text: name, span } = token;
    if (isStatic) return this.define(token, { kind: "variable", name, span, isBuiltin: this.context.isBuiltin });
    const owner = this.structure.body;
    const local: Parameter = { kind: "parameter", name, span, owner, isLocal: true };
    owner.locals.push(local);
    return this.define(token, local);
  }

  private initialise(span: Span, meaning: Captured): void {
    this.structure.add({ kind: "name", span, action: "into", name: meaning.name, meaning });
  }

  private localNameAfter(form: PlacedToken): PlacedToken {
    const hint = form.text === "for" ? "write `10 for i … loop`; `times` needs no name" : "write `0 local name`";
    const name = this.nameAfter(form, undefined, hint);
    if (this.find(name)?.kind === "macro") this.context.forms.hidesMacro = true;
    return name;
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
    else this.define(named, { kind: "defined", name, span, body });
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
      body.parameters.push(this.define(token, { kind: "parameter", name, span, owner: body }));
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
      throw new Fault("`use` needs the name of a module after it, without quotes", (name ?? token).span);
    }
    this.context.use(name, this.structure.body);
  }

  private name(action: NameUse["action"], token: PlacedToken, meaning?: Meaning, operand?: Item): void {
    const { text: name, span } = token;
    if (action === "use" && meaning?.kind === "builtin") {
      this.builtin(meaning, span, operand);
      return;
    }
    const use: NameUse = { kind: "name", span, action, name, meaning };
    if (meaning) bind(use, meaning);
    else this.context.unit.forwardUses.push(use);
    const isCell = meaning?.kind === "parameter" || meaning?.kind === "variable";
    if (isCell && this.structure.isOuter(meaning)) this.capture(meaning, use);
    this.structure.add(use);
  }

  private capture(named: Captured, { action, span }: NameUse): void {
    if (action === "into") {
      const noun = named.kind === "parameter" && !named.isLocal ? "parameter" : "local";
      throw new Fault(`a block cannot change the ${noun} ${quote(named.name)}`, span, {
        hint: "a block holds only a copy of its value; a `var` can be changed from anywhere",
      });
    }
    // Each block around the name gets a copy, so captures multiply as macros do.
    this.context.expansion.tokens += this.structure.capture(named);
    if (this.context.expansion.tokens > this.context.expansion.most) {
      throw new Fault("blocks capture too many parameters", span);
    }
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
