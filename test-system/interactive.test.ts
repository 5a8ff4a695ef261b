// The REPL and the debugger on a real terminal. Needs python3.
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { binOf, folderWith } from "../test/command.ts";
import { runOnTerminal } from "./terminal.ts";

const [CONTROL_C, CONTROL_D, UP, TAB] = ["\x03", "\x04", "\x1b[A", "\t"];

/** Each exchange is the keys to type, and the text that must then appear. Ctrl-D follows the last. */
function converse(args, prompt, exchanges, cwd = folderWith()) {
  const settings = ["TERM=xterm", "NO_COLOR=1", `FABRIS_HISTORY=${join(cwd, "history")}`];
  const steps = exchanges.flatMap(([type, ...texts]) => [{ type }, ...texts.map((text) => ({ next: text }))]);
  const command = ["env", ...settings, process.execPath, binOf("fabris"), ...args];
  const outcome = runOnTerminal(command, [{ next: prompt }, ...steps, { type: CONTROL_D }], cwd);
  expect(outcome).toMatchObject({ status: 0, restored: true });
}

describe("the REPL", () => {
  test("starts bare, continues a definition, completes words, and keeps its history", () => {
    const cwd = folderWith();
    const exchanges = [
      ["def quadruple\r", "... "],
      ["4 mul ret\r", "stack: empty", "fabris> "],
      [`2 quad${TAB}`, "quadruple"],
      ["\r", "stack: 8\r", "fabris> "],
      [`${UP}\r`, "stack: 8 8\r", "fabris> "],
      [`:he${TAB}`, ":help"],
      [" swap\r", "( a b -- b a )", "fabris> "],
      ["6 7 mul\r", "stack: 8 8 42\r", "fabris> "],
    ];
    converse([], "fabris> ", exchanges, cwd);
    converse(["repl"], "fabris> ", [[`${UP}\r`, "stack: 42\r", "fabris> "]], cwd);
  });

  test("recalls an entry of several lines whole, in this session and the next", () => {
    const cwd = folderWith();
    const exchanges = [
      ["3 times -- a comment\r", "... "],
      ["7\r", "... "],
      ["loop\r", "stack: 7 7 7\r", "fabris> "],
      [`${UP} 1\r`, "stack: 7 7 7 7 7 7 1\r", "fabris> "],
    ];
    converse(["repl"], "fabris> ", exchanges, cwd);
    converse(["repl"], "fabris> ", [[`${UP}\r`, "stack: 7 7 7 1\r", "fabris> "]], cwd);
  });

  test.each([
    ["fabris", "def f 9 ret 5", "drop 6 7 mul dot 10 emit do loop", "f"],
    ["sabr", "$f func 9 end 5", "drop 6 7 * puti cr loop end", "f"],
    ["stable", "{F9}5", "\\6 7*.10,1[1]", "F"],
  ])("of %s returns from an endless loop at Ctrl-C, with all intact", (language, setup, endless, call) => {
    const prompt = `${language}> `;
    converse(["repl", "--lang", language], prompt, [
      [`${setup}\r`, "stack: 5\r", prompt],
      [`${endless}\r`, "42"],
      [CONTROL_C, "stack: 5\r", prompt],
      [`${call}\r`, "stack: 5 9\r", prompt],
    ]);
  });

  test("gives up an unfinished entry or a wait for input at Ctrl-C, and gives typed input to the program", () => {
    converse(["repl"], "fabris> ", [
      ["def f\r", "... "],
      [CONTROL_C, "fabris> "],
      ["1 '?' 1 add emit take-num\r", "@"],
      [CONTROL_C, "stack: empty", "fabris> "],
      ["'?' 1 add emit take-num\r", "@"],
      ["42\r", "stack: 42\r", "fabris> "],
    ]);
  });
});

test("the debugger repeats a move, completes a word, and stops an endless loop at Ctrl-C", () => {
  const cwd = folderWith({ "a.fabris": "def forever 6 7 mul dot 10 emit do loop ret\n1 2 forever" });
  const exchanges = [
    ["s\r", "stack: 1\r", "(debug) "],
    ["\r", "stack: 1 2\r", "(debug) "],
    [`b for${TAB}`, "forever"],
    ["\rc\r", "Breakpoint at a.fabris:1:13", "(debug) "],
    ["c\r", "42"],
    [CONTROL_C, "in `forever`", "stack: 1 2 42\r", "(debug) "],
  ];
  converse(["debug", "a.fabris"], "(debug) ", exchanges, cwd);
});
