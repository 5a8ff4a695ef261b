// Each pass has a file of cases, `NAME.ir`. A case is a line `=== title`, the input, a line `---`, and then the IR that
// must come out, or `unchanged`. Vitest's `--update` writes the results anew.
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { relist } from "../../../../src/engines/optimizer/ir/edges.ts";
import { verifyFunction } from "../../../../src/engines/optimizer/ir/verifier.ts";
import { PASSES } from "../../../../src/engines/optimizer/passes/table.ts";
import { parseIr, printIr } from "../ir/parser.ts";

const UNCHANGED = "unchanged\n";

const names = readdirSync(new URL(".", import.meta.url))
  .filter((file) => file.endsWith(".ir"))
  .map((file) => file.slice(0, -".ir".length));

function resultOf(pass, input) {
  const fn = parseIr(input);
  verifyFunction(fn, pass.isSsa);
  relist(fn);
  const before = printIr(fn);
  pass.run(fn);
  verifyFunction(fn, pass.isSsa);
  return printIr(fn) === before ? UNCHANGED : printIr(fn);
}

test("each pass has a file of cases, and each file has a pass", () => {
  expect(names.toSorted()).toEqual(PASSES.map(({ name }) => name).toSorted());
});

test.each(names)("%s", async (name) => {
  const pass = PASSES.find((each) => each.name === name);
  const file = readFileSync(new URL(`${name}.ir`, import.meta.url), "utf8");
  const cases = file
    .split(/^=== /m)
    .slice(1)
    .map((text) => {
      const [, title, input] = /^(.*)\n([\s\S]*?)^---$/m.exec(text);
      return { title, input, result: resultOf(pass, input) };
    });
  // This comes first, so that `--update` cannot accept a pass that does nothing.
  const outcomes = new Set(cases.map(({ result }) => (result === UNCHANGED ? "leaves a case alone" : "acts")));
  expect([...outcomes].sort()).toEqual(["acts", "leaves a case alone"]);
  const written = cases.map(({ title, input, result }) => `=== ${title}\n${input}---\n${result}`);
  await expect(written.join("\n")).toMatchFileSnapshot(`${name}.ir`);
});
