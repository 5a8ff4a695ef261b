import { Fault, quote } from "../../source/diagnostic.ts";
import { grow } from "../../source/growth.ts";
import type { Span } from "../../source/source.ts";
import { MOST_MACRO_DEPTH } from "./limits.ts";
import type { Names } from "./names.ts";
import type { Macro } from "./syntax.ts";
import { type Token, Tokenizer } from "./tokenizer.ts";

/** A token out of a macro has the span of the outermost use, and the macro's home. */
export interface PlacedToken extends Token {
  readonly home?: Names;
  /** For a token out of a macro, where it stands in that macro's text. */
  readonly written?: Span;
}

/** Counts for a whole program. */
export interface Expansion {
  tokens: number;
  readonly most: number;
}

/** Each use of a macro copies its strings, so this many of their bytes weigh as much as a token. */
const BYTES_PER_TOKEN = 16;

/** One file's tokens without its comments, and the macros that are being substituted in it. */
export class TokenStream {
  /** How far the file itself has been read. */
  offset = 0;
  private readonly tokenizer: Tokenizer;
  private readonly active: { readonly macro: Macro; readonly use: Span; next: number }[] = [];

  constructor(
    { source, start, end }: Span,
    private readonly expansion: Expansion,
    /** With this, a faulty token is reported and passed over. */
    private readonly report?: (fault: Fault) => void,
  ) {
    this.tokenizer = new Tokenizer(source, start, end);
  }

  next(): PlacedToken | undefined {
    grow();
    for (let top = this.active.at(-1); top; top = this.active.at(-1)) {
      if (top.next < top.macro.tokens.length) {
        const { kind, text, literal, span, written = span }: PlacedToken = top.macro.tokens[top.next++];
        return { kind, text, span: top.use, literal, home: top.macro.home, written };
      }
      this.active.pop();
    }
    let token: Token | undefined;
    do token = this.report ? this.tokenizer.nextLeniently(this.report) : this.tokenizer.next();
    while (token?.kind === "comment");
    this.offset = token ? token.span.end : Number.POSITIVE_INFINITY;
    return token;
  }

  substitute(macro: Macro, use: Span): void {
    this.expansion.tokens += macro.weight;
    if (this.active.push({ macro, use, next: 0 }) > MOST_MACRO_DEPTH) {
      throw new Fault(`the macro ${quote(macro.name)} expands without end`, use, {
        reason: "runaway",
        hint: "a macro cannot use itself, even in a branch; a `def` can",
        notes: [{ message: "it is defined here", span: macro.span }],
      });
    }
    if (this.expansion.tokens > this.expansion.most) {
      throw new Fault(`macros expand to more than ${this.expansion.most} tokens`, use, {
        reason: "runaway",
        hint: "a macro is copied at each use, and a `def` is not",
      });
    }
  }

  /** Goes on in the file itself. */
  abandonMacros(): void {
    this.active.length = 0;
  }

  /** Reads a macro's tokens up to its own `mend`. */
  readMacro({ text: name, span }: Token, home?: Names): Macro {
    const tokens: Token[] = [];
    let weight = 0;
    let depth = 1;
    for (let token = this.next(); token; token = this.next()) {
      if (token.text === "macro") depth++;
      if ((token.text === "mend" || token.text === "inline") && --depth === 0) {
        return { kind: "macro", name, span, tokens, weight, home };
      }
      tokens.push(token);
      weight += 1 + (token.literal?.kind === "string" ? token.literal.bytes.length / BYTES_PER_TOKEN : 0);
    }
    throw new Fault(`the macro ${quote(name)} has no \`mend\``, span, { isUnfinished: true, reason: "unread-text" });
  }
}
