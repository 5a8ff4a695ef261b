import { constants, fstatSync, openSync } from "node:fs";

export const NON_BLOCKING = constants.O_NONBLOCK | constants.O_NOCTTY;

const STREAM_NAMES = ["stdin", "stdout", "stderr"] as const;

const known: number[] = [];

/** Linux can open a pipe or a terminal again, which leaves the processes that share it undisturbed. */
function reopened(descriptor: number): number | undefined {
  try {
    const direction = descriptor === 0 ? constants.O_RDONLY : constants.O_WRONLY;
    return openSync(`/proc/self/fd/${descriptor}`, direction | NON_BLOCKING);
  } catch {
    return undefined;
  }
}

function unblock(descriptor: number): number {
  const stats = fstatSync(descriptor);
  const mayWait = stats.isFIFO() || stats.isSocket() || stats.isCharacterDevice();
  if (!mayWait || process.platform === "win32") return descriptor;
  const own = reopened(descriptor);
  // Making Node's stream for the descriptor turns its blocking off, until the process ends.
  if (own === undefined) Reflect.get(process, STREAM_NAMES[descriptor]);
  return own ?? descriptor;
}

/** For one of the three standard descriptors: a descriptor of the same stream that gives EAGAIN rather than wait. */
export function nonBlocking(descriptor: number): number {
  known[descriptor] ??= unblock(descriptor);
  return known[descriptor];
}
