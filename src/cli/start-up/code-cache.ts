// V8 trusts a code cache blindly: one that is damaged, or that another platform made, crashes the process. So a cache
// file names the Node that made it, and holds all of its content twice. Comparing the halves takes a tenth of the time of
// the quickest checksum that Node offers, since that needs a module loaded or a loop interpreted.
import { closeSync, fstatSync, openSync, readSync } from "node:fs";

/** Small enough for one buffer to serve every piece, since fresh memory costs more than reading does. */
const PIECE_BYTES = 1 << 16;

function thisNode(): Buffer {
  return Buffer.from(JSON.stringify([process.platform, process.arch, process.versions]));
}

export function encodeCodeCache(cache: Uint8Array): Buffer {
  return Buffer.concat([cache, thisNode(), cache, thisNode()]);
}

/** The file's first half, if the second is the same. */
function readIntact(descriptor: number): Buffer | undefined {
  const half = Buffer.allocUnsafeSlow(Math.ceil(fstatSync(descriptor).size / 2));
  readSync(descriptor, half, 0, half.length, null);
  const piece = Buffer.allocUnsafeSlow(PIECE_BYTES);
  for (let at = 0; at < half.length; ) {
    const count = readSync(descriptor, piece, 0, PIECE_BYTES, null);
    if (count === 0 || piece.compare(half, at, at + count, 0, count) !== 0) return undefined;
    at += count;
  }
  return half;
}

/** Gives undefined unless the file is there, whole, and this Node's. */
export function readCodeCache(path: string): Buffer | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    const content = readIntact(descriptor);
    const maker = thisNode();
    return content?.subarray(-maker.length).equals(maker) ? content.subarray(0, -maker.length) : undefined;
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
