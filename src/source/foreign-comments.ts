import { type Advice, fixOf } from "./fix.ts";
import { lineAround, type Span, textOf } from "./source.ts";

/**
 * For a comment in the style of C, the shell or Forth, in a language that has `( … )` and `marker`. The edit takes in
 * the whole comment, since the words in it are no mistakes of their own.
 */
export function adviseOnComment({ source, start }: Span, marker: string): Advice {
  const hint = `a comment starts with \`${marker}\`, or stands between \`(\` and \`)\``;
  if (!source.text.startsWith("/*", start)) {
    const span = { source, start, end: lineAround(source, start).end };
    return {
      hint,
      fix: fixOf(`Write \`${marker}\``, { span, text: marker + textOf(span).replace(/^(?:\/\/|#|\\)/, "") }),
    };
  }
  const close = source.text.indexOf("*/", start + 2);
  if (close < 0) return { hint };
  const inside = source.text
    .slice(start + 2, close)
    .replaceAll("(", "[")
    .replaceAll(")", "]");
  return { hint, fix: fixOf("Write `( … )`", { span: { source, start, end: close + 2 }, text: `(${inside})` }) };
}
