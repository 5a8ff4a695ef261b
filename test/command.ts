import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { closeSync, mkdirSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export function binOf(name) {
  return fileURLToPath(new URL(`../dist/bin/${name}.cjs`, import.meta.url));
}

/** A folder with these files, which lasts until the test ends. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "fabris-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

/** Runs `fabris`, and gives both of its outputs as one text, in the order in which they were written. */
export function runMerged(args, { cwd = folderWith(), input = "" } = {}) {
  const path = join(folderWith(), "screen");
  const screen = openSync(path, "w");
  const options = { cwd, input, stdio: ["pipe", screen, screen], timeout: 60_000 };
  const { status } = spawnSync(process.execPath, [binOf("fabris"), ...args], options);
  closeSync(screen);
  return { status, screen: readFileSync(path, "utf8") };
}

/** Runs one of the built commands. */
export function runCommand(name, args, { cwd, input = "", env } = {}) {
  const options = { cwd, input, env: { ...process.env, ...env }, encoding: "utf8", maxBuffer: 1 << 28 };
  const { status, stdout, stderr } = spawnSync(process.execPath, [binOf(name), ...args], options);
  return { status, stdout, stderr };
}

/** Runs a line in bash, with `pipefail` on and the built commands as functions. */
export function runInShell(line, cwd = folderWith()) {
  const commands = ["fabris", "sabr", "stable"].map((name) => `${name}() { "$NODE" "$BIN/${name}.cjs" "$@"; }`);
  const script = ["set -o pipefail", ...commands, line].join("\n");
  const env = { ...process.env, NODE: process.execPath, BIN: dirname(binOf("fabris")) };
  const { status, stdout, stderr } = spawnSync("bash", ["-c", script], { cwd, env, encoding: "utf8", timeout: 60_000 });
  return { status, stdout, stderr };
}

/** Starts `fabris`. `next` waits for a piece of its output, which nothing reads until then. */
export function startCommand(args, options = {}) {
  const child = spawn(process.execPath, [binOf("fabris"), ...args], options);
  onTestFinished(() => void child.kill("SIGKILL"));
  const next = async (stream = child.stdout) => String((await once(stream, "data"))[0]);
  return { child, next, ended: once(child, "exit").then(([status, signal]) => ({ status, signal })) };
}
