import { MOST_SOURCE_LENGTH } from "../../source/decode.ts";
import { Fault, quote } from "../../source/diagnostic.ts";
import { applyEdits, shifted } from "../../source/fix.ts";
import { lastAtMost, type Source, type Span } from "../../source/source.ts";
import { didYouMean } from "../../source/suggest.ts";
import { expansionLimit, type Modules } from "../language.ts";
import type { Context, Mistake, ParseStep } from "./context.ts";
import { adviseOnImbalance } from "./hints/imbalance.ts";
import { MOST_EXPANDED_TOKENS, MOST_MODULE_DEPTH } from "./limits.ts";
import { CORE, CORE_FAILURES } from "./modules/core.ts";
import { Library } from "./modules/library.ts";
import { BUILTIN_MODULE_NAMES } from "./modules/modules.ts";
import { Names } from "./names.ts";
import { Parser } from "./parser.ts";
import { BOTH_STYLES, Imbalance, type Style } from "./structure.ts";
import { Body, type CompilationUnit, type Definition, type NameUse } from "./syntax.ts";
import type { PlacedToken } from "./token-stream.ts";
import { FORMS } from "./words/syntax-words.ts";
import type { Word } from "./words/word.ts";

const EXTENSION = ".fabris";

export interface ReaderOptions {
  readonly builtins: ReadonlyMap<string, Word>;
  /** Those for built-in modules, which the host's words must not shadow. */
  readonly standardBuiltins: ReadonlyMap<string, Word>;
  readonly modules?: Modules;
  readonly isBuiltin?: boolean;
  readonly isEditing?: boolean;
}

/** What the module `core` exports. It is read apart from any program's names. */
export function readCore(builtins: ReadonlyMap<string, Word>): Definition[] {
  const reader = new Reader({ builtins, standardBuiltins: builtins, isBuiltin: true });
  for (const { body } of reader.read(CORE).words) {
    const failure = CORE_FAILURES[body.name];
    if (failure) body.items.unshift({ kind: "fail", span: body.span, cause: failure[0], details: failure[1] });
  }
  return [...reader.names.visible()].filter(({ name }) => builtins.has(name));
}

function wholeOf(source: Source): Span {
  return { source, start: 0, end: source.text.length };
}

function parametersAround({ words }: CompilationUnit, { span }: NameUse): string[] {
  const bodies = words.map(({ body }) => body).filter((body) => body.span.source === span.source);
  const body = bodies[lastAtMost(bodies, span.start, (each) => each.span.start)];
  const isAround = body && body.span.start <= span.start && span.start < (body.items.at(-1) ?? body).span.end;
  return isAround ? [...body.parameters, ...body.locals].map(({ name }) => name) : [];
}

/** Reads a program with its modules. Each further source goes on from the names of those before. */
export class Reader {
  readonly names: Names;
  protected readonly testMarker?: Word;
  /** In the order in which they were first used. */
  private readonly used = new Set<Source>();
  private readonly nestedStyle = new Set<Source>();
  /** Files with faults that are known to read better in the chained style. */
  private readonly chainedStyle = new Set<Source>();
  private readonly library: Library;
  private length = 0;
  private depth = 0;

  constructor(private readonly options: ReaderOptions) {
    this.names = new Names(options.builtins);
    this.library = new Library(options.standardBuiltins);
  }

  /** After a fault, all is as it was before. With a list for mistakes, the text is read past them. */
  read(source: Source, mistakes?: Mistake[]): CompilationUnit {
    const start = { source, start: 0, end: 0 };
    const context = this.contextFor(start, undefined, mistakes);
    const { unit } = context;
    const undo = this.checkpoint(context, unit.top);
    try {
      this.readUnit(context, start);
      this.bindForward(unit, unit.forwardUses);
    } catch (error) {
      undo();
      throw error instanceof Fault ? this.advised(error, source) : error;
    }
    unit.top.items.push({ kind: "return", span: unit.top.items.at(-1)?.span ?? start });
    return unit;
  }

  /** Gives what the parser makes of each token. Names that are defined further down, or nowhere, have no meaning yet. */
  trace(source: Source, isLenient: boolean): ParseStep[] {
    const start = { source, start: 0, end: 0 };
    const steps: ParseStep[] = [];
    const context = this.contextFor(start, steps, isLenient ? [] : undefined);
    this.readUnit(context, start);
    return steps;
  }

  styleOf(source: Source): Style {
    return this.nestedStyle.has(source) ? "nested" : "chained";
  }

  /** Gives a fault about what is open and closed its likely cause, if the source parses once that is mended. */
  protected advised(fault: Fault, source: Source): Fault {
    const { message, span, hint, reason, notes = [] } = fault.diagnostic;
    if (reason !== "unbalanced" || span.source !== source) return fault;
    const advice = adviseOnImbalance(span, ({ edits }, offset) => {
      const mended = { ...source, text: applyEdits(source.text, edits) };
      try {
        new Reader(this.options).trace(mended, false);
        return true;
      } catch (error) {
        if (!(error instanceof Fault)) throw error;
        const later = error.diagnostic.span;
        return offset < source.text.length && later.source === mended && later.start > shifted(offset, edits);
      }
    });
    if (!advice) return fault;
    const styles = hint === BOTH_STYLES ? [{ message: hint }] : [];
    return new Fault(message, span, {
      ...advice,
      reason,
      notes: [...notes, ...styles],
      isUnfinished: fault.isUnfinished,
    });
  }

  protected bindForward(unit: CompilationUnit, uses: readonly NameUse[]): void {
    this.names.bindForward(
      uses,
      (use) => parametersAround(unit, use),
      (name, from) => this.ownModule(name, from),
    );
  }

  private contextFor(start: Span, steps?: ParseStep[], mistakes?: Mistake[]): Context {
    const context: Context = {
      unit: { top: new Body("top", "top", start), words: [], forwardUses: [] },
      names: this.names,
      expansion: { tokens: 0, most: expansionLimit(MOST_EXPANDED_TOKENS, this.options) },
      forms: { taken: new Set(), isAnyUsed: false, hidesMacro: false },
      isBuiltin: this.options.isBuiltin ?? false,
      steps,
      mistakes,
      testMarker: this.testMarker,
      use: (name, into) => this.use(context, name, into),
    };
    return context;
  }

  private checkpoint({ unit, expansion, steps = [], mistakes = [] }: Context, body: Body): () => void {
    const forgetNames = this.names.checkpoint();
    const lists = [unit.words, unit.forwardUses, body.items, steps, mistakes];
    const lengths = lists.map(({ length }) => length);
    const { length, depth } = this;
    const { size } = this.used;
    const { tokens } = expansion;
    return () => {
      forgetNames();
      for (const [at, list] of lists.entries()) list.length = lengths[at];
      if (this.used.size > size) for (const source of [...this.used].slice(size)) this.used.delete(source);
      Object.assign(this, { length, depth });
      expansion.tokens = tokens;
    };
  }

  /**
   * A definition further down takes `local` or `for` from the form. That is rare, so the text is read as if there were
   * none, and searched for one only if that reading goes wrong or may have missed it.
   */
  private readUnit(context: Context, start: Span): void {
    const { forms, unit, mistakes } = context;
    const { count } = this.names;
    const undo = this.checkpoint(context, unit.top);
    const styles = [this.nestedStyle, this.chainedStyle].map((style) => [style, [...style]] as const);
    const read = (how: Context): void => this.readFile(how, start.source, start, how.unit.top);
    const startOver = (): void => {
      undo();
      for (const [style, sources] of styles) for (const each of style) if (!sources.includes(each)) style.delete(each);
    };
    const definedForms = (): string[] => this.names.since(count).flatMap(({ name }) => (FORMS.has(name) ? name : []));
    try {
      read(context);
      if (!forms.isAnyUsed || !(forms.hidesMacro || mistakes?.length || definedForms().length > 0)) return;
    } catch (error) {
      if (!forms.isAnyUsed || !(error instanceof Fault)) throw error;
    }
    startOver();
    const search = this.contextFor(start, undefined, []);
    search.forms.taken = new Set(FORMS.keys());
    read(search);
    forms.taken = new Set(definedForms());
    startOver();
    read(context);
  }

  private readFile(context: Context, source: Source, cause: Span, into: Body): void {
    this.used.add(source);
    this.length += source.text.length;
    if (this.length > MOST_SOURCE_LENGTH) {
      throw new Fault(
        `the program is too long: the limit is ${MOST_SOURCE_LENGTH >> 20} MiB, with its modules`,
        cause,
        { reason: "runaway" },
      );
    }
    if (++this.depth > MOST_MODULE_DEPTH) {
      throw new Fault(`modules use one another more than ${MOST_MODULE_DEPTH} deep`, cause);
    }
    if (context.mistakes) this.readInBetterStyle(context, source, into);
    else this.readInEitherStyle(context, source, into);
    this.depth--;
  }

  private readInBetterStyle(context: Context, source: Source, into: Body): void {
    const undo = this.checkpoint(context, into);
    const first = new Parser(context, wholeOf(source), into, this.styleOf(source));
    const faults = first.parseLeniently();
    if (faults === 0 || !first.structure.stylesDiffer || this.nestedStyle.has(source) || this.chainedStyle.has(source))
      return;
    undo();
    if (new Parser(context, wholeOf(source), into, "nested").parseLeniently() < faults) this.nestedStyle.add(source);
    else {
      this.chainedStyle.add(source);
      undo();
      this.readInBetterStyle(context, source, into);
    }
  }

  private readInEitherStyle(context: Context, source: Source, into: Body): void {
    const undo = this.checkpoint(context, into);
    const attempt = (style: Style): { imbalance: Imbalance; parser: Parser } | undefined => {
      const parser = new Parser(context, wholeOf(source), into, style);
      try {
        parser.parse();
        return undefined;
      } catch (error) {
        if (error instanceof Imbalance) return { imbalance: error, parser };
        throw error;
      }
    };
    // A module is read again when its user is, and trying both styles each time would take exponential time.
    const first = attempt(this.styleOf(source));
    if (!first) return;
    if (!first.parser.structure.stylesDiffer) throw first.imbalance.asFault(false);
    undo();
    const second = attempt("nested");
    if (second) {
      // The style that gets further is likelier to be the one that was meant.
      throw (second.parser.stream.offset > first.parser.stream.offset ? second : first).imbalance.asFault(true);
    }
    this.nestedStyle.add(source);
  }

  private ownModule(name: string, from: Source): Source | undefined {
    const { modules } = this.options;
    return modules?.beside(name + EXTENSION, from) ?? modules?.onSearchPath(name + EXTENSION);
  }

  private use(context: Context, token: PlacedToken, into: Body): void {
    const { text: name, span } = token;
    const { standardBuiltins } = this.options;
    const path = name + EXTENSION;
    const file = this.ownModule(name, span.source);
    context.steps?.push({ kind: "module", token, file });
    if (file) {
      // A learner's `array.fabris` that says `use array` can only mean the library's.
      const namesake = file === span.source ? this.library.open(name) : undefined;
      if (namesake) this.names.offer(namesake);
      if (!this.used.has(file)) this.readFile(context, file, span, into);
      return;
    }
    if (name === "core") {
      if (!this.used.has(CORE)) for (const definition of readCore(standardBuiltins)) this.names.define(definition);
      this.used.add(CORE);
      return;
    }
    const module = this.library.open(name);
    if (!module) {
      const hint = name.endsWith(EXTENSION)
        ? `leave out the ${EXTENSION}`
        : (didYouMean(name, BUILTIN_MODULE_NAMES) ?? `there is no ${quote(path)} beside this file or in FABRIS_PATH`);
      throw new Fault(`cannot find the module ${quote(name)}`, span, { hint, reason: "missing-module" });
    }
    if (this.used.has(module.source)) return;
    this.used.add(module.source);
    this.names.offer(module);
    // The parser must know a macro where it is used, so those take their names here, as a file's own would.
    for (const word of module.words.values())
      if (word.isMacro) this.names.define(module.exported(word.name) as Definition);
  }
}
