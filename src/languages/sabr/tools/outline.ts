import { type Source, textOf } from "../../../source/source.ts";
import {
  covers,
  type Entity,
  hostEntities,
  type Index,
  type Indexer,
  Mentions,
  obtain,
  stemsOf,
} from "../../../tools/service/model.ts";
import type { CompileOptions } from "../../language.ts";
import { type Definition, type Directive, directives } from "../reading/directives.ts";
import { flawInName } from "../reading/parser.ts";
import { preprocess, type Watcher } from "../reading/preprocessor.ts";
import { isBlock, type Token } from "../reading/tokens.ts";
import { coreGroups, coreWords } from "../words/core.ts";
import { LIBRARIES } from "../words/libraries.ts";
import type { Word } from "../words/word.ts";
import { lexSabr } from "./lexemes.ts";
import { partOf, RunTimeNames } from "./names.ts";

function builtins(words: Iterable<Word>, kind: Entity["kind"]): [string, Entity][] {
  return [...words].map(({ name, effect, description }) => [
    name,
    { name, kind, effect, description, isBuiltin: true },
  ]);
}

/** Watches the preprocessor run to find macros, and then resolves the run-time names in its output. */
class SabrIndex implements Index, Watcher {
  private readonly found = new Mentions();
  readonly mentions = this.found.list;
  private readonly reserved = new Map([
    ...builtins(coreWords().values(), "word"),
    ...builtins(coreGroups().keywords, "keyword"),
    ...builtins(directives().values(), "keyword"),
  ]);
  private readonly provided: Map<string, Entity>;
  private readonly macros = new Map<string, Entity>();
  private readonly localMacros = new Map<object, Map<string, Entity>>();
  private readonly sources: Set<Source>;
  private readonly names: RunTimeNames;

  constructor(
    private readonly main: Source,
    private readonly options: CompileOptions,
  ) {
    this.sources = new Set([main]);
    this.provided = new Map([...hostEntities(options), ...builtins(LIBRARIES.std().words, "word")]);
    const tokens = preprocess(main, { ...options, echo: undefined }, this);
    this.names = new RunTimeNames(main, tokens, this.found, (name) => this.provided.get(name));
    for (const source of this.sources) this.readTheRest(source);
  }

  expands(token: Token, { isBundled }: Definition, scope?: object): void {
    if (textOf(token) !== token.text && isBundled) return;
    const entity = isBundled ? this.provided.get(token.text) : this.macroOf(token.text, scope);
    if (entity) this.found.add(token, entity);
  }

  runs(word: Token, { name, effect }: Directive, [operand, body]: readonly Token[], scope: object): void {
    this.found.add(word, this.reserved.get(name) as Entity);
    if (name === "#import") this.noteImport(word, operand);
    if (!effect.startsWith("$name") || operand.text[0] !== "$") return;
    const [span, text] = [partOf(operand, 1), operand.text.slice(1)];
    const isLocal = name.startsWith("#l");
    const entity = this.macroOf(text, isLocal ? scope : undefined, isLocal ? this.found.at(span) : undefined);
    if (
      body &&
      isBlock(body) &&
      body.source === operand.source &&
      body.start > operand.start &&
      word.start > body.start
    ) {
      entity.extent ??= { source: operand.source, start: operand.start, end: body.end };
    }
    this.found.add(span, entity, body !== undefined);
  }

  visibleAt(offset: number): Map<string, Entity> {
    const { globals, members, funcs } = this.names;
    const func = funcs.findLast(({ extent }) => extent.source === this.main && covers(extent, offset));
    const all = [members, func?.locals ?? [], globals, this.provided, this.macros, this.reserved];
    return new Map(all.flatMap((table) => [...table]).filter(([, { kind }]) => kind !== "unknown"));
  }

  /** Each use of a `#func` has a table of its own, but what one place defines is the same thing in all of them. */
  private macroOf(name: string, scope?: object, earlier?: Entity): Entity {
    const table = scope ? obtain(this.localMacros, scope, () => new Map<string, Entity>()) : this.macros;
    return obtain(
      table,
      name,
      (): Entity => (earlier?.name === name ? earlier : { name, kind: scope ? "parameter" : "macro" }),
    );
  }

  private noteImport(word: Token, name: Token): void {
    const { text } = name;
    if (text[0] === "$" || this.found.at(name)?.name === text) return;
    const library = Object.hasOwn(LIBRARIES, text) ? LIBRARIES[text]() : undefined;
    for (const [key, entity] of builtins(library?.words ?? [], "word")) obtain(this.provided, key, () => entity);
    const file = text[0] === ":" ? this.options.modules?.beside(`${text.slice(1)}.sabrc`, word.source) : undefined;
    if (file) this.sources.add(file);
    this.found.add(name, { name: text, kind: "module", file, isBuiltin: library !== undefined });
  }

  /** What is left are reserved words, and the names in blocks that are never evaluated. Those go by their spelling. */
  private readTheRest(source: Source): void {
    for (const lexeme of lexSabr(source)) {
      if (lexeme.kind !== "name") continue;
      const isId = source.text[lexeme.start] === "$";
      const span = isId ? { source, start: lexeme.start + 1, end: lexeme.end } : lexeme;
      if (span.start === span.end || this.found.at(span)) continue;
      const name = textOf(span);
      const { globals, members } = this.names;
      const member = members.get(name);
      if (member?.owner) {
        this.found.add({ ...span, end: span.start + member.owner.name.length }, member.owner);
        this.found.add({ ...span, start: span.end - member.name.length }, member);
        continue;
      }
      const word = isId ? undefined : (this.reserved.get(name) ?? this.macros.get(name) ?? this.provided.get(name));
      this.found.add(span, word ?? obtain(globals, name, (): Entity => ({ name, kind: "unknown" })));
    }
  }
}

export const indexer: Indexer = {
  lex: lexSabr,
  index: (source, options) => new SabrIndex(source, options),
  canGrow: (token) => token !== "[" && token !== "]",
  sigil: "$",
  triggers: ["$", "#", ":"],
  modules: {
    pattern: /#import/,
    offer: (word, _, files) => (word[0] === ":" ? stemsOf(files, ".sabrc").map((stem) => `:${stem}`) : undefined),
  },
  flawInName(name, { kind }) {
    if (!/^[^ \t\r\n"'{}]+$/.test(name)) return "a name is one word, without quotes or braces";
    if (directives().has(name)) return "it is a word of the preprocessor";
    // Only a macro's name may start with `#`. If this is a run-time macro, the check after the rename refuses it.
    return flawInName(kind === "macro" ? name.replace(/^#/, "_") : name);
  },
};
