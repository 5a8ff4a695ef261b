import { describe, expect, test } from "vitest";
import { LANGUAGES } from "../../../src/languages/languages.ts";
import { MemoryHost } from "../../../src/machine/memory-host.ts";
import { Session } from "../../../src/tools/repl/session.ts";

function open(language) {
  const host = new MemoryHost(new Uint8Array(0));
  const session = new Session({ language: LANGUAGES[language], host });
  const enter = (text, shouldPause) => {
    const result = session.enter({ name: "entry", text });
    return (result.kind === "running" ? session.resume(shouldPause) : result).kind;
  };
  const stack = () => session.stack(99).items.map(Number);
  return { session, enter, stack, printed: () => new TextDecoder().decode(host.stdout.view()) };
}

describe.each([
  {
    language: "fabris",
    setup: ['"once" print def twice 2 mul ret 5 var v', "4 alloc var p 7 p store"],
    use: "v twice p fetch",
    faulty: "drop2 1 0 div",
    endless: "drop2 do loop",
    unfinished: ["def f", "1 then", "[ 1", '"a', "( a"],
  },
  {
    language: "sabr",
    setup: ['"once" puts $twice func 2 * end 5 $v set', "8 allot $p set 7 p store"],
    use: "v twice p fetch",
    faulty: "drop drop 1 0 /",
    endless: "drop drop loop end",
    unfinished: ["$f func", "1 if", "[ 1", '"a', "$m {"],
  },
  {
    language: "stable",
    setup: ['"once"{T2*}5v:', "100p:7!"],
    use: "v;Tp?",
    faulty: "\\\\1 0/",
    endless: "\\\\1[1]",
    unfinished: ["{F", "1[", "1(", '"a'],
  },
])("a session of $language", ({ language, setup, use, faulty, endless, unfinished }) => {
  test("keeps words, variables, memory and the stack past faults and interruptions, and runs nothing twice", () => {
    const { session, enter, stack, printed } = open(language);
    for (const text of [...setup, use]) expect(enter(text)).toBe("done");
    expect([enter(faulty), stack()]).toEqual(["fault", [10, 7]]);
    expect([enter(endless, () => true), session.interrupt().kind, stack()]).toEqual([
      "running",
      "interrupted",
      [10, 7],
    ]);
    for (const text of unfinished) expect(enter(text), text).toBe("unfinished");
    expect([enter(use), stack(), printed()]).toEqual(["done", [10, 7, 10, 7], "once"]);
  });
});

test("an entry may use areas of memory that none before it did", () => {
  const { enter, stack } = open("fabris");
  for (const text of ["5 var v 1", "65 untake", "2 3 depth dec push 2 pop", "take v"]) expect(enter(text)).toBe("done");
  expect(stack()).toEqual([1, 2, 3, 65, 5]);
});

test("an entry that does not compile defines nothing", () => {
  const { enter, stack } = open("fabris");
  expect(["def f 1 ret", "def f 2 ret nope", "f"].map((text) => enter(text))).toEqual(["done", "fault", "done"]);
  expect(stack()).toEqual([1]);
});

test.each([
  ["fabris", '"hé\\n" 1', '("hé\\n") 1'],
  ["fabris", `"${"é".repeat(150)}"`, `("${"é".repeat(40)}"…)`],
  ["fabris", "8 alloc 8 300 2 -1 5", ""],
  ["sabr", '"hé\\n" 1', '("hé\\n") 1'],
  ["sabr", "[ 1 , 2 , 0 ] 8 allot -1", ""],
])("only what looks like a string of %s is shown as one: %#", (language, text, expected) => {
  const { session, enter } = open(language);
  enter(text);
  const { items } = session.stack(99);
  const line = items.map((cell, at) => session.spell(cell, items[at - 1])).join(" ");
  expect(line.replace(/^[^(]*/, "")).toBe(expected);
});
