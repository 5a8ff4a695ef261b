// What the comments around a definition say of it.
import { lastAtMost, lineAround, type Span, textOf } from "../../source/source.ts";
import { stackCommentAfter } from "../check/stack-comment.ts";
import type { Entity, Lexeme } from "./model.ts";

function inside(comment: Lexeme): string {
  return textOf(comment)
    .replace(/^0?\s*\((.*?)\)?$|^--+|^\\/s, "$1")
    .replace(/\s+/g, " ")
    .trim();
}

function lineOf({ source }: Span, offset: number): number {
  return lineAround(source, offset).line;
}

/** What may stand between a name and its stack comment. */
const HEADER = /^\s*(?:(?:of|in)\s(?:(?!\sret\s).)*(?:as|out\s+\S+)|out\s+\S+|func|macro|method|\{)?\s*$/;

/** Bounds the search for a name's comment, which would be quadratic on a very long line. */
const MOST_TOKENS_BETWEEN = 32;

/** The effect in a comment such as `( a b -- c )` after the name, and the comments above the line or at its end. */
export function commentsOn(name: Span, lexemes: readonly Lexeme[]): Pick<Entity, "effect" | "description"> {
  const line = lineAround(name.source, name.start);
  const indexAt = (offset: number): number => lastAtMost(lexemes, offset, ({ start }) => start);
  const at = indexAt(name.start);
  const after = lexemes.slice(at + 1, at + MOST_TOKENS_BETWEEN).filter(({ kind }) => kind === "comment");
  const { text } = name.source;
  const follows = after.length > 0 && HEADER.test(text.slice(name.end, after[0].start));
  const effect = follows && stackCommentAfter({ ...name, end: after[0].start }) ? inside(after[0]) : undefined;
  const remark = after.find(({ start }) => start < line.end && text[start] !== "(");

  const before = indexAt(line.start);
  const first = lexemes[before].end > line.start ? before : before + 1;
  const above: string[] = [];
  for (let below = line.line, back = first - 1; lexemes[back]?.kind === "comment"; back--) {
    const comment = lexemes[back];
    const top = lineOf(comment, comment.start);
    const followsCode = back > 0 && lineOf(comment, lexemes[back - 1].end) === top;
    if (followsCode || lineOf(comment, comment.end) !== below - 1 || textOf(comment).startsWith("#!")) break;
    above.push(inside(comment));
    below = top;
  }
  return { effect, description: above.reverse().join(" ").trim() || (remark && inside(remark)) };
}
