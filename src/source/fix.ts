import type { Source, Span } from "./source.ts";

/** Puts the text in the place of the span. An empty span inserts, and an empty text deletes. */
export interface Edit {
  readonly span: Span;
  readonly text: string;
}

/** A change that is sure to mend a mistake. Its edits lie in the diagnostic's source, in order, and do not overlap. */
export interface Fix {
  /** An imperative for a menu, such as "Write `into`". */
  readonly title: string;
  readonly edits: readonly Edit[];
}

/** A likely cause of a mistake, with its fix if that is sure. */
export interface Advice {
  readonly hint?: string;
  readonly fix?: Fix;
}

export function insertBefore(span: Span, text: string): Edit {
  return { span: { source: span.source, start: span.start, end: span.start }, text };
}

export function insertAfter(span: Span, text: string): Edit {
  return { span: { source: span.source, start: span.end, end: span.end }, text };
}

export function fixOf(title: string, ...edits: Edit[]): Fix {
  return { title, edits: edits.sort((a, b) => a.span.start - b.span.start || a.span.end - b.span.end) };
}

export function replacement(span: Span, text: string): Fix {
  return fixOf(`Write \`${text}\``, { span, text });
}

export function applyEdits(text: string, edits: readonly Edit[]): string {
  const pieces = edits.map((edit, at) => text.slice(edits[at - 1]?.span.end ?? 0, edit.span.start) + edit.text);
  return pieces.join("") + text.slice(edits.at(-1)?.span.end ?? 0);
}

/** Where an offset lies after the edits. */
export function shifted(offset: number, edits: readonly Edit[]): number {
  const before = edits.filter(({ span }) => span.end <= offset);
  return before.reduce((sum, { span, text }) => sum + text.length - (span.end - span.start), offset);
}

/** Adds a first line, which still leaves a `#!` line at the top. */
export function atStartOf(source: Source, line: string): Edit {
  const start = source.text.startsWith("#!") ? source.text.indexOf("\n") + 1 : 0;
  return { span: { source, start, end: start }, text: `${line}\n` };
}
