// What the service knows of a program, in terms that are the same for all languages.
import type { CompileOptions } from "../../languages/language.ts";
import type { Source, Span } from "../../source/source.ts";

export type EntityKind =
  "keyword" | "word" | "macro" | "variable" | "parameter" | "struct" | "enum" | "member" | "module" | "unknown";

/** What a name stands for. Two names that are spelled alike may stand for different ones. */
export interface Entity {
  readonly name: string;
  kind: EntityKind;
  /** Whether the language, a bundled library or the host provides it. */
  readonly isBuiltin?: boolean;
  /** For a parameter: whether it is made in the body, and so is no input. */
  readonly isLocal?: boolean;
  /** As a table of words gives them. Those of the user's words come from comments and from the checker. */
  readonly effect?: string;
  readonly description?: string;
  /** All of its definition, where that is more than the name. */
  extent?: Span;
  /** The definition that it is a parameter, a local or a member of. */
  readonly owner?: Entity;
  /** For a module. */
  readonly file?: Source;
}

/** One place where a name is written. A place in a macro has one for each entity that it comes to stand for. */
export interface Mention {
  readonly span: Span;
  readonly entity: Entity;
  readonly isDefinition: boolean;
}

/** A token, classified by its spelling alone. */
export interface Lexeme extends Span {
  readonly kind: "comment" | "string" | "number" | "name" | "punctuation";
}

/** The names of a program and of its modules. */
export interface Index {
  /** In the order in which the compiler meets them. */
  readonly mentions: readonly Mention[];
  /** What can be named at that place in the main file, by its spelling there. */
  visibleAt(offset: number): ReadonlyMap<string, Entity>;
}

/** What the service needs of a language. None of it throws, whatever the text. */
export interface Indexer {
  lex(source: Source, options: CompileOptions): readonly Lexeme[];
  index(source: Source, options: CompileOptions): Index;
  /** Whether more typing after this token can make it another name, and does not start a new token. */
  canGrow(token: string): boolean;
  /** What is written before one of the user's names to mean the name itself. */
  readonly sigil?: string;
  /** Characters that start a name, at which an editor offers completions unasked. */
  readonly triggers?: readonly string[];
  readonly modules?: {
    /** Matches every text that uses a module. */
    readonly pattern: RegExp;
    /** The modules to offer, if this word after that one names a module. `files` lie beside the program. */
    offer(word: string, previous: string, files: readonly string[]): string[] | undefined;
  };
  /** Why the entity cannot have that name in any program. */
  flawInName(name: string, entity: Entity): string | undefined;
}

export function covers({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset <= end;
}

/** Gives the map's value for the key, and makes one if there is none. */
export function obtain<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  let value = map.get(key);
  if (value === undefined) {
    value = make();
    map.set(key, value);
  }
  return value;
}

/** A list of mentions that takes each only once, however often a macro is expanded. */
export class Mentions {
  readonly list: Mention[] = [];
  private readonly places = new Map<Source, Map<number, Set<Entity> | Entity>>();

  add(span: Span, entity: Entity, isDefinition = false): void {
    const places = obtain(this.places, span.source, () => new Map<number, Set<Entity> | Entity>());
    const known = places.get(span.start);
    if (known === entity || (known instanceof Set && known.has(entity))) return;
    places.set(span.start, known ? (known instanceof Set ? known : new Set([known])).add(entity) : entity);
    this.list.push({ span, entity, isDefinition });
  }

  /** The first entity that was mentioned there. */
  at({ source, start }: Span): Entity | undefined {
    const known = this.places.get(source)?.get(start);
    return known instanceof Set ? known.values().next().value : known;
  }
}

/** The files with that extension, without it. */
export function stemsOf(files: readonly string[], extension: string): string[] {
  return files
    .filter((file) => file.endsWith(extension) && !/\s/.test(file))
    .map((file) => file.slice(0, -extension.length));
}

export function hostEntities({ words }: CompileOptions): [string, Entity][] {
  return [...(words ?? [])].map(([name, { inputs, outputs }]) => {
    const effect = `${"x ".repeat(inputs)}--${" y".repeat(outputs)}`;
    return [name, { name, kind: "word", isBuiltin: true, effect, description: "A word of the host's." }];
  });
}
