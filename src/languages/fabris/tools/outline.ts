import { lastAtMost, type Source, textOf } from "../../../source/source.ts";
import {
  covers,
  type Entity,
  type Index,
  type Indexer,
  type Lexeme,
  Mentions,
  obtain,
  stemsOf,
} from "../../../tools/service/model.ts";
import type { CompileOptions } from "../../language.ts";
import { Compiler } from "../compiler.ts";
import type { ParseStep } from "../context.ts";
import { BUILTIN_MODULE_NAMES, isBundled, libraryWords } from "../modules/modules.ts";
import type { Reader } from "../reader.ts";
import type { Macro, Meaning } from "../syntax.ts";
import type { PlacedToken } from "../token-stream.ts";
import { type Token, Tokenizer } from "../tokenizer.ts";
import { FORMS, SYNTAX_WORDS } from "../words/syntax-words.ts";
import type { Entry } from "../words/word.ts";
import { WORDS } from "../words/words.ts";

const KINDS = {
  builtin: "word",
  defined: "word",
  dynamic: "word",
  macro: "macro",
  parameter: "parameter",
  variable: "variable",
} as const;

function kindOf({ kind, text }: Token): Lexeme["kind"] {
  if (kind === "literal") return text[0] === '"' || text[0] === "'" ? "string" : "number";
  return kind === "word" ? "name" : "comment";
}

export function lexFabris(source: Source): Lexeme[] {
  const lexemes: Lexeme[] = [];
  const tokenizer = new Tokenizer(source);
  for (let token = tokenizer.nextLeniently(); token; token = tokenizer.nextLeniently()) {
    lexemes.push({ source, start: token.span.start, end: token.span.end, kind: kindOf(token) });
  }
  return lexemes;
}

/** Where in the main file a definition can be named. */
interface Scope {
  readonly entity: Entity;
  readonly from: number;
  /** For a local of a block. */
  to?: number;
}

/** Finds what each name means by replaying the steps of the compiler's own parser. */
class FabrisIndex implements Index {
  private readonly found = new Mentions();
  readonly mentions = this.found.list;
  private readonly reader: Reader;
  private readonly first: ReadonlyMap<string, Meaning>;
  private readonly entities = new Map<Meaning | Entry | Source | string, Entity>();
  private readonly lexemes = new Map<Source, Lexeme[]>();
  /** In the order of reading. */
  private readonly definitions: Scope[] = [];
  /** The locals of each block that is open. */
  private readonly blocks: Scope[][] = [];
  private offset = 0;
  /** The `def` that is being read. */
  private open?: Entity;

  constructor(
    private readonly main: Source,
    options: CompileOptions,
  ) {
    this.reader = new Compiler({ ...options, core: false }).reader;
    const steps = this.reader.trace(main, true);
    this.first = this.reader.names.firstDefinitions();
    for (const [at, step] of steps.entries()) this.take(step, steps[at + 1]);
    this.endDefinition(Number.POSITIVE_INFINITY);
    this.readTheRest();
  }

  visibleAt(offset: number): Map<string, Entity> {
    const visible = new Map<string, Entity>();
    const show = (entity: Entity): void => void visible.set(entity.name, entity);
    for (const entry of FORMS.values()) show(this.keyword(entry));
    const { names } = this.reader;
    for (const { name } of names.offeredWords()) show(this.entityOf(names.offered(name) ?? name));
    for (const meaning of this.first.values()) show(this.entityOf(meaning));
    for (const word of names.builtins.values()) show(this.entityOf(word));
    for (const meaning of names.visible()) if (isBundled(meaning.span.source)) show(this.entityOf(meaning));
    for (const { entity, from, to = offset } of this.definitions) {
      const extent = entity.owner?.extent;
      if (from <= offset && offset <= to && (!entity.owner || (extent?.source === this.main && covers(extent, offset))))
        show(entity);
    }
    for (const entry of SYNTAX_WORDS.values()) show(this.keyword(entry));
    return visible;
  }

  private lex(source: Source): Lexeme[] {
    return obtain(this.lexemes, source, () => lexFabris(source));
  }

  private keyword(entry: Entry): Entity {
    const { name, effect, about } = entry;
    return obtain(
      this.entities,
      entry,
      (): Entity => ({ name, kind: "keyword", isBuiltin: true, effect, description: about }),
    );
  }

  private entityOf(meaning: Meaning | string): Entity {
    return obtain(this.entities, meaning, (): Entity => {
      if (typeof meaning === "string") return { name: meaning, kind: "unknown" };
      const { name } = meaning;
      const kind = KINDS[meaning.kind];
      if (meaning.kind !== "builtin" && !isBundled(meaning.span.source)) {
        return meaning.kind === "parameter"
          ? { name, kind, owner: this.open, isLocal: meaning.isLocal }
          : { name, kind };
      }
      const entry = meaning.kind === "builtin" ? meaning : (libraryWords().get(name) ?? WORDS.get(name));
      return { name, kind, isBuiltin: true, effect: entry?.effect, description: entry?.about };
    });
  }

  private mention({ span, written = span, home }: PlacedToken, entity: Entity, isDefinition = false): void {
    if (!home) this.found.add(written, entity, isDefinition);
  }

  private take(step: ParseStep, next?: ParseStep): void {
    const { token } = step;
    const { span } = token;
    if (span.source === this.main) this.offset = span.start;
    if (step.kind === "name")
      this.mention(
        token,
        this.entityOf(
          step.meaning ?? this.first.get(token.text) ?? this.reader.names.offered(token.text) ?? token.text,
        ),
      );
    else if (step.kind === "module") {
      const { file } = step;
      const module: Entity = { name: token.text, kind: "module", file };
      this.mention(token, file ? obtain(this.entities, file, () => module) : module);
    } else if (step.kind === "syntax") {
      const form = FORMS.get(token.text);
      if (form) this.mention(token, this.keyword(form));
      if (token.text === "[") this.blocks.push([]);
      if (token.text === "]") for (const scope of this.blocks.pop() ?? []) scope.to = this.offset;
      if (step.depth === 0 && span.source === this.open?.extent?.source) this.endDefinition(span.end);
    } else {
      const { meaning } = step;
      const entity = this.entityOf(meaning);
      this.mention(token, entity, true);
      const scope = { entity, from: this.offset };
      this.definitions.push(scope);
      if (meaning.kind === "parameter") this.blocks.at(-1)?.push(scope);
      if (meaning.kind === "macro") this.noteMacro(meaning, entity);
      if (next?.kind !== "syntax" || next.token.text !== "def") return;
      const { start } = next.token.span;
      this.endDefinition(start);
      // Each further body of a dynamic word has parameters of its own.
      this.open = entity.extent ? { name: entity.name, kind: entity.kind } : entity;
      this.open.extent = { source: span.source, start, end: span.end };
    }
  }

  private endDefinition(offset: number): void {
    const { open } = this;
    if (open?.extent) {
      const { source, start, end } = open.extent;
      open.extent = { source, start, end: Math.max(end, Math.min(offset, source.text.length)) };
    }
    this.open = undefined;
    this.blocks.length = 0;
  }

  private noteMacro(macro: Macro, entity: Entity): void {
    const { source, start } = macro.span;
    const lexemes = this.lex(source);
    const indexAt = (offset: number): number => lastAtMost(lexemes, offset, (lexeme) => lexeme.start);
    let close = indexAt(macro.tokens.at(-1)?.span.start ?? start) + 1;
    while (lexemes[close]?.kind === "comment") close++;
    entity.extent = {
      source,
      start: lexemes[indexAt(start) - 1]?.start ?? start,
      end: lexemes[close]?.end ?? source.text.length,
    };
  }

  /** Indexes what the parser skipped: syntax words, and names in unused macros, which mean what they do at the file's end. */
  private readTheRest(): void {
    const modules = [...this.entities.values()].flatMap(({ file }) => file ?? []);
    for (const source of new Set([this.main, ...modules])) {
      for (const lexeme of this.lex(source)) {
        if (lexeme.kind !== "name" || this.found.at(lexeme)) continue;
        const name = textOf(lexeme);
        const entry = SYNTAX_WORDS.get(name);
        this.found.add(
          lexeme,
          entry
            ? this.keyword(entry)
            : this.entityOf(this.reader.names.find(name) ?? this.reader.names.offered(name) ?? name),
        );
      }
    }
  }
}

export const indexer: Indexer = {
  lex: lexFabris,
  index: (source, options) => new FabrisIndex(source, options),
  canGrow: (token) => token !== "[" && token !== "]",
  modules: {
    pattern: /\buse\b/,
    offer: (_, previous, files) =>
      previous === "use" ? [...new Set([...stemsOf(files, ".fabris"), ...BUILTIN_MODULE_NAMES])] : undefined,
  },
  flawInName(name) {
    if (SYNTAX_WORDS.has(name)) return "it is a syntax word";
    const [first] = lexFabris({ name, text: name });
    if (!first || textOf(first) !== name) return "a name is one word, without brackets";
    return first.kind === "name" ? undefined : `it would be read as a ${first.kind}`;
  },
};
