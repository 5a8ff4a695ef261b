// Reading and writing file descriptors, with no event loop.
import { fstatSync, readSync, statSync, writeSync } from "node:fs";
import { ClosedPipe, HostError } from "../machine/host.ts";

const RETRY_MS = 2;
const CHARACTER_DEVICE = { mask: 0o170000, value: 0o020000 };

/** Turns a system error into one that can be shown. */
export function asHostError(error: unknown): unknown {
  if (!(error instanceof Error) || !("code" in error)) return error;
  return new HostError(/^\w+: ([^,]+)/.exec(error.message)?.[1] ?? error.message, String(error.code));
}

export function system<T>(action: () => T): T {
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

export function writeAll(descriptor: number, bytes: Uint8Array, position?: number): void {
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
export function isLiveDevice(descriptor: number): boolean {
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
