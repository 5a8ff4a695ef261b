import { spawnSync } from "node:child_process";
import { closeSync, existsSync, openSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { ENGINE_NAMES } from "../../src/engines/engines.ts";
import { folderWith, startCommand } from "../command.ts";

const KILLED = { status: null, signal: "SIGINT" };

/** A program shows by its output that it has come this close to its loop or its wait. */
const SETTLING_MS = 400;

/** Runs with the output in the file `out`, and sends the signal once the program has written to standard error. */
async function interrupt(args, { cwd = folderWith(), signals = 1, input } = {}) {
  const out = openSync(join(cwd, "out"), "w");
  onTestFinished(() => closeSync(out));
  const { child, next, ended } = startCommand(args, { cwd, stdio: ["pipe", out, "pipe"] });
  if (input) child.stdin.write(input);
  await next(child.stderr);
  child.stderr.resume();
  await setTimeout(SETTLING_MS);
  for (let sent = 0; sent < signals; sent++) child.kill("SIGINT");
  expect(await ended).toEqual(KILLED);
  return readFileSync(join(cwd, "out"), "utf8");
}

describe.skipIf(process.platform === "win32")("Ctrl-C", { timeout: 30_000 }, () => {
  const READY = '"ready" 2 write';

  test.each(ENGINE_NAMES)("keeps what was printed before a tight loop on %s", async (engine) => {
    const source = `def spin spin ret ${READY} 3 times "a" print loop spin`;
    expect(await interrupt(["--engine", engine, "-e", source], { signals: 2 })).toBe("aaa");
  });

  test("ends a cycle of tail calls that has been optimised", async () => {
    const busy = (name, next) => `def ${name} ${"3 mul 1 xor ".repeat(150)} ${next} ret`;
    expect(await interrupt(["-e", `${busy("a", "b")} ${busy("b", "a")} ${READY} 1 dot a`])).toBe("1 ");
  });

  test("keeps what a hot loop has printed", async () => {
    const source = `${READY} 0 do inc 100000 equal then "late" print end loop`;
    expect(await interrupt(["-e", source])).toBe("late");
  });

  test("keeps what the REPL's program has printed", async () => {
    expect(await interrupt(["repl"], { input: `${READY} "a" print do loop\n` })).toBe("a");
  });

  test("keeps what Sabr has written to its files", async () => {
    const source = 'io #import "w" "log" open $f set "ready" stderr File.puts "kept" f File.puts 7 puti loop end';
    const cwd = folderWith({ "a.sabrc": source });
    expect(await interrupt(["a.sabrc"], { cwd })).toBe("7 ");
    expect(readFileSync(join(cwd, "log"), "utf8")).toBe("kept");
  });

  test("lets the profiler show its table", async () => {
    const { child, next, ended } = startCommand(["--profile", "-e", `${READY} do loop`]);
    await next(child.stderr);
    child.kill("SIGINT");
    expect(await next(child.stderr)).toContain("(top level)");
    expect(await ended).toEqual(KILLED);
  });

  test("leaves no temporary file", async () => {
    const cwd = folderWith();
    expect(await interrupt(["-e", `use io ${READY} do "text" "file" write-file drop loop`], { cwd })).toBe("");
    expect(readdirSync(cwd).sort()).toEqual(["file", "out"]);
  });

  test("ends a wait for input that follows a prompt", async () => {
    const { child, next, ended } = startCommand(["-e", '"? " print take']);
    await next();
    child.kill("SIGINT");
    expect(await ended).toEqual(KILLED);
  });

  test.each([
    ["input, with no prompt", '"w" "started" open getc'],
    ["a reader that takes nothing", '"w" "started" open loop "text" puts end'],
    ["a pipe's reader", '"w" "started" open "w" "pipe" open'],
    ["a pipe's writer", '"w" "started" open "r" "pipe" open'],
  ])("ends a wait for %s", async (_, source) => {
    const cwd = folderWith({ "a.sabrc": `io #import ${source}` });
    spawnSync("mkfifo", ["pipe"], { cwd });
    const { child, ended } = startCommand(["a.sabrc"], { cwd });
    await vi.waitUntil(() => existsSync(join(cwd, "started")), 60_000);
    await setTimeout(SETTLING_MS);
    child.kill("SIGINT");
    expect(await ended).toEqual(KILLED);
  });
});
