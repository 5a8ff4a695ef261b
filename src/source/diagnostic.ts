import type { Fix } from "./fix.ts";
import { locate, type Span } from "./source.ts";

export interface Note {
  readonly message: string;
  readonly span?: Span;
}

/**
 * Why a compiler refuses a text, where tools must tell: a name has no definition, a module is not found, some other text
 * could not be read, openers and closers do not match, or the text expands past a limit, which another try would take as long to reach.
 */
export type Reason = "undefined" | "missing-module" | "unread-text" | "unbalanced" | "runaway";

/** A finding about a program. It is plain data: each of its readers renders it in its own way. */
export interface Diagnostic {
  readonly severity: "error" | "warning";
  readonly message: string;
  readonly span: Span;
  readonly hint?: string;
  readonly notes?: readonly Note[];
  readonly fix?: Fix;
  readonly reason?: Reason;
}

export interface FaultExtras extends Pick<Diagnostic, "hint" | "notes" | "fix" | "reason"> {
  /** Whether the text has only ended too soon, so that more of it could put things right. */
  readonly isUnfinished?: boolean;
}

/** A fault in a program, found while compiling or running it. */
export class Fault extends Error {
  override readonly name = "Fault";
  readonly diagnostic: Diagnostic;
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly isUnfinished: boolean;

  constructor(message: string, span: Span, { isUnfinished = false, ...extras }: FaultExtras = {}) {
    super(message);
    const { line, column } = locate(span);
    this.diagnostic = { severity: "error", message, span, ...extras };
    this.file = span.source.name;
    this.line = line;
    this.column = column;
    this.isUnfinished = isUnfinished;
  }
}

const LONGEST_QUOTE = 40;

/** Users' text for a message: in backticks, and cut short if it is long. */
export function quote(text: string): string {
  const characters = [...text.slice(0, 2 * LONGEST_QUOTE + 2)];
  return `\`${characters.length > LONGEST_QUOTE ? `${characters.slice(0, LONGEST_QUOTE).join("")}…` : text}\``;
}

/** For an error that stands in for another. Anything can be thrown, so even an undefined cause is one. */
export function causeOf(error: Error): ErrorOptions {
  return "cause" in error ? { cause: error.cause } : {};
}
