import { readCore } from "./reader.ts";
import type { Definition } from "./syntax.ts";
import { fixedInputs, type Word } from "./words/word.ts";
import { WORDS } from "./words/words.ts";

function standIn(word: Word, definition: Definition): Word {
  if (definition.kind === "macro") return { ...word, macro: definition };
  if (definition.kind !== "defined") return word;
  // Checking the inputs first gives an underflow the native word's message.
  const compile: Word["compile"] = (target) => {
    target.code.need(fixedInputs(word));
    target.call(definition.body);
  };
  return { ...word, runsBlock: false, compile };
}

let coreWords: ReadonlyMap<string, Word> | undefined;

/** The table of built-in words, in which those that the module `core` defines compile to its definitions. */
export function wordsFromCore(): ReadonlyMap<string, Word> {
  if (!coreWords) {
    const definitions = new Map(readCore(WORDS).map((definition) => [definition.name, definition]));
    const fromCore = (word: Word, definition = definitions.get(word.name)): Word =>
      definition ? standIn(word, definition) : word;
    coreWords = new Map([...WORDS].map(([name, word]) => [name, fromCore(word)]));
  }
  return coreWords;
}
