// `for i` only names the counter, though it reads as if it pushed it too.
import { quote } from "../../../../source/diagnostic.ts";
import { type Advice, fixOf, insertAfter } from "../../../../source/fix.ts";
import type { Span } from "../../../../source/source.ts";
import { LOOP_CLOSERS, LOOP_OPENERS } from "../../hints/forth.ts";
import { closerFrom, openerFrom, placeOf } from "../../hints/written.ts";

/** For a word that lacks one item, in a `for` that never reads its counter. */
export function adviseOnCounter(span: Span): Advice | undefined {
  const [tokens, at] = placeOf(span);
  const opener = openerFrom(tokens, at - 1, LOOP_OPENERS, LOOP_CLOSERS);
  if (tokens[opener]?.text !== "for") return undefined;
  const [name, ...body] = tokens.slice(opener + 1, closerFrom(tokens, at, LOOP_OPENERS, LOOP_CLOSERS));
  if (!name || body.some(({ text }) => text === name.text)) return undefined;
  const counter = quote(name.text);
  return {
    hint: `${quote(`for ${name.text}`)} only names the counter; write ${counter} where its value is needed`,
    fix: body[0] === tokens[at] ? fixOf(`Add ${counter}`, insertAfter(name.span, ` ${name.text}`)) : undefined,
  };
}
