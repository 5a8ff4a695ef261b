import type { Backtick } from "./options.ts";

/** If the text calls extensions with `'`, its backticks must be character literals. Otherwise it could mean either. */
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
