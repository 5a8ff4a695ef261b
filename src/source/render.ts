import type { Diagnostic } from "./diagnostic.ts";
import { describePlace, lineAround, type Span } from "./source.ts";

/** How much of a long line is shown on each side of the place. */
const CONTEXT = 80;
const STYLES = { error: "1;31", warning: "1;33", strong: "1", faint: "2", hint: "1;36" } as const;

type Paint = (style: keyof typeof STYLES, text: string) => string;

/** Spells out control and direction characters, which a terminal would otherwise obey. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu, (character) => {
    const hex = character.charCodeAt(0).toString(16).padStart(2, "0");
    return hex.length === 2 ? `\\x${hex}` : `\\u${hex}`;
  });
}

export function columnsOf(text: string): number {
  const wide = text.match(/[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uff00-\uff60\p{Emoji_Presentation}]/gu);
  return [...text.replace(/\p{M}/gu, "")].length + (wide?.length ?? 0);
}

function excerpt({ source, start, end }: Span, style: keyof typeof STYLES, paint: Paint): string[] {
  const around = lineAround(source, start);
  const show = (from: number, to: number): string => printable(source.text.slice(from, to).replaceAll("\t", "    "));
  const markEnd = Math.min(end, around.end, start + CONTEXT);
  const first = Math.max(around.start, start - CONTEXT);
  const last = Math.min(around.end, markEnd + CONTEXT);
  const before = (first > around.start ? "…" : "") + show(first, start);
  const marked = show(start, markEnd);
  const after = show(markEnd, last) + (last < around.end ? "…" : "");
  const carets = paint(style, "^".repeat(Math.max(1, columnsOf(marked))));
  const gutter = ` ${around.line}`;
  return [
    `${paint("faint", `${gutter} |`)} ${before}${marked}${after}`,
    `${paint("faint", `${" ".repeat(gutter.length)} |`)} ${" ".repeat(columnsOf(before))}${carets}`,
  ];
}

function painter(colour: boolean): Paint {
  return (style, text) => (colour ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text);
}

/** The span's line, with the span marked under it. */
export function renderExcerpt(span: Span, colour = false): string {
  return excerpt(span, "hint", painter(colour)).join("\n");
}

/** A diagnostic as text for a terminal or a log. */
export function renderDiagnostic({ severity, message, span, hint, notes = [] }: Diagnostic, colour = false): string {
  const paint = painter(colour);
  const place = paint("strong", `${printable(describePlace(span))}:`);
  const lines = [
    `${place} ${paint(severity, `${severity}:`)} ${printable(message)}`,
    ...excerpt(span, severity, paint),
  ];
  if (hint) lines.push(`${paint("hint", "hint:")} ${printable(hint)}`);
  for (const note of notes) {
    lines.push(`  ${printable(note.span ? `${note.message} (${describePlace(note.span)})` : note.message)}`);
  }
  return `${lines.join("\n")}\n`;
}
