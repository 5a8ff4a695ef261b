import { Fault } from "../../../source/diagnostic.ts";
import type { Source } from "../../../source/source.ts";
import { flawInName, Parser } from "../reading/parser.ts";
import type { Token } from "../reading/tokens.ts";
import type { Name, Node } from "../syntax.ts";
import type { Word } from "../words/word.ts";

/** So that a name is understood above its first `$` too, where the compiler refuses it. */
function namesIn(tokens: readonly Token[]): Name[] {
  const ids = new Set(tokens.filter(({ text }) => text[0] === "$").map(({ text }) => text.slice(1)));
  return [...ids].filter((text) => text && !flawInName(text)).map((text, index) => ({ text, index }));
}

/** Makes a whole syntax tree of any tokens: it skips those that are out of place, and closes what is left open. */
export class LenientParser extends Parser {
  /** The token that closes each opener. One that is never closed has none. */
  readonly closers = new Map<Node, Token>();

  constructor(source: Source, tokens: readonly Token[]) {
    super(source, tokens, new Map(), namesIn(tokens));
  }

  protected override read(token: Token, word?: Word): void {
    const opener = this.blocks.innermost;
    const closes = opener && (token.text === "end" || token.text === "]");
    if (closes) this.closers.set(opener, token);
    try {
      super.read(token, word);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      if (closes) this.blocks.leave(opener, token);
    }
  }

  protected override unknown(token: Token): Node {
    return { kind: "reserved", token };
  }

  protected override finish(): void {
    const { blocks } = this;
    while (blocks.innermost) blocks.leave(blocks.innermost, blocks.innermost.token);
  }
}
