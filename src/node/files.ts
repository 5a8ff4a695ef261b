// The files that a running program opens.
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import type { Files, OpenFile, OpenMode } from "../machine/host.ts";
import { writeAtomically } from "./atomic-write.ts";
import { readInput, system, writeAll, writeStream } from "./descriptors.ts";

const STANDARD_NAMES = ["/dev/stdin", "/dev/stdout", "/dev/stderr"];

/** Gives -1 for the name of any other file. */
function standardDescriptor(path: string): number {
  return STANDARD_NAMES.findIndex((name, at) => path === name || path === `/dev/fd/${at}`);
}

/** One of our own three descriptors, if it is a pipe or the like. A socket among them cannot be opened by name. */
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

export const files: Files = {
  open: (path, mode) => standardStream(path) ?? openByName(path, mode),
  replace(path, content) {
    // Output that goes to a file must be added to, and never replaced under the shell that opened it.
    const descriptor = standardDescriptor(path);
    if (descriptor >= 0) writeStream(descriptor, content);
    else system(() => writeAtomically(path, content));
  },
};
