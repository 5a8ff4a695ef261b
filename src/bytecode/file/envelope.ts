// The outside of a bytecode file. It is the same in every version, so that any release can say why it refuses a file.

/** No UTF-8 text starts with the first byte, and a transfer that changes line ends breaks the rest. */
const MAGIC = [0x89, 0x46, 0x42, 0x43, 0x0d, 0x0a, 0x1a, 0x0a];

/** How much of the magic number marks a file as bytecode, whole or not. */
const MARK_BYTES = 4;

/** The offsets of the header's little-endian u32s. The checksum covers all that follows it. */
const HEADER = { checksum: 8, version: 12, length: 16 } as const;
const HEADER_BYTES = 20;

const FORMAT_VERSION = 1;

/** Holds the longest source with its code, and keeps every text in a file far below the longest string. */
export const MOST_BODY_BYTES = 256 << 20;

/** A program cannot be read from a file, or written to one. The message is for users, and starts with "it". */
export class BytecodeError extends Error {
  constructor(
    message: string,
    readonly hint = "build it again from its source",
  ) {
    super(message);
  }
}

export function damaged(how: string): BytecodeError {
  return new BytecodeError(`it is damaged: ${how}`);
}

export function tooNew(what: string): BytecodeError {
  return new BytecodeError(`it ${what}`, "a newer fabris may have built it: upgrade, or build it again with this one");
}

export function tooLarge(): BytecodeError {
  return new BytecodeError("it is too large for a bytecode file", "run it from its source");
}

/** The CRC-32 of zip and PNG. */
function crc32(bytes: Uint8Array): number {
  const table = new Int32Array(256).map((_, byte) => {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
    return crc;
  });
  let crc = -1;
  for (let at = 0; at < bytes.length; at++) crc = (crc >>> 8) ^ table[(crc ^ bytes[at]) & 0xff];
  return ~crc >>> 0;
}

export function isBytecode(bytes: Uint8Array): boolean {
  return MAGIC.slice(0, MARK_BYTES).every((byte, at) => bytes[at] === byte);
}

export function seal(body: Uint8Array): Uint8Array {
  if (body.length > MOST_BODY_BYTES) throw tooLarge();
  const file = new Uint8Array(HEADER_BYTES + body.length);
  const view = new DataView(file.buffer);
  file.set(MAGIC);
  file.set(body, HEADER_BYTES);
  view.setUint32(HEADER.version, FORMAT_VERSION, true);
  view.setUint32(HEADER.length, body.length, true);
  view.setUint32(HEADER.checksum, crc32(file.subarray(HEADER.version)), true);
  return file;
}

/** Gives the body of a file that is whole, and of a version that this release reads. */
export function unseal(file: Uint8Array): Uint8Array {
  if (file.length === 0) throw new BytecodeError("it is empty");
  if (MAGIC.some((byte, at) => at < file.length && file[at] !== byte)) {
    if (isBytecode(file)) throw damaged("it may have been copied as text");
    const hint = "if another compiler made it, compile the source again: `fabris build` and `sabr -c` make such files";
    throw new BytecodeError("it is not a fabris bytecode file", hint);
  }
  if (file.length < HEADER_BYTES) throw new BytecodeError("it is truncated: it ends inside its header");
  const view = new DataView(file.buffer, file.byteOffset, HEADER_BYTES);
  const version = view.getUint32(HEADER.version, true);
  const length = HEADER_BYTES + view.getUint32(HEADER.length, true);
  if (version > FORMAT_VERSION) {
    throw tooNew(`has the newer format version ${version}, and this fabris reads version ${FORMAT_VERSION}`);
  }
  if (file.length < length) throw new BytecodeError(`it is truncated: it has ${file.length} of its ${length} bytes`);
  if (file.length > length) throw damaged("there are bytes after its end");
  if (length - HEADER_BYTES > MOST_BODY_BYTES) throw tooLarge();
  if (view.getUint32(HEADER.checksum, true) !== crc32(file.subarray(HEADER.version))) {
    throw damaged("its checksum does not match");
  }
  if (version < 1) throw damaged(`there is no format version ${version}`);
  return file.subarray(HEADER_BYTES);
}
