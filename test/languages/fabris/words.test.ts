import { expect, test } from "vitest";
import { OPS } from "../../../src/bytecode/table.ts";
import { LIBRARY_MODULES } from "../../../src/languages/fabris/modules/modules.ts";
import { FORMS, SYNTAX_WORDS } from "../../../src/languages/fabris/words/syntax-words.ts";
import { fixedInputs } from "../../../src/languages/fabris/words/word.ts";
import { WORDS } from "../../../src/languages/fabris/words/words.ts";

const INTRODUCTION = `<!-- Made by \`npm run docs\` from src/languages/fabris/words/. Change it there. -->

# Fabris words

Every built-in word. The [language reference](fabris.md) explains the forms that they take part in.

An effect shows the stack before and after \`--\`, with the top on the right. \`…\` is any number of items, and what
follows \`R:\` is the effect on the return stack. A string is two items, such as \`a n\`: its address and its length in
bytes. The tier tells whether a word belongs to the [minimal core](core.md). An _addition_ is ours, and no part of
the published language; so is the [library](fabris-library.md).
`;

const LIBRARY_INTRODUCTION = `<!-- Made by \`npm run docs\` from the comments in src/languages/fabris/modules/. Change it there. -->

# The Fabris library

Each section is a module: \`use array\` makes the words of \`array\` known. The library is our addition to the published
language, but for the three \`each-\` words. The [language reference](fabris.md#the-library) has the rules that all
modules share, and [Fabris words](fabris-words.md) explains how to read an effect.
`;

function libraryReference() {
  const sections = [...LIBRARY_MODULES].map(([title, { contents }]) => {
    const rows = [...contents().words.values()].map(
      ({ name, effect, about }) => `| \`${name}\` | \`${effect}\` | ${about} |\n`,
    );
    return `## \`use ${title}\`\n\n| Word | Effect | Meaning |\n| --- | --- | --- |\n${rows.join("")}`;
  });
  return [LIBRARY_INTRODUCTION, ...sections].join("\n");
}

function wordReference() {
  const entries = [...SYNTAX_WORDS.values(), ...FORMS.values(), ...WORDS.values()];
  const sections = [...new Set(entries.map(({ category }) => category))].map((title) => {
    const rows = entries
      .filter(({ category }) => category === title)
      .map(({ name, effect, about, tier }) => `| \`${name}\` | \`${effect}\` | ${about} | ${tier} |\n`);
    return `## ${title}\n\n| Word | Effect | Meaning | Tier |\n| --- | --- | --- | --- |\n${rows.join("")}`;
  });
  return [INTRODUCTION, ...sections].join("\n");
}

test("docs/fabris-words.md is made from the table; `npm run docs` renews it", async () => {
  await expect(wordReference()).toMatchFileSnapshot("../../../docs/fabris-words.md");
});

test("docs/fabris-library.md is made from the modules; `npm run docs` renews it", async () => {
  await expect(libraryReference()).toMatchFileSnapshot("../../../docs/fabris-library.md");
});

test("the effect that users read is that of the word's instruction", () => {
  const words = [...WORDS.values()].filter(({ compile }) => typeof compile === "string");
  expect(words.length).toBeGreaterThan(70);
  for (const word of words) {
    const outputs = word.effect.split("--")[1].match(/\w+/g)?.length ?? 0;
    expect(OPS[word.compile], word.name).toMatchObject({ inputs: fixedInputs(word), outputs });
  }
});
