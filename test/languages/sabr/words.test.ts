import { expect, test } from "vitest";
import { OPS } from "../../../src/bytecode/table.ts";
import { directives } from "../../../src/languages/sabr/reading/directives.ts";
import { coreGroups, coreWords } from "../../../src/languages/sabr/words/core.ts";
import { LIBRARIES } from "../../../src/languages/sabr/words/libraries.ts";
import { countItems } from "../../../src/languages/sabr/words/word.ts";
import { runSource } from "../../run-source.ts";

const INTRODUCTION = `<!-- Made by \`npm run docs\` from the tables in src/languages/sabr/. Change it there. -->

# Sabr words

Every word of [Sabr](sabr.md). An effect shows the stack before and after \`--\`, with the top on the right. For a \`#\` word
it shows the tokens before it. A word with two numbers after its meaning is what \`call_bif\` runs for them.
`;

function section(title, words) {
  const row = ({ name, effect, description, module, index }) =>
    [`\`${name}\``, `\`${effect}\``, module === undefined ? description : `${description} (${module} ${index})`]
      .map((cell) => cell.replaceAll("|", "\\|"))
      .join(" | ");
  return `## ${title}\n\n| Word | Effect | Meaning |\n| --- | --- | --- |\n${words.map((word) => `| ${row(word)} |\n`).join("")}`;
}

test("docs/sabr-words.md is made from the tables; `npm run docs` renews it", async () => {
  const sections = [
    ...Object.entries(coreGroups()).map(([name, words]) => section(name[0].toUpperCase() + name.slice(1), words)),
    ...Object.entries(LIBRARIES).map(([name, library]) =>
      section(`Library \`${name}\`${library().isAddition ? " (our addition)" : ""}`, library().words),
    ),
    section("Preprocessor", [...directives().values()]),
  ];
  await expect([INTRODUCTION, ...sections].join("\n")).toMatchFileSnapshot("../../../docs/sabr-words.md");
});

test("the effect that users read is that of the word's instructions", () => {
  const words = [...coreWords().values(), ...Object.values(LIBRARIES).flatMap((library) => library().words)].filter(
    ({ name, steps }) => steps && name !== "exit",
  );
  expect(words.length).toBeGreaterThan(60);
  for (const word of words) {
    const ops = word.steps.map((step) => OPS[step] ?? OPS.const);
    const { inputs, outputs } = countItems(word);
    expect([ops[0].inputs, ops.reduce((sum, op) => sum + op.outputs - op.inputs, 0)], word.name).toEqual([
      inputs,
      outputs - inputs,
    ]);
  }
});

test("the vector library defines each word that is listed for it", () => {
  const uses = LIBRARIES.vector().words.map(({ name }) => name);
  expect(runSource("sabr", `vector #import $unused func ${uses.join(" ")} end`).exit).toBe(0);
  for (const name of uses) expect(LIBRARIES.vector().text).toContain(`$${name} `);
});
