// V8 trusts a code cache blindly: one that is damaged, or that another platform made, crashes the process. So a cache
// file names the Node that made it, and then holds the cache twice. Comparing the copies takes a tenth of the time of
// the quickest checksum that Node offers, since that needs a module loaded or a loop interpreted.
import { closeSync, fstatSync, openSync, readSync } from "node:fs";

/** Small enough for one buffer to serve every piece, since fresh memory costs more than reading does. */
const PIECE_BYTES = 1 << 16;

function thisNode(): Buffer {
  return Buffer.from(JSON.stringify([process.platform, process.arch, process.versions]));
}

export function encodeCodeCache(cache: Uint8Array): Buffer {
  return Buffer.concat([thisNode(), cache, cache]);
}

function readChecked(descriptor: number): Buffer | undefined {
  const maker = thisNode();
  const piece = Buffer.allocUnsafeSlow(PIECE_BYTES);
  const goesOnWith = (expected: Buffer): boolean => {
    for (let at = 0; at < expected.length; ) {
      const count = readSync(descriptor, piece, 0, Math.min(PIECE_BYTES, expected.length - at), null);
      if (count === 0 || piece.compare(expected, at, at + count, 0, count) !== 0) return false;
      at += count;
    }
    return true;
  };
  const length = (fstatSync(descriptor).size - maker.length) / 2;
  if (!Number.isInteger(length) || length <= 0 || !goesOnWith(maker)) return undefined;
  const cache = Buffer.allocUnsafeSlow(length);
  readSync(descriptor, cache, 0, length, null);
  return goesOnWith(cache) ? cache : undefined;
}

/** Gives undefined unless the file is there, whole, and this Node's. */
export function readCodeCache(path: string): Buffer | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    return readChecked(descriptor);
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
