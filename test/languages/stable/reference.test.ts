import { expect, test } from "vitest";
import { EXTENSIONS, INSTRUCTIONS } from "../../../src/languages/stable/glossary.ts";

const code = (text) => (text.includes("`") ? `\`\` ${text} \`\`` : `\`${text.replaceAll("|", "\\|")}\``);

function table(heading, entries) {
  const rows = entries.map(([name, { effect, description }]) => `| ${name} | ${code(effect)} | ${description} |\n`);
  return `| ${heading} | Effect | Meaning |\n| --- | --- | --- |\n${rows.join("")}`;
}

function stableReference() {
  const instructions = Object.entries(INSTRUCTIONS).map(([key, entry]) => [code(entry.form ?? key), entry]);
  return `<!-- Made by \`npm run docs\` from src/languages/stable/glossary.ts. Change it there. -->

# STABLE instructions

Every instruction and extension. The [language reference](stable.md) has the details. An effect shows the stack before
and after \`--\`, with the top on the right.

## Instructions

${table("Instruction", instructions)}
## Extensions

The effects leave out the extension's own number, which goes on top: \`3 9'\` brings in data block 3.

${table("Number", [...EXTENSIONS.entries()])}`;
}

test("docs/stable-instructions.md lists the glossary", async () => {
  await expect(stableReference()).toMatchFileSnapshot("../../../docs/stable-instructions.md");
});
