// test-system/interactive.test.ts has what needs a terminal.

import { describe, expect, test } from "vitest";
import { LANGUAGES } from "../../../src/languages/languages.ts";
import { MemoryHost } from "../../../src/machine/memory-host.ts";
import { Session } from "../../../src/tools/repl/session.ts";
import { folderWith, runCommand } from "../../command.ts";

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

describe("from a pipe", () => {
  const repl = (input, args = [], files = {}) =>
    runCommand("fabris", ["repl", ...args], { input, cwd: folderWith(files) });

  test("it shows no prompts, continues entries, and shares its input with the program", () => {
    expect(
      repl("def f\n  take-num\nret\nf dot\n42\n:words\n:clear\n:load a.fabris\n:vars", [], { "a.fabris": "3 var x" }),
    ).toEqual({
      status: 0,
      stdout: "stack: empty\n42 \nstack: 42\nf\nstack: empty\nstack: empty\nx = 3\n",
      stderr: "",
    });
  });

  test("it goes on after mistakes, and then exits with 1", () => {
    const { status, stdout, stderr } = repl("help\n:wrods\n:help dupp\n1 dot\ndef f\n", ["--quiet"]);
    expect([status, stdout]).toEqual([1, "1 \n"]);
    expect(stderr).toMatch(/mean `:help`.*mean `:words`.*mean `dup`.*`f` has no `ret`/s);
  });

  test("a program's exit ends it with that status", () => {
    expect(repl("3 11'\n4", ["--lang", "stable"])).toEqual({ status: 3, stdout: "", stderr: "" });
  });
});
