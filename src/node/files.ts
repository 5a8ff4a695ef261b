// The files that a running program opens.

import { closeSync, constants, fstatSync, openSync, readSync, type Stats, statSync } from "node:fs";
import type { Files, OpenFile, OpenMode } from "../machine/host.ts";
import { withCleanUp } from "../machine/resources.ts";
import { writeAtomically } from "./atomic-write.ts";
import { readInput, system, writeAll, writeStream } from "./descriptors.ts";
import { stopCatchingInterrupts } from "./interrupts.ts";
import { NON_BLOCKING } from "./non-blocking.ts";

const STANDARD_NAMES = ["/dev/stdin", "/dev/stdout", "/dev/stderr"];

/** A pipe that the process has inherited, as from a shell's `<(…)`. Opening it never waits for its other end. */
const INHERITED = /^\/(dev|proc\/self)\/fd\//;

/** Gives -1 for the name of any other file. */
function standardDescriptor(path: string): number {
  return STANDARD_NAMES.findIndex((name, at) => path === name || path === `/dev/fd/${at}`);
}

/** One of our own three descriptors, unless it is a plain file. A socket among them cannot be opened by name. */
function standardStream(path: string): OpenFile | undefined {
  const descriptor = standardDescriptor(path);
  if (descriptor < 0 || system(() => fstatSync(descriptor)).isFile()) return undefined;
  return {
    isStream: true,
    read: (into) => (descriptor === 0 ? readInput(into) : 0),
    write: (bytes) => writeStream(descriptor, bytes),
    size: () => 0,
    close() {},
  };
}

function openStream(path: string, mode: OpenMode, stats: Stats): number {
  const { O_RDONLY, O_RDWR, O_WRONLY } = constants;
  const direction = mode.endsWith("+") ? O_RDWR : mode === "r" ? O_RDONLY : O_WRONLY;
  const awaitsOtherEnd = stats.isFIFO() && !INHERITED.test(path);
  if (awaitsOtherEnd && direction === O_RDONLY) {
    // Only a blocking open can tell a writer that has not come yet from one that has gone.
    stopCatchingInterrupts();
    return system(() => openSync(path, mode));
  }
  return system(() => openSync(path, direction | NON_BLOCKING), { busy: awaitsOtherEnd ? "ENXIO" : undefined });
}

function isPipeOrDevice(stats: Stats | undefined): stats is Stats {
  return stats !== undefined && (stats.isFIFO() || stats.isCharacterDevice());
}

function statsOf(path: string): Stats | undefined {
  return system(() => statSync(path, { throwIfNoEntry: false }));
}

function openByName(path: string, mode: OpenMode): OpenFile {
  const stats = mode.includes("x") ? undefined : statsOf(path);
  const isStream = isPipeOrDevice(stats);
  const descriptor = isStream ? openStream(path, mode, stats) : system(() => openSync(path, mode));
  return {
    isStream,
    read: (into, position) => system(() => readSync(descriptor, into, 0, into.length, isStream ? null : position)),
    write: (bytes, position) => writeAll(descriptor, bytes, isStream ? undefined : position),
    size: () => system(() => fstatSync(descriptor).size),
    close: () => system(() => closeSync(descriptor)),
  };
}

export const files: Files = {
  open: (path, mode) => standardStream(path) ?? openByName(path, mode),
  replace(path, content) {
    // Output that goes to a file must be added to, and never replaced under the shell that opened it.
    const descriptor = standardDescriptor(path);
    if (descriptor >= 0) writeStream(descriptor, content);
    else if (!isPipeOrDevice(statsOf(path))) system(() => writeAtomically(path, content));
    else {
      const stream = openByName(path, "w");
      withCleanUp(() => stream.write(content, 0), stream.close);
    }
  },
};
