// The host's side of the buffers in a machine's memory, through which compiled code writes and reads files.
import type { Memory } from "../../../machine/memory.ts";
import { FILE_BUFFER, FILE_BUFFER_BYTES, FILE_BUFFER_COUNT } from "../../../runtime/layout.ts";

/** The one buffer that a file can have. Files whose numbers are `FILE_BUFFER_COUNT` apart take turns with it. */
export function bufferIndexOf(file: bigint): number {
  return Number(file % BigInt(FILE_BUFFER_COUNT));
}

export class FileBuffer {
  private readonly header: number;
  private readonly start: number;

  /** With `unread`, it offers the first of those bytes to read. Without, it takes bytes that are written. */
  constructor(
    private readonly memory: Memory,
    file: bigint,
    private readonly unread?: Uint8Array,
  ) {
    const index = bufferIndexOf(file);
    this.header = memory.layout.fileHeaders + index * FILE_BUFFER.bytes;
    this.start = memory.layout.fileBuffers + index * FILE_BUFFER_BYTES;
    const offered = unread?.subarray(0, FILE_BUFFER_BYTES) ?? [];
    memory.bytes.set(offered, this.start);
    memory.view.setUint32(this.header + FILE_BUFFER.end, offered.length, true);
    memory.view.setBigInt64(this.header + FILE_BUFFER[unread ? "reader" : "writer"], file, true);
  }

  /** Empties it of what has been written. The bytes are valid until the program goes on. */
  takeWritten(): Uint8Array {
    const count = this.unread ? 0 : this.cursor;
    if (count > 0) this.memory.view.setUint32(this.header + FILE_BUFFER.cursor, 0);
    return this.memory.bytes.subarray(this.start, this.start + count);
  }

  /** Takes it from its file, and gives the number of bytes that were read. */
  release(): number {
    const count = this.unread ? this.cursor : 0;
    this.memory.bytes.fill(0, this.header, this.header + FILE_BUFFER.bytes);
    return count;
  }

  private get cursor(): number {
    return this.memory.view.getUint32(this.header + FILE_BUFFER.cursor, true);
  }
}
