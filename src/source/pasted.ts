// Characters that come with text pasted from a web page or a document, and look like others.
import { Fault } from "./diagnostic.ts";
import { lineAround, textOf } from "./source.ts";

const LOOK_ALIKES: readonly (readonly [characters: string, what: string])[] = [
  ["“”„", 'a curly quote, as word processors and web pages write; use a straight "'],
  ["‘’", "a curly apostrophe, as word processors and web pages write; use a straight '"],
  ["\u00a0\u2007\u202f", "a non-breaking space, as web pages write; use an ordinary space"],
  ["\u2000-\u200a\u205f\u3000", "a typographic space; use an ordinary space"],
  ["\u200b\u2060\ufeff", "an invisible zero-width space; delete it"],
  ["–—−", "a typographic dash, as word processors and web pages write; use a plain -"],
];

const ANY = new RegExp(`[${LOOK_ALIKES.map(([characters]) => characters).join("")}]`);

/** Those that no reader can see. Each joins two words, so the fault can lie far from it. */
const UNSEEN = /[\u00a0\u2000-\u200b\u202f\u205f\u2060\u3000\ufeff]/;

function describe(text: string): string | undefined {
  return LOOK_ALIKES.find(([characters]) => new RegExp(`[${characters}]`).test(text))?.[1];
}

/** Names the look-alike character in a word. */
export function pastedCharacterHint(text: string): string | undefined {
  const what = describe(text);
  return what && `this has ${what}`;
}

/** Adds the likeliest look-alike to a fault that was found while compiling: one on its line, or else any unseen one. */
export function withPastedCharacter(fault: Fault): Fault {
  const { message, span, hint, fix, reason, notes = [] } = fault.diagnostic;
  if (hint && hint === pastedCharacterHint(textOf(span))) return fault;
  const { source } = span;
  const line = lineAround(source, span.start);
  const onLine = textOf(line).search(ANY);
  const start = onLine >= 0 ? line.start + onLine : source.text.search(UNSEEN);
  const what = start >= 0 && describe(source.text[start]);
  if (!what) return fault;
  const note = { message: `the cause may be ${what}`, span: { source, start, end: start + 1 } };
  return new Fault(message, span, { hint, fix, reason, notes: [...notes, note] });
}
