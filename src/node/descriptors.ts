// Reading and writing file descriptors, with no event loop.

import { fstatSync, readSync, statSync, writeSync } from "node:fs";
import { ClosedPipe, HostError } from "../machine/host.ts";
import { catchesInterrupts, pause } from "./interrupts.ts";
import { nonBlocking } from "./non-blocking.ts";

const CHARACTER_DEVICE = { mask: 0o170000, value: 0o020000 };

/** A pipe or a socket takes this much without making its writer wait. A small write uses up more than its bytes. */
const ROOM = { bytes: 60_000, leastForWrite: 1024 };

/** Of standard output and standard error. Most runs write too little to need descriptors that do not block. */
let roomUsed = 0;

/** Turns a system error into one that can be shown. */
export function asHostError(error: unknown): unknown {
  if (error instanceof HostError || !(error instanceof Error) || !("code" in error)) return error;
  return new HostError(/^\w+: ([^,]+)/.exec(error.message)?.[1] ?? error.message, String(error.code));
}

interface Patience {
  /** Another code that means "not yet". */
  readonly busy?: string;
  /** Is told the length of each pause. */
  readonly onPause?: (ms: number) => void;
}

/** Makes a call of the system, again and again while that would have to wait. It is told whether it has tried before. */
export function system<T>(call: (isRetry: boolean) => T, { busy, onPause }: Patience = {}): T {
  for (let waitedMs = 0; ; ) {
    try {
      return call(waitedMs > 0);
    } catch (error) {
      const { code = "" } = error as NodeJS.ErrnoException;
      if (code !== "EAGAIN" && code !== "EINTR" && code !== busy) throw asHostError(error);
    }
    const ms = pause(waitedMs);
    waitedMs += ms;
    onPause?.(ms);
  }
}

export function writeAll(descriptor: number, bytes: Uint8Array, position?: number): void {
  for (let done = 0; done < bytes.length; ) {
    const at = position === undefined ? null : position + done;
    done += system(() => writeSync(descriptor, bytes, done, bytes.length - done, at));
  }
}

export function writeStream(descriptor: number, content: Uint8Array | string): void {
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  roomUsed += Math.max(bytes.length, ROOM.leastForWrite);
  try {
    writeAll(roomUsed > ROOM.bytes && catchesInterrupts() ? system(() => nonBlocking(descriptor)) : descriptor, bytes);
  } catch (error) {
    if (!(error instanceof HostError)) throw error;
    // A parent process may give a socket for a pipe, and that is reset if it is closed with output unread.
    throw error.code === "EPIPE" || error.code === "ECONNRESET"
      ? new ClosedPipe()
      : new HostError(`cannot write output: ${error.message}`, error.code);
  }
}

/** With `onPause`, the wait is made of pauses. */
export function readInput(into: Uint8Array, onPause?: Patience["onPause"]): number {
  // Ctrl-C breaks into a blocking read, unless it comes just before. That is likely only in answer to some output.
  const mustPoll = (isRetry: boolean): boolean =>
    onPause !== undefined || ((isRetry || roomUsed > 0) && catchesInterrupts());
  try {
    return system((isRetry) => readSync(mustPoll(isRetry) ? nonBlocking(0) : 0, into), { onPause });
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
