import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  lstatSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, isAbsolute, join, sep } from "node:path";
import { HostError } from "../machine/host.ts";
import { asHostError, writeAll } from "./descriptors.ts";

const PERMISSION_BITS = 0o7777;
const NEW_FILE_MODE = 0o666;
const PRIVATE_MODE = 0o600;

/** The temporary file of the write that is under way, unless it is the only whole version. */
let spareCopy: string | undefined;

/** Also for a write that Ctrl-C has cut short. */
export function removeSpareCopy(): void {
  if (spareCopy !== undefined) rmSync(spareCopy, { force: true });
  spareCopy = undefined;
}

function withDescriptor<T>(descriptor: number, use: (descriptor: number) => T): T {
  try {
    return use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Where symbolic links lead, even if nothing is there yet. They must not go round in a circle. */
function followLinks(path: string): string {
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  const target = readlinkSync(path);
  // `join` would cancel a `..` against a folder that is itself a link.
  return followLinks(isAbsolute(target) ? target : dirname(path) + sep + target);
}

/** Makes a new file able to take the old one's place, and says whether it now can. */
function takeIdentity(descriptor: number, old: Stats): boolean {
  if (old.nlink > 1) return false;
  const { uid, gid } = fstatSync(descriptor);
  try {
    if (uid !== old.uid || gid !== old.gid) fchownSync(descriptor, old.uid, old.gid);
  } catch {
    return false;
  }
  fchmodSync(descriptor, old.mode & PERMISSION_BITS);
  return true;
}

/** Any more room is claimed first, so that a full disk leaves the old content. `copy` has the new content already. */
function overwrite(path: string, bytes: Uint8Array, oldSize: number, copy: string): void {
  withDescriptor(openSync(path, "r+"), (descriptor) => {
    try {
      writeAll(descriptor, bytes.subarray(oldSize), oldSize);
    } catch (error) {
      ftruncateSync(descriptor, oldSize);
      throw error;
    }
    spareCopy = undefined;
    try {
      writeAll(descriptor, bytes.subarray(0, oldSize), 0);
      ftruncateSync(descriptor, bytes.length);
      fsyncSync(descriptor);
    } catch (error) {
      const { message, code } = asHostError(error) as HostError;
      throw new HostError(`${message}; the new content is in ${copy}`, code);
    }
    spareCopy = copy;
  });
}

function replace(path: string, bytes: Uint8Array, old?: Stats): void {
  const name = `.fabris-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
  const copy = join(realpathSync.native(dirname(path)), name);
  spareCopy = copy;
  try {
    const canRename = withDescriptor(openSync(copy, "wx", old ? PRIVATE_MODE : NEW_FILE_MODE), (descriptor) => {
      writeAll(descriptor, bytes);
      fsyncSync(descriptor);
      return !old || takeIdentity(descriptor, old);
    });
    if (canRename) renameSync(copy, path);
    else overwrite(path, bytes, (old as Stats).size, copy);
  } finally {
    removeSpareCopy();
  }
}

/**
 * Gives a file new content, and keeps its owner, its permissions and all links to it. A whole copy is written first, and
 * renamed into place. Only where that would lose a hard link or the owner is the file itself overwritten.
 */
export function writeAtomically(path: string, bytes: Uint8Array): void {
  const old = statSync(path, { throwIfNoEntry: false });
  // A device or a pipe has no content to lose, and must stay what it is.
  if (old && !old.isFile()) writeFileSync(path, bytes);
  else {
    if (old) accessSync(path, constants.W_OK);
    replace(followLinks(path), bytes, old);
  }
}
