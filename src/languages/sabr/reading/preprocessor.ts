import { HostError } from "../../../machine/host.ts";
import { pace } from "../../../source/deadline.ts";
import { MOST_SOURCE_LENGTH } from "../../../source/decode.ts";
import { causeOf, Fault, quote } from "../../../source/diagnostic.ts";
import { grow } from "../../../source/growth.ts";

import { lineAround, type Source } from "../../../source/source.ts";
import { didYouMean } from "../../../source/suggest.ts";
import { type CompileOptions, expansionLimit } from "../../language.ts";
import { utf8 } from "../cells.ts";
import * as limits from "../limits.ts";
import { LIBRARIES } from "../words/libraries.ts";
import { type Definition, type Directive, directives, type Expansion, tokenValue } from "./directives.ts";
import { adviseOnImport } from "./habits.ts";
import {
  faultAt,
  isBlock,
  isDelimited,
  makeToken,
  type Offer,
  type Token,
  tokenize,
  tokenizeBlock,
  wholeOf,
} from "./tokens.ts";

/** What the tokens of one file, or of one use of a `#func`, share. */
interface Scope {
  /** Where the file's own list starts in the output. */
  readonly base: number;
  locals?: Map<string, Definition>;
}

/** Tokens that are being read. */
interface Reading {
  readonly scope: Scope;
  readonly tokens: readonly Token[];
  next: number;
  readonly via?: Token;
  /** For bundled text: the user's token that stands for all of it. */
  readonly place?: Token;
  readonly isFile?: true;
}

/** A `#while` that is under way. */
interface Repetition {
  readonly scope: Scope;
  readonly word: Token;
  readonly condition: Token;
  readonly body: Token;
  roundsLeft: number;
  phase: "condition" | "body";
}

/** Is told what the preprocessor makes of tokens. A `scope` stands for one local table. */
export interface Watcher {
  expands(token: Token, definition: Definition, scope?: object): void;
  runs(token: Token, directive: Directive, operands: readonly Token[], scope: object): void;
}

/** What a text leaves to one that goes on from it. */
export interface Legacy {
  readonly globals: Map<string, Definition>;
  readonly locals: Map<string, Definition>;
  readonly loaded: Set<Source | string>;
}

export function copyLegacy(from?: Legacy): Legacy {
  return { globals: new Map(from?.globals), locals: new Map(from?.locals), loaded: new Set(from?.loaded) };
}

/** It keeps its own stack of frames, so that no program can exhaust JavaScript's. */
class Preprocessor implements Expansion {
  readonly globals: Map<string, Definition>;
  current: Token;
  private readonly output: Token[] = [];
  private readonly frames: (Reading | Repetition)[] = [];
  private scope: Scope = { base: 0 };
  private readonly loaded: Set<Source | string>;
  private readonly blocks = new WeakMap<Token, Token[]>();
  private readonly offers = new Map<string, Offer>();
  private sourceLength = 0;
  private outputBeforeFileToken = 0;
  private stepsLeft: number;
  private mostTokens: number;

  constructor(
    private readonly main: Source,
    private readonly options: CompileOptions,
    private readonly legacy: Legacy,
    private readonly watcher?: Watcher,
  ) {
    this.stepsLeft = expansionLimit(limits.MOST_EXPANSION_STEPS, options);
    this.mostTokens = expansionLimit(limits.MOST_ADDED_TOKENS, options);
    this.globals = legacy.globals;
    this.loaded = legacy.loaded;
    this.current = makeToken("", { source: main, start: 0, end: 0 });
  }

  run(): Token[] {
    for (const earlier of this.loaded) if (typeof earlier === "string") this.offerWordsOf(earlier);
    this.loadLibrary("std");
    this.loadFile(this.main);
    for (;;) {
      try {
        return this.runFrames();
      } catch (error) {
        if (!this.watcher || !(error instanceof Fault)) throw error;
        // Go on in the file whose token led to the fault.
        this.frames.length = this.frames.findLastIndex((frame) => "isFile" in frame) + 1;
        // What a runaway has put out means nothing, and would take long to read.
        if (error.diagnostic.reason === "runaway") this.output.splice(this.outputBeforeFileToken);
        if (this.stepsLeft < 0 || this.output.length >= this.mostTokens) return this.output;
      }
    }
  }

  private runFrames(): Token[] {
    const { frames } = this;
    while (frames.length > 0) {
      const frame = frames[frames.length - 1];
      this.scope = frame.scope;
      if ("word" in frame) this.advance(frame);
      else if (frame.next === frame.tokens.length) frames.pop();
      else this.process(frame.tokens[frame.next++], frame);
    }
    return this.output;
  }

  get locals(): Map<string, Definition> {
    this.scope.locals ??= new Map();
    return this.scope.locals;
  }

  list(): readonly Token[] {
    this.charge(this.output.length - this.scope.base);
    return this.output.slice(this.scope.base);
  }

  evaluate(token: Token): void {
    if (isBlock(token)) this.enter({ scope: this.scope, tokens: this.tokensOf(token), next: 0, via: this.current.via });
    else this.append(token);
  }

  repeat(condition: Token, body: Token): void {
    const roundsLeft = isBlock(condition) ? 0 : Number(tokenValue(condition));
    this.enter({ scope: this.scope, word: this.current, condition, body, roundsLeft, phase: "body" });
  }

  leaveBody(goesOn: boolean): void {
    const at = this.frames.findLastIndex((frame) => "word" in frame && frame.phase === "body");
    if (at < 0) throw faultAt(this.current, `${quote(this.current.text)} is outside the body of a \`#while\``);
    this.frames.length = goesOn ? at + 1 : at;
  }

  load(name: Token): void {
    if (name.text[0] === ":") {
      const path = `${name.text.slice(1)}.sabrc`;
      this.charge(limits.STEPS_PER_SYSTEM_CALL);
      const source = this.options.modules?.beside(path, this.current.source);
      if (!source)
        throw faultAt(this.current, `cannot find the file ${quote(path)}`, "it is sought beside this file", {
          reason: "missing-module",
        });
      this.loadFile(source);
    } else if (Object.hasOwn(LIBRARIES, name.text)) this.loadLibrary(name.text);
    else {
      const names = Object.keys(LIBRARIES);
      const isOnEarlierLine = name.end <= lineAround(this.current.source, this.current.start).start;
      const hint = `the libraries are ${names.join(", ")}; for your own file util.sabrc, write \`:util #import\``;
      const advice = {
        hint: didYouMean(name.text, names) ?? hint,
        ...(isOnEarlierLine ? adviseOnImport(this.current) : undefined),
      };
      throw faultAt(this.current, `there is no library ${quote(name.text)}`, advice.hint, { fix: advice.fix });
    }
  }

  echo(text: string): void {
    this.charge(limits.STEPS_PER_SYSTEM_CALL + text.length);
    try {
      this.options.echo?.(utf8(text));
    } catch (error) {
      throw error instanceof HostError ? Object.assign(faultAt(this.current, error.message), causeOf(error)) : error;
    }
  }

  private loadFile(source: Source): void {
    if (this.loaded.has(source)) return;
    this.loaded.add(source);
    this.sourceLength += source.text.length;
    if (this.sourceLength > MOST_SOURCE_LENGTH) {
      throw faultAt(this.current, `the program is too long: the limit is ${MOST_SOURCE_LENGTH} characters`, undefined, {
        reason: "runaway",
      });
    }
    const tokens = tokenize(wholeOf(source), undefined, this.watcher !== undefined);
    const allowance = limits.TOKENS_PER_SOURCE_TOKEN * tokens.length;
    this.stepsLeft += allowance + source.text.length;
    this.mostTokens = Math.min(this.mostTokens + allowance, limits.MOST_TOKENS);
    const locals = source === this.main ? this.legacy.locals : undefined;
    this.enter({ scope: { base: this.output.length, locals }, tokens, next: 0, isFile: true });
  }

  private loadLibrary(name: string): void {
    if (this.loaded.has(name)) return;
    this.loaded.add(name);
    this.offerWordsOf(name);
    const { words, text } = LIBRARIES[name]();
    for (const { name, body } of words) {
      // A word of the host's wins over a bundled macro.
      if (body && !this.options.words?.has(name))
        this.globals.set(name, { body: makeToken(body, this.current), isFunc: false, isBundled: true });
    }
    // A library's code needs no preprocessing, and this way the program's definitions cannot reach into it.
    for (const token of text ? tokenize(wholeOf({ name, text })) : []) {
      this.append(makeToken(token.text, this.current, undefined, true));
    }
  }

  private offerWordsOf(library: string): void {
    const { words, isAddition } = LIBRARIES[library]();
    if (isAddition) for (const word of words) this.offers.set(word.name, { library, word });
  }

  private process(written: Token, { via, place, isFile }: Reading): void {
    if (isFile) this.outputBeforeFileToken = this.output.length;
    const { text } = written;
    const token = place || via ? makeToken(text, place ?? written, via) : written;
    this.current = token;
    this.charge(1);
    const isInert = text[0] === "$" || isDelimited(token);
    const directive = text[0] === "#" ? directives().get(text) : undefined;
    const definition = isInert ? undefined : (this.scope.locals?.get(text) ?? this.globals.get(text));
    if (directive) this.runDirective(directive);
    else if (definition) this.expand(definition, token);
    // A block is kept as it was written, so that its tokens are found in the cache.
    else this.append(isInert && isBlock(token) ? written : token);
  }

  private expand(definition: Definition, token: Token): void {
    const { body, isFunc, isBundled } = definition;
    this.watcher?.expands(token, definition, this.scope.locals?.has(token.text) ? this.scope : undefined);
    this.enter({
      scope: isFunc ? { base: this.scope.base } : this.scope,
      tokens: isBlock(body) ? this.tokensOf(body) : [body],
      next: 0,
      via: isBundled ? token.via : token,
      place: isBundled ? token : undefined,
    });
  }

  private runDirective(directive: Directive): void {
    const word = this.current;
    const operands = this.take(directive.inputs);
    this.watcher?.runs(word, directive, operands, this.scope);
    const results = directive.run(this, ...operands) ?? [];
    for (const result of Array.isArray(results) ? results : [results]) {
      this.append(typeof result === "string" ? makeToken(result, word, word.via) : result);
    }
  }

  private advance(frame: Repetition): void {
    this.current = frame.word;
    this.charge(1);
    if (isBlock(frame.condition) && frame.phase === "body") {
      frame.phase = "condition";
      this.evaluate(frame.condition);
    } else if (isBlock(frame.condition) ? tokenValue(this.take(1)[0]) : frame.roundsLeft-- > 0) {
      frame.phase = "body";
      this.evaluate(frame.body);
    } else this.frames.pop();
  }

  private take(count: number): Token[] {
    const held = this.output.length - this.scope.base;
    if (held < count) {
      const needed = `${count} token${count === 1 ? "" : "s"}`;
      const { hint, fix } = adviseOnImport(this.current) ?? {};
      throw faultAt(
        this.current,
        `${quote(this.current.text)} needs ${needed} before it, but there are only ${held}`,
        hint,
        { fix },
      );
    }
    return this.output.splice(this.output.length - count);
  }

  /** Appending pays for the token's length, and so for whatever later reads all of it. */
  private append(token: Token): void {
    grow();
    const { length } = token.text;
    if (length >= limits.CHARACTERS_PER_STEP) this.charge(Math.floor(length / limits.CHARACTERS_PER_STEP));
    const offer = this.offers.size > 0 ? this.offers.get(token.text) : undefined;
    if (this.output.push(offer ? { ...token, offer } : token) > this.mostTokens) {
      throw this.runaway(`the program expands to more than ${this.mostTokens} tokens`);
    }
  }

  private tokensOf(block: Token): Token[] {
    let tokens = this.blocks.get(block);
    if (!tokens) {
      this.charge(limits.STEPS_PER_NEW_BLOCK);
      tokens = tokenizeBlock(block, this.watcher !== undefined);
      this.blocks.set(block, tokens);
    }
    return tokens;
  }

  private enter(frame: Reading | Repetition): void {
    if (this.frames.push(frame) > limits.MOST_EXPANSION_DEPTH) {
      throw this.runaway(`expansions are nested more than ${limits.MOST_EXPANSION_DEPTH} deep`);
    }
  }

  private runaway(message: string): Fault {
    const hint = "a `#while` or a recursive definition may lack what ends it";
    return faultAt(this.current, message, hint, { reason: "runaway" });
  }

  private charge(steps: number): void {
    pace();
    this.stepsLeft -= steps;
    if (this.stepsLeft < 0) throw this.runaway("the preprocessor has run for too long");
  }
}

/** The tokens of a whole program, with its imports in place and every `#` word carried out. A watcher sees past faults. */
export function preprocess(source: Source, options: CompileOptions, watcher?: Watcher, legacy = copyLegacy()): Token[] {
  return new Preprocessor(source, options, legacy, watcher).run();
}
