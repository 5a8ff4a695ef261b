import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";

const PERMISSION_BITS = 0o777;

function renameIntoPlace(path: string, content: Uint8Array | string, old?: Stats): void {
  const temporary = join(dirname(path), `.fabris-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  const descriptor = openSync(temporary, "wx");
  try {
    try {
      if (old) fchmodSync(descriptor, old.mode & PERMISSION_BITS);
      writeFileSync(descriptor, content);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(temporary, path);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}

/** Leaves the file with all of its old content or all of the new. It keeps its permissions, and a link stays a link. */
export function writeAtomically(path: string, content: Uint8Array | string): void {
  const old = statSync(path, { throwIfNoEntry: false });
  if (!old) renameIntoPlace(path, content);
  // A device or a pipe has no content to lose, and must stay what it is.
  else if (!old.isFile()) writeFileSync(path, content);
  else {
    accessSync(path, constants.W_OK);
    renameIntoPlace(realpathSync(path), content, old);
  }
}
