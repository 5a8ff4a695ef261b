// Effects for code that is half written. The checker infers none for a Sabr or STABLE text that does not parse, which
// would make every hint vanish while one word is being typed.
import type { Source, Span } from "../../source/source.ts";
import type { Checked, WordEffect } from "../check/check.ts";
import { covers, type Entity, type Mention, obtain } from "./model.ts";

/** Each repair costs a parse, and half-written code has only a few syntax errors at a time. */
const MOST_REPAIRS = 6;

/** The words whose definitions hold one of the places, and the words that call those, directly or not. */
function spoiledBy(places: readonly Span[], mentions: readonly Mention[]): Set<Entity> {
  const holds = ({ extent }: Entity, span: Span): boolean =>
    extent?.source === span.source && covers(extent, span.start);
  const uses = new Map<Entity, Span[]>();
  for (const { entity, span, isDefinition } of mentions) {
    const spans = entity.extent && obtain(uses, entity, () => []);
    if (!isDefinition) spans?.push(span);
  }
  const spoiled = new Set<Entity>();
  const sound = new Set(uses.keys());
  // The list grows as it is walked.
  const spans = [...places];
  for (const span of spans) {
    for (const word of sound) {
      if (!holds(word, span)) continue;
      sound.delete(word);
      spoiled.add(word);
      for (const use of uses.get(word) ?? []) spans.push(use);
    }
  }
  return spoiled;
}

/** Blanks out what the parser objects to until the rest parses, and gives the effects that do not depend on that. */
export function salvageEffects(
  source: Source,
  checked: Checked,
  mentions: readonly Mention[],
  check: (text: string) => Checked,
): WordEffect[] {
  const blanks: Span[] = [];
  let { text } = source;
  let { diagnostics, effects } = checked;
  while (effects.length === 0 && blanks.length < MOST_REPAIRS) {
    const fault = diagnostics.find(({ code, span }) => code === "syntax" && span.source.name === source.name);
    if (!fault || fault.span.start === fault.span.end || fault.reason === "runaway") break;
    const { start, end } = fault.span;
    blanks.push({ source, start, end });
    text = text.slice(0, start) + " ".repeat(end - start) + text.slice(end);
    ({ diagnostics, effects } = check(text));
  }
  if (blanks.length === 0) return effects;
  const spoiled = spoiledBy(blanks, mentions);
  const names = new Set([...spoiled].map(({ name }) => name));
  return effects.filter(({ name }) => !names.has(name));
}
