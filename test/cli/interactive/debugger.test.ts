// stepper.test.ts has the stepping core. This is the dialogue, through a pipe.
import { expect, test } from "vitest";
import { folderWith, runMerged } from "../../command.ts";

const FILES = {
  "a.fabris": "7 var v\ndef half of n as\n  9 tor n 2 div\nret\n8 half dot\n1 argv print take emit 3 exit",
  "a.sabrc": "$f func $n set\n  10 n / puti\nend\n5 $x set 0 f 1",
  "a.stable": "{D\n/}\n7a:6 3D.",
  input: "!",
};

/** What is shown after the first stop, without the excerpts of the source. */
function debug(args, ...commands) {
  const { status, screen } = runMerged(["debug", ...args], { cwd: folderWith(FILES), input: commands.join("\n") });
  const lines = screen.split("\n").filter((line) => line && !/^ +\d* \|/.test(line));
  return { status, lines: lines.slice(2) };
}

test("Fabris: breakpoints, moves, both stacks, parameters, variables, callers, arguments and input", () => {
  const commands = ["break 3", "continue", "next 3", "backtrace", "print", "finish", "continue"];
  expect(debug(["--input", "input", "a.fabris", "hello"], ...commands)).toEqual({
    status: 3,
    lines: [
      ...["Breakpoint 1 at a.fabris:3:3", "Breakpoint at a.fabris:3:3 in `half`", "stack: empty", "locals: n = 8"],
      ...["a.fabris:3:11 in `half`", "stack: 8", "return stack: 9", "locals: n = 8"],
      ...["#0 a.fabris:3:11 in `half` (n = 8)", "#1 a.fabris:5:3 at the top level", "n = 8", "v = 7"],
      ...["a.fabris:5:8 at the top level", "stack: 4"],
      ...["4 hello!", "The program has ended with status 3.", "stack: empty"],
    ],
  });
});

test("Sabr: a fault stops with the state from before it", () => {
  const { status, lines } = debug(["a.sabrc"], "c", "p x");
  expect([status, lines[0]]).toEqual([1, "a.sabrc:2:8: error: division by zero"]);
  expect(lines.slice(-4)).toEqual([
    "The state is that from before a.sabrc:2:8 in `f`",
    "stack: 10 0",
    "locals: n = 0",
    "x = 5",
  ]);
});

test("STABLE: a breakpoint on a function outlasts `run`, until it is deleted", () => {
  const stop = ["Breakpoint at a.stable:2:1 in `D`", "stack: 6 3"];
  const start = ["a.stable:1:1 at the top level", "stack: empty"];
  expect(debug(["a.stable"], "b D", "c", "p", "r", "c", "d 1", "r", "c").lines).toEqual([
    ...["Breakpoint 1 at a.stable:1:1", ...stop, "a = 7 (selected)", ...start, ...stop, ...start],
    ...["2", "The program has ended with status 0.", "stack: empty"],
  ]);
});

test("a wrong command is explained, the rest are obeyed, and the status is 2", () => {
  const { status, lines } = debug(["a.fabris"], "contnue", "b hafl", "b 99", "s x", "fr 4", "s");
  expect(status).toBe(2);
  expect(lines.join("\n")).toMatch(/`continue`.*`half`.*line 99.*expected a number.*no call 4.*stack: 7$/s);
});
