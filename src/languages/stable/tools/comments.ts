import type { Source } from "../../../source/source.ts";
import type { Lexeme } from "../../../tools/service/model.ts";
import { backtickOf } from "../backtick.ts";
import type { StableOptions } from "../options.ts";
import { literalBefore, programText, scan, type Token } from "../scanner.ts";

/** The tokens that can run, and the comments, which are written `0( … )`. */
export function splitComments(source: Source, options: StableOptions): { tokens: Token[]; comments: Lexeme[] } {
  const all = [...scan(source, options.backtick ?? backtickOf(programText(source)), true)].slice(0, -1);
  const tokens: Token[] = [];
  const comments: Lexeme[] = [];
  for (let at = 0; at < all.length; at++) {
    const { start } = all[at];
    if (all[at + 1]?.kind === "(" && literalBefore(all, at + 1) === 0) {
      while (at < all.length && all[at].kind !== ")") at++;
      comments.push({ source, start, end: all[at]?.end ?? source.text.length, kind: "comment" });
    } else tokens.push(all[at]);
  }
  return { tokens, comments };
}
