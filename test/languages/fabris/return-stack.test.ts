// The compiler keeps a return stack in locals or in memory, and leaves out the cells of loops that cannot see theirs.
// `0 push` does nothing, but a loop with it has its cell, and a routine with a computed one keeps all in memory.
import fc from "fast-check";
import { expect, test } from "vitest";
import { runSource } from "../../run-source.ts";

const WORDS = ["1", "5", "dup", "3 tor", "0 tor", "r", "r dup tor", "r dec tor", "yank r swap tor tor", "mark 8 count"];
const MORE_WORDS = ["mark 9 9 cut", "1 2 2 push", "2 pop", "1 2 2 revpush 2 pop", "2 revpop", "yield", "yield", "h"];
const word = fc.constantFrom(...WORDS, ...MORE_WORDS, "coin then ret end", "BREAK", "BREAK");

const { code } = fc.letrec((tie) => ({
  code: fc.array(tie("part"), { maxLength: 4 }).map((parts) => parts.join(" ")),
  inLoop: tie("code").map((body) => `EXPOSE ${body.replaceAll("BREAK", "coin then break end")}`),
  part: fc.oneof(
    { maxDepth: 3 },
    { weight: 3, arbitrary: word },
    tie("code").map((body) => `7 tor ${body} r`),
    tie("code").map((body) => `coin then ${body} end`),
    tie("inLoop").map((body) => `2 times ${body} loop`),
    tie("inLoop").map((body) => `do ${body} coin then break end loop`),
  ),
}));

function outcome(body, expose, start) {
  const text = `def coin take 1 and ret
    def h then 4 tor end ret
    def g ${start} ${body.replaceAll("EXPOSE", expose).replaceAll("BREAK", "")} 0 ret
    6 tor 1 1 1 g do zero then break end swap dot swap call loop r sprint`;
  const { stdout, fault } = runSource("fabris", text, { engine: "switch", stdin: "0010110001101001000111" });
  return { stdout, fault: fault?.message, line: fault?.line };
}

test("all ways to keep the return stack behave alike", () => {
  const ends = new Set();
  const property = fc.property(code, (body) => {
    const expected = outcome(body, "0 push", "0 neg push");
    ends.add(expected.fault);
    expect(outcome(body, "", "")).toEqual(expected);
    expect(outcome(body, "0 push", "")).toEqual(expected);
    expect(outcome(body, "", "0 neg push")).toEqual(expected);
  });
  fc.assert(property, { seed: 3, numRuns: 150 });
  expect(ends.size).toBeGreaterThanOrEqual(3);
});
