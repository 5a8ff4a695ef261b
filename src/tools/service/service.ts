// What an editor wants to know of a program, for the language server and the playground alike. Nothing here runs the
// program, and all of it works on code that is half written. Offsets count UTF-16 units of the source's text.

import type { CompileOptions } from "../../languages/language.ts";
import { lazily } from "../../source/lazily.ts";
import { lastAtMost, type Source, type Span, textOf } from "../../source/source.ts";
import { type Checked, checkSource, type Finding } from "../check/check.ts";
import type { Language } from "../toolkit.ts";
import { commentsOn } from "./comments.ts";
import { salvageEffects } from "./effects.ts";
import { covers, type Entity, type EntityKind, type Lexeme, type Mention, obtain } from "./model.ts";
import { withTexts } from "./modules.ts";

export type { EntityKind } from "./model.ts";

export type TokenKind = EntityKind | Exclude<Lexeme["kind"], "name">;

export interface ClassifiedToken {
  readonly start: number;
  readonly end: number;
  readonly kind: TokenKind;
  readonly isBuiltin?: boolean;
  readonly isDefinition?: boolean;
}

/** What a user is told about a name. All of it is plain text, except that a built-in's description has `code` in it. */
export interface Help {
  readonly name: string;
  readonly kind: EntityKind;
  readonly isBuiltin: boolean;
  readonly isLocal?: boolean;
  /** Without parentheses. For the user's words it is the stack comment, or else what the checker infers. */
  readonly effect?: string;
  readonly description?: string;
}

export interface Completions {
  /** What an item replaces. */
  readonly start: number;
  readonly end: number;
  /** They are not filtered by what is typed so far. */
  readonly items: readonly Help[];
}

export interface DocumentSymbol {
  readonly name: string;
  readonly kind: EntityKind;
  readonly span: Span;
  readonly extent: Span;
  readonly children: DocumentSymbol[];
}

export interface InferredEffect {
  /** The word's name, in its definition. */
  readonly span: Span;
  /** Without parentheses, or `dynamic`. */
  readonly effect: string;
  /** Whether a stack comment stands beside it already. */
  readonly hasComment: boolean;
}

const GIVES_UP_SOONER = { message: "an editor gives up on macros sooner than `fabris check` and a run do" };

/** One version of one file, with the modules that it uses. Each answer is worked out when it is first asked for. */
export class Analysis {
  private readonly lexemes = new Map<Source, readonly Lexeme[]>();
  private readonly modules = new Map<Source, Analysis>();
  private readonly index = lazily(() => this.language.tools.indexer.index(this.source, this.options));
  private readonly check = lazily(() => checkSource(this.language, this.source, this.options));

  /** The first mention at each place in this file, in the order of the text. */
  private readonly written = lazily(() => {
    const own = this.mentions.filter(({ span }) => span.source === this.source);
    own.sort((a, b) => a.span.start - b.span.start);
    return own.filter(({ span }, at) => span.start !== own[at - 1]?.span.start);
  });

  private readonly defining = lazily(() => {
    const places = new Map<Entity, Span[]>();
    for (const { entity, span, isDefinition } of this.mentions)
      if (isDefinition) obtain(places, entity, () => []).push(span);
    return places;
  });

  /** By where the word's name starts. */
  private readonly inferred = lazily(() => {
    const { language, source, options } = this;
    const checkInstead = (text: string): Checked => {
      const copy = { name: source.name, text };
      return checkSource(
        language,
        copy,
        withTexts(options, (file) => (file === source ? copy : file)),
      );
    };
    const found = new Map<number, InferredEffect>();
    for (const { span: place, effect } of salvageEffects(source, this.check(), this.mentions, checkInstead)) {
      const mention = this.mentionAt(place.start);
      if (!mention?.isDefinition || effect === "unknown") continue;
      const { span } = mention;
      const hasComment = commentsOn(span, this.lex(source)).effect !== undefined;
      found.set(span.start, { span, effect: effect.replace(/^\( ?(.*?) ?\)$/, "$1"), hasComment });
    }
    return found;
  });

  constructor(
    readonly language: Language,
    readonly source: Source,
    readonly options: CompileOptions,
  ) {}

  /** Those in modules too. */
  get mentions(): readonly Mention[] {
    return this.index().mentions;
  }

  /** In the order of the text, without overlaps. A string or a comment may span lines. */
  tokens(): ClassifiedToken[] {
    const tokens: ClassifiedToken[] = [];
    for (const lexeme of this.lex(this.source)) {
      const { start, end, kind } = lexeme;
      const mentions = this.mentionsIn(lexeme);
      if (mentions.length === 0) tokens.push({ start, end, kind: kind === "name" ? "unknown" : kind });
      for (const { span, entity, isDefinition } of mentions) {
        const { start, end } = mentions.length === 1 ? lexeme : span;
        tokens.push({ start, end, kind: entity.kind, isBuiltin: entity.isBuiltin, isDefinition });
      }
    }
    return tokens;
  }

  /** The name that the offset is in, or else at the end of. */
  mentionAt(offset: number): Mention | undefined {
    const lexeme = this.lexemeAt(offset);
    const mentions = lexeme ? this.mentionsIn(lexeme) : [];
    return mentions.findLast(({ span }) => span.start <= offset) ?? mentions[0];
  }

  hover(offset: number): (Help & { readonly span: Span }) | undefined {
    const mention = this.mentionAt(offset);
    if (!mention || mention.entity.kind === "unknown") return undefined;
    return { ...this.help(mention.entity), span: mention.span };
  }

  /** None inside a comment or a literal. `files` are the names of those beside this one, which may be modules. */
  completions(offset: number, files: readonly string[] = []): Completions | undefined {
    const before = this.lexemeAt(offset - 1);
    const typed = before && offset <= before.end ? before : undefined;
    if (typed?.kind === "comment" || typed?.kind === "string") return undefined;
    const { indexer } = this.language.tools;
    const start = typed && typed.kind !== "punctuation" && indexer.canGrow(textOf(typed)) ? typed.start : offset;
    const lexemes = this.lex(this.source);
    const previous = lexemes[lastAtMost(lexemes, start - 1, (lexeme) => lexeme.start)];
    const word = this.source.text.slice(start, offset);
    const modules = indexer.modules?.offer(word, previous?.end <= start ? textOf(previous) : "", files);
    if (modules)
      return { start, end: offset, items: modules.map((name) => ({ name, kind: "module", isBuiltin: false })) };
    const isId = word !== "" && word[0] === indexer.sigil;
    const visible = [...this.index().visibleAt(offset)].filter(
      ([, { isBuiltin, kind }]) => !isId || !(isBuiltin || kind === "member"),
    );
    const items = visible.map(([name, entity]) => ({ ...this.help(entity), name }));
    return { start: isId ? start + 1 : start, end: offset, items };
  }

  /** Several for a word that is given more than one body. For a module it is the start of its file. */
  definitions(offset: number): readonly Span[] {
    const entity = this.mentionAt(offset)?.entity;
    if (entity?.file) return [{ source: entity.file, start: 0, end: 0 }];
    return (entity && this.defining().get(entity)) ?? [];
  }

  /** In this program alone, definitions included. */
  references(offset: number): Mention[] {
    const target = this.mentionAt(offset)?.entity;
    return this.mentions.filter(({ entity }) => entity === target);
  }

  /** What this file defines. Parameters, locals and members are the children of their definition. */
  symbols(): DocumentSymbol[] {
    const symbols = new Map<Entity, DocumentSymbol>();
    const top: DocumentSymbol[] = [];
    for (const { span, entity, isDefinition } of this.written()) {
      if (!isDefinition || symbols.has(entity)) continue;
      const { name, kind, extent, owner } = entity;
      const isInside = (outer?: Span): outer is Span =>
        outer?.source === span.source && covers(outer, span.start) && covers(outer, span.end);
      const symbol = { name, kind, span, extent: isInside(extent) ? extent : span, children: [] };
      symbols.set(entity, symbol);
      const parent = owner && symbols.get(owner);
      (parent && isInside(parent.extent) ? parent.children : top).push(symbol);
    }
    return top;
  }

  /** The checker's findings. Some may lie in modules. */
  diagnostics(): readonly Finding[] {
    return this.check().diagnostics.map((finding) =>
      finding.reason === "runaway" ? { ...finding, notes: [...(finding.notes ?? []), GIVES_UP_SOONER] } : finding,
    );
  }

  /** For the words that this file defines. */
  effects(): InferredEffect[] {
    return [...this.inferred().values()];
  }

  flawInName(name: string, entity: Entity): string | undefined {
    return this.language.tools.indexer.flawInName(name, entity);
  }

  private inferredEffect(entity: Entity): string | undefined {
    const place = entity.kind === "word" || entity.kind === "macro" ? this.defining().get(entity)?.at(-1) : undefined;
    if (!place) return undefined;
    const { source, start } = place;
    const home =
      source === this.source ? this : obtain(this.modules, source, () => analyse(this.language, source, this.options));
    return home.inferred().get(start)?.effect;
  }

  private help(entity: Entity): Help {
    const { name, kind, isBuiltin = false, isLocal } = entity;
    const place = kind === "parameter" || kind === "member" ? undefined : this.defining().get(entity)?.[0];
    const { effect, description } = place ? commentsOn(place, this.lex(place.source)) : entity;
    return {
      name,
      kind,
      isBuiltin,
      isLocal,
      effect: kind === "variable" ? undefined : (effect ?? this.inferredEffect(entity)),
      description,
    };
  }

  private lex(source: Source): readonly Lexeme[] {
    return obtain(this.lexemes, source, () => this.language.tools.indexer.lex(source, this.options));
  }

  private lexemeAt(offset: number): Lexeme | undefined {
    const lexemes = this.lex(this.source);
    const lexeme = lexemes[lastAtMost(lexemes, offset, ({ start }) => start)];
    return lexeme && covers(lexeme, offset) ? lexeme : undefined;
  }

  /** A Sabr token such as `Point.x` holds two. */
  private mentionsIn({ start, end, kind }: Lexeme): Mention[] {
    if (kind !== "name") return [];
    const all = this.written();
    const last = lastAtMost(all, end - 1, ({ span }) => span.start);
    return all.slice(Math.max(0, last - 1), last + 1).filter(({ span }) => start <= span.start && span.end <= end);
  }
}

export function analyse(language: Language, source: Source, options: CompileOptions = {}): Analysis {
  return new Analysis(language, source, { ...options, isEditing: true });
}
