import { quote } from "../../../source/diagnostic.ts";
import { lazily } from "../../../source/lazily.ts";
import type { Source } from "../../../source/source.ts";
import type { HostWord } from "../../language.ts";
import { MOST_QUOTED_CHARACTERS } from "../limits.ts";
import { serviceName } from "../services/naming.ts";
import type { Name, Node, Syntax } from "../syntax.ts";
import { coreGroups, coreWords } from "../words/core.ts";
import type { Word } from "../words/word.ts";
import { Blocks } from "./blocks.ts";
import { readInteger, readNumber, readQuoted } from "./literals.ts";
import { faultAt, makeToken, type Token } from "./tokens.ts";
import { unknownWord } from "./unknown.ts";

export function flawInName(text: string): string | undefined {
  if (coreWords().has(text)) return "it is a word of the language";
  if (readNumber(text) !== undefined) return "it is a number";
  return /^[@#$(){}\\'"]/.test(text) ? `it starts with ${quote(text[0])}` : undefined;
}

export class Parser {
  private readonly names: Map<string, Name>;
  private readonly strings = new Map<string, number[]>();
  protected readonly blocks: Blocks;
  private previous: Token;
  private characters = 0;
  /** Each name that follows a `$` anywhere in the text. */
  private readonly ids = lazily(
    () => new Set(this.tokens.flatMap(({ text }) => (text[0] === "$" ? text.slice(1) : []))),
  );

  constructor(
    source: Source,
    private readonly tokens: readonly Token[],
    private readonly hostWords: ReadonlyMap<string, HostWord>,
    known: readonly Name[] = [],
  ) {
    this.names = new Map(known.map((name) => [name.text, name]));
    this.previous = makeToken("", { source, start: 0, end: 0 });
    this.blocks = new Blocks(this.previous);
  }

  run(): Syntax {
    const words = coreWords();
    for (const token of this.tokens) {
      if (this.hostWords.has(token.text) && !token.isLibrary) this.requireHostName(token);
      this.read(token, words.get(token.text));
      this.previous = token;
    }
    this.finish();
    return { bodies: this.blocks.bodies, names: [...this.names.values()] };
  }

  protected finish(): void {
    this.blocks.finish();
  }

  protected read(token: Token, word?: Word): void {
    if (word?.steps) this.blocks.add({ kind: "steps", token, steps: word.steps });
    else if (word) this.special(word, token);
    else if (token.text[0] === "'") this.pushCharacters(token);
    else this.blocks.add(this.nodeFor(token));
  }

  private requireHostName(token: Token): void {
    const flaw = flawInName(token.text);
    if (flaw)
      throw faultAt(
        token,
        `${quote(token.text)} cannot be a word of the host's: ${flaw}`,
        "give the host's word another name",
      );
  }

  private special(word: Word, token: Token): void {
    const { blocks, previous } = this;
    const kind = word.name;
    switch (kind) {
      case "if":
      case "loop":
        blocks.open({ kind, token });
        break;
      case "switch":
        blocks.open({ kind, token }, Boolean(readInteger(previous.text)));
        break;
      case "for":
      case "ufor":
      case "ffor":
        blocks.open({ kind: "for", token, name: undefined, counts: kind, clauses: [] });
        break;
      case "func":
      case "macro":
        blocks.open({ kind: "define", token, name: undefined, body: { kind, token, nodes: [] } });
        break;
      case "struct":
      case "enum":
        blocks.open({ kind, token, name: undefined });
        break;
      case "[":
        blocks.open({ kind: "array", token, length: 0 });
        break;
      case "end":
      case "]":
        blocks.close(token);
        break;
      case "else":
      case "while":
      case "defer":
      case "from":
      case "to":
      case "step":
        blocks.once(kind, token);
        break;
      case "break":
      case "continue":
      case "return":
        blocks.jump(kind, token);
        break;
      case "case":
        blocks.case(
          token,
          coreGroups().comparisons.some(({ name }) => name === previous.text),
        );
        break;
      case "pass":
        blocks.pass(token);
        break;
      case "member":
        blocks.member(token);
        break;
      case ",":
        blocks.element(token);
        break;
      case "set":
      case "addr":
      case "ref":
      case "exec":
        blocks.add({ kind, token, name: undefined });
        break;
      case "allot":
      case "resize":
      case "gets":
        blocks.add({ kind, token });
        break;
      case "define":
        blocks.add({ kind: "reserved", token });
        break;
      case "call_bif":
        blocks.add({ kind: "stack-service", token, service: serviceName(kind) });
    }
  }

  /** A token that is no word of the language, and holds no characters. */
  private nodeFor(token: Token): Node {
    const { names } = this;
    const { text } = token;
    const name = names.get(text);
    if (name) return { kind: "exec", token, name };
    if (text[0] === "$") return { kind: "id", token, name: this.declare(token) };
    if (text[0] === '"') return { kind: "cells", token, cells: this.string(token) };
    const value = readNumber(text);
    if (value !== undefined) return { kind: "number", token, value };
    const hostWord = this.hostWords.get(text);
    if (hostWord) return { kind: "service", token, service: text, inputs: hostWord.inputs, outputs: hostWord.outputs };
    const offered = token.offer && !this.ids().has(text) ? token.offer.word : undefined;
    if (offered?.steps) return { kind: "steps", token, steps: offered.steps };
    if (offered) return { kind: "stack-service", token, service: serviceName(text) };
    const dot = text.indexOf(".");
    const [owner, member] = dot < 0 ? [] : [names.get(text.slice(0, dot)), names.get(text.slice(dot + 1))];
    return owner && member ? { kind: "access", token, name: owner, member } : this.unknown(token);
  }

  protected unknown(token: Token): Node {
    throw unknownWord(token, this.tokens, [...this.names.keys(), ...this.hostWords.keys()]);
  }

  private declare(token: Token): Name {
    const text = token.text.slice(1);
    let name = this.names.get(text);
    if (!name) {
      if (!text) throw faultAt(token, "`$` needs a name right after it");
      const flaw = flawInName(text);
      if (flaw) throw faultAt(token, `${quote(text)} cannot be a name: ${flaw}`);
      name = { text, index: this.names.size };
      this.names.set(text, name);
    }
    return name;
  }

  /** Equal strings share their cells, and later their data. */
  private string(token: Token): number[] {
    let cells = this.strings.get(token.text);
    if (!cells) {
      cells = this.quoted(token);
      cells.push(0);
      this.strings.set(token.text, cells);
    }
    return cells;
  }

  private quoted(token: Token): number[] {
    this.characters += token.text.length;
    if (this.characters <= MOST_QUOTED_CHARACTERS) return readQuoted(token);
    throw faultAt(token, `the program has more than ${MOST_QUOTED_CHARACTERS} characters in quotes`);
  }

  private pushCharacters(token: Token): void {
    for (const point of this.quoted(token).reverse()) this.blocks.add({ kind: "number", token, value: BigInt(point) });
  }
}

/** Throws the faults of keywords that are out of place. Any other token may be what it likes. */
export function checkStructure(source: Source, tokens: readonly Token[]): void {
  parse(
    source,
    tokens.filter(({ text }) => coreWords().has(text)),
  );
}

/** Checks preprocessed tokens, and groups them into bodies. Every id is still taken from the stack. */
export function parse(
  source: Source,
  tokens: readonly Token[],
  hostWords: ReadonlyMap<string, HostWord> = new Map(),
  /** The names of the texts that this one goes on from. */
  known: readonly Name[] = [],
): Syntax {
  return new Parser(source, tokens, hostWords, known).run();
}
