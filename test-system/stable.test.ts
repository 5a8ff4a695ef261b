// Needs python3, for its pseudo-terminals, and a POSIX shell.
import { spawnSync } from "node:child_process";
import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { binOf, folderWith } from "../test/command.ts";
import { dataFile } from "../test/languages/stable/run.ts";
import { runOnTerminal } from "./terminal.ts";

const STABLE = [process.execPath, binOf("stable")];
const CONTROL_C = "\x03";

function onTerminal(source, steps, { cwd = folderWith({ main: source }), variables = [] } = {}) {
  const command = ["env", "-u", "VISUAL", "-u", "EDITOR", "NO_COLOR=1", ...variables, ...STABLE, "main"];
  return runOnTerminal(command, steps, cwd);
}

const afterPrompt = (step) => [{ await: "ready" }, step];

describe("keys", () => {
  test("come at once and without echo", () => {
    const steps = [...afterPrompt({ type: "x" }), { await: "120" }, { type: "\r" }];
    expect(onTerminal('"ready"^.32,^.', steps)).toEqual({ screen: "ready120 10", status: 0, restored: true });
  });

  test("typed ahead are not echoed either, and outlast a load", () => {
    const cwd = folderWith({ main: '"ready"10,^\\1', 1: "^.^." });
    expect(onTerminal("", afterPrompt({ type: "abc" }), { cwd }).screen).toBe("ready\n9899");
  });

  test("still do after Ctrl-Z and fg", () => {
    const cwd = folderWith({ main: '"ready"^"got".' });
    const steps = [
      { type: `${STABLE.join(" ")} main\r` },
      ...afterPrompt({ type: "\x1a" }),
      { await: "Stopped" },
      { type: "sleep 0.1; fg; exit\r" },
      { next: "exit\r\n" },
      { next: "main\r\n" },
      { type: "x" },
    ];
    expect(runOnTerminal(["bash", "--norc", "--noediting", "-i"], steps, cwd).screen).toContain("got120");
  });

  test("come without stty too", () => {
    const outcome = onTerminal(
      '"ready"^"got".^',
      [...afterPrompt({ type: "x" }), { await: "got120" }, { type: CONTROL_C }],
      {
        variables: ["PATH=/nowhere"],
      },
    );
    expect(outcome).toMatchObject({ status: "SIGINT", restored: true });
  });
});

test.each([
  ["a fault", '"ready"^0/', { type: "x" }, 1],
  ["an exit", '"ready"^11\'', { type: "A" }, 65],
  ["Ctrl-C in a wait", '"ready"^', { type: CONTROL_C }, "SIGINT"],
  ["Ctrl-C in a tight loop", '"ready"10,1[a;1+]^', { type: CONTROL_C }, "SIGINT"],
  ["a request to end", '"ready"^', { signal: "SIGTERM" }, "SIGTERM"],
])("the terminal is restored after %s", (_, source, step, status) => {
  expect(onTerminal(source, afterPrompt(step))).toMatchObject({ status, restored: true });
});

describe("the editor", () => {
  function folderWithEditor(main) {
    const editor = '#!/bin/sh\necho "editing $1 $2"\nread line\necho "$line" > "$2"\n';
    const cwd = folderWith({ main, editor });
    chmodSync(join(cwd, "editor"), 0o755);
    return cwd;
  }

  test("gets the terminal as it was, and its words pass through no shell", () => {
    const cwd = folderWithEditor("\"first \"5 7'5 8'^");
    const steps = [{ await: "editing" }, { type: '"key"^.\r' }, { await: "^.\r\nkey" }, { type: "x" }];
    expect(onTerminal("", steps, { cwd, variables: ["VISUAL=./editor  $HOME;", "EDITOR=unused"] })).toEqual({
      screen: 'first editing $HOME; 5\n"key"^.\nkey120',
      status: 0,
      restored: true,
    });
  });

  test("that is missing is a fault", () => {
    expect(onTerminal("5 7'^", [], { variables: ["EDITOR=no-such-editor"] })).toMatchObject({
      screen: expect.stringMatching(/^main:1:4: error: cannot start the editor no-such-editor: no such command\n/),
      status: 1,
      restored: true,
    });
  });
});

test("a data file that cannot grow is a fault, and loses nothing", () => {
  const before = dataFile(1, { 0: 1, 999: 2 });
  const cwd = folderWith({ main: "1 9'1000p:7!", "stable.db": before });
  // The limit counts blocks of 512 bytes, and falls inside the second data block.
  const { status, stderr } = spawnSync("sh", ["-c", 'ulimit -f 10 && exec "$@"', "sh", ...STABLE, "main"], { cwd });
  expect(String(stderr)).toMatch(/^main:1:13: error: cannot save data block 1 in stable.db: file too large\n/);
  expect(status).toBe(1);
  const after = readFileSync(join(cwd, "stable.db"));
  expect(after).toEqual(Buffer.concat([before], after.length));
});

test("a run that is killed among its saves harms no other block", () => {
  const before = dataFile(3, { 999: 1, 2000: 2 });
  const cwd = folderWith({ main: '1000p:1[1 9\'?1+!?100=("ready"10,)1]', "stable.db": before });
  expect(onTerminal("", afterPrompt({ signal: "SIGKILL" }), { cwd }).status).toBe("SIGKILL");
  const after = readFileSync(join(cwd, "stable.db"));
  expect(after.readInt32LE(4000)).toBeGreaterThanOrEqual(99);
  expect(after.fill(0, 4000, 4004)).toEqual(before);
});
