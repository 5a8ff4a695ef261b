import { closeSync, fstatSync, openSync, readSync, statSync, writeSync } from "node:fs";
import { ClosedPipe, type Files, type Host, HostError, type OpenFile, type OpenMode } from "../machine/host.ts";
import { NodeTerminal } from "./terminal.ts";

const RETRY_MS = 2;
const CHARACTER_DEVICE = { mask: 0o170000, value: 0o020000 };

/** Turns a system error into one that can be shown. */
export function asHostError(error: unknown): unknown {
  if (!(error instanceof Error) || !("code" in error)) return error;
  return new HostError(/^\w+: ([^,]+)/.exec(error.message)?.[1] ?? error.message, String(error.code));
}

function system<T>(action: () => T): T {
  for (;;) {
    try {
      return action();
    } catch (error) {
      const refusal = asHostError(error);
      if (!(refusal instanceof HostError) || refusal.code !== "EAGAIN") throw refusal;
      // Another process has made the descriptor non-blocking, and a running program cannot yield to the event loop.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    }
  }
}

function writeAll(descriptor: number, bytes: Uint8Array, position?: number): void {
  for (let done = 0; done < bytes.length; ) {
    const at = position === undefined ? null : position + done;
    done += system(() => writeSync(descriptor, bytes, done, bytes.length - done, at));
  }
}

export function writeStream(descriptor: number, content: Uint8Array | string): void {
  try {
    writeAll(descriptor, typeof content === "string" ? Buffer.from(content) : content);
  } catch (error) {
    if (!(error instanceof HostError)) throw error;
    // A parent process may give a socket for a pipe, and that is reset if it is closed with output unread.
    throw error.code === "EPIPE" || error.code === "ECONNRESET"
      ? new ClosedPipe()
      : new HostError(`cannot write output: ${error.message}`, error.code);
  }
}

export function readInput(into: Uint8Array): number {
  try {
    return system(() => readSync(0, into));
  } catch (error) {
    if (!(error instanceof HostError)) throw error;
    if (error.code === "EOF" || error.code === "EBADF") return 0;
    throw new HostError(`cannot read input: ${error.message}`, error.code);
  }
}

/** Whether it is a character device other than the null one. That nearly always means a terminal, and is quick to learn. */
function isLiveDevice(descriptor: number): boolean {
  try {
    const { mode, rdev } = fstatSync(descriptor);
    if ((mode & CHARACTER_DEVICE.mask) !== CHARACTER_DEVICE.value) return false;
    return process.platform === "win32" ? isatty(descriptor) : rdev !== statSync("/dev/null").rdev;
  } catch {
    return false;
  }
}

/** `node:tty` is slow to load. */
function isatty(descriptor: number): boolean {
  return (require("node:tty") as typeof import("node:tty")).isatty(descriptor);
}

export function isTerminal(descriptor: number): boolean {
  return isLiveDevice(descriptor) && isatty(descriptor);
}

const STANDARD_NAMES = ["/dev/stdin", "/dev/stdout", "/dev/stderr"];

/** One of our own three descriptors, if it is a pipe or the like. A socket among them cannot be opened by name. */
function standardStream(path: string): OpenFile | undefined {
  const descriptor = STANDARD_NAMES.findIndex((name, at) => path === name || path === `/dev/fd/${at}`);
  if (descriptor < 0 || system(() => fstatSync(descriptor)).isFile()) return undefined;
  return {
    isStream: true,
    read: (into) => (descriptor === 0 ? readInput(into) : 0),
    write: (bytes) => writeStream(descriptor, bytes),
    size: () => 0,
    close() {},
  };
}

function openByName(path: string, mode: OpenMode): OpenFile {
  const descriptor = system(() => openSync(path, mode));
  const stats = system(() => fstatSync(descriptor));
  const isStream = stats.isFIFO() || stats.isCharacterDevice();
  return {
    isStream,
    read: (into, position) => system(() => readSync(descriptor, into, 0, into.length, isStream ? null : position)),
    write: (bytes, position) => writeAll(descriptor, bytes, isStream ? undefined : position),
    size: () => system(() => fstatSync(descriptor).size),
    close: () => system(() => closeSync(descriptor)),
  };
}

const files: Files = { open: (path, mode) => standardStream(path) ?? openByName(path, mode) };

/** The world as the commands show it to a program. */
export function nodeHost(): Host {
  // `performance` would load a module of its own.
  const now = (): number => 1000 * process.uptime();
  const terminal = new NodeTerminal(isTerminal, readInput);
  return {
    write: writeStream,
    read: (into) => terminal.read(into),
    now,
    lineBuffered: isLiveDevice(1),
    files,
    terminal,
  };
}
