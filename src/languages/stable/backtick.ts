import { type Span, textOf } from "../../source/source.ts";
import type { Backtick } from "./options.ts";

/** A text that calls extensions with `'` has no other use for backtick than literals. Any other text leaves it open. */
export function backtickOf(text: string): Backtick | undefined {
  let hasApostrophe = false;
  for (let at = 0; at < text.length; at++) {
    if (text[at] === "`") at++;
    else if (text[at] === "'") hasApostrophe = true;
    else if (text[at] === '"') at = text.indexOf('"', at + 1);
    if (at < 0) return undefined;
  }
  return hasApostrophe ? "char" : undefined;
}

/** The hint for a run-time fault at an extension call that looks like a character literal. */
export function backtickHint(span: Span): string | undefined {
  if (textOf(span) !== "`" || !/[a-z]/i.test(span.source.text.charAt(span.end))) return undefined;
  return "here backtick calls an extension; for a character literal, run with --backtick=char or add a `2'`";
}
