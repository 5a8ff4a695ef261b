import { textOf } from "../../../../src/source/source.ts";
import { lex, WORDS } from "../compiler.ts";

const ENTITIES = new Map(Array.from(WORDS, ([name, word]) => [name, { ...word, name, kind: "word", isBuiltin: true }]));

export const indexer = {
  lex,
  index(source) {
    const words = lex(source).filter((span) => ENTITIES.has(textOf(span)));
    const mentions = words.map((span) => ({ span, entity: ENTITIES.get(textOf(span)), isDefinition: false }));
    return { mentions, visibleAt: () => ENTITIES };
  },
  canGrow: () => true,
  flawInName: () => undefined,
};
