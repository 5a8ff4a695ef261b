// The files that a program has open, each with a position and buffers as in C.

import { HostError, type OpenFile, type OpenMode } from "../../../machine/host.ts";
import type { Machine } from "../../../machine/machine.ts";
import type { Memory } from "../../../machine/memory.ts";
import type { Resource, Resources } from "../../../machine/resources.ts";
import { BUFFER_BYTES } from "../../../runtime/layout.ts";
import { STDERR, STDOUT } from "../../../runtime/output.ts";
import { ByteWriter } from "../../../wasm/byte-writer.ts";
import { faultOf } from "./access.ts";
import { bufferIndexOf, FileBuffer } from "./file-buffers.ts";
import { NO_FILE, NOT_AN_OPEN_FILE, STANDARD_FILES } from "./naming.ts";

const NOTHING: Uint8Array = new Uint8Array(0);

/** As in C, a file that is not open for reading has nothing to give, and one not open for writing takes nothing. */
export interface Stream {
  write(bytes: Uint8Array): void;
  /** Gives at most that many bytes, and none only at the end. */
  read(most: number): Uint8Array;
}

export class DiskFile implements Stream, Resource {
  private position = 0;
  /** What has been written just before `position`, and what has been read from there on. Only a stream has both. */
  private readonly unwritten = new ByteWriter();
  private unread = NOTHING;
  /** While compiled code has this, it may have written or read further than the other fields say. */
  private lent?: FileBuffer;

  constructor(
    private readonly file: OpenFile,
    private readonly mode: OpenMode,
    private readonly resources: Resources,
  ) {
    if (mode === "a") this.position = file.size();
  }

  write(bytes: Uint8Array): void {
    if (this.mode === "r") return;
    if (this.mode[0] === "a" && this.unwritten.length === 0) this.position = this.file.size();
    if (!this.file.isStream) this.unread = NOTHING;
    this.unwritten.bytes(bytes);
    this.position += bytes.length;
    if (this.unwritten.length >= BUFFER_BYTES) this.flush();
  }

  read(most: number): Uint8Array {
    if (this.mode !== "r" && !this.mode.endsWith("+")) return NOTHING;
    if (this.unread.length === 0) {
      // Another descriptor may have bytes for this file, and a pipe may wait for them.
      this.resources.flush();
      const buffer = new Uint8Array(BUFFER_BYTES);
      this.unread = buffer.subarray(0, this.file.read(buffer, this.position));
    }
    const bytes = this.unread.subarray(0, most);
    this.unread = this.unread.subarray(bytes.length);
    this.position += bytes.length;
    return bytes;
  }

  tell(): bigint {
    return this.file.isStream ? -1n : BigInt(this.position);
  }

  /** Says whether there is such a position. */
  seek(origin: bigint, offset: bigint): boolean {
    if (this.file.isStream) return false;
    this.flush();
    const base = origin === 0n ? 0 : origin === 1n ? this.position : origin === 2n ? this.file.size() : Number.NaN;
    const position = base + Number(offset);
    if (!Number.isSafeInteger(position) || position < 0) return false;
    this.position = position;
    this.unread = NOTHING;
    return true;
  }

  lend(memory: Memory, number: bigint, use: "read" | "write"): void {
    this.lent = new FileBuffer(memory, number, use === "read" ? this.unread : undefined);
  }

  /** Catches up with what compiled code has done, and takes back its buffer. */
  reclaim(): void {
    this.collect();
    const count = this.lent?.release() ?? 0;
    this.lent = undefined;
    this.unread = this.unread.subarray(count);
    this.position += count;
  }

  private collect(): void {
    const bytes = this.lent?.takeWritten();
    if (bytes?.length) this.write(bytes);
  }

  flush(): void {
    this.collect();
    const bytes = this.unwritten.view();
    if (bytes.length === 0) return;
    this.unwritten.length = 0;
    this.file.write(bytes, this.position - bytes.length);
  }

  close(): void {
    try {
      this.reclaim();
      this.flush();
    } finally {
      this.file.close();
    }
  }
}

function standardStream({ streams }: Machine, file: bigint): Stream | undefined {
  const writer = (descriptor: number): Stream => ({
    write: (bytes) => streams.write(bytes, descriptor),
    read: () => NOTHING,
  });
  if (file === STANDARD_FILES.stdout) return writer(STDOUT);
  if (file === STANDARD_FILES.stderr) return writer(STDERR);
  if (file !== STANDARD_FILES.stdin) return undefined;
  const read = (most: number): Uint8Array => {
    const bytes = new ByteWriter();
    while (bytes.length < Math.min(most, BUFFER_BYTES) && streams.peek() >= 0) bytes.byte(streams.take());
    return bytes.view();
  };
  return { write() {}, read };
}

/** After the first letter, `b`, `x` and `+` may each come once, in any order. */
function modeOf(spelling: string): OpenMode | undefined {
  if (!/^([ra][b+]*|w[bx+]*)$/.test(spelling) || new Set(spelling).size < spelling.length) return undefined;
  return (spelling[0] + [..."x+"].filter((letter) => spelling.includes(letter)).join("")) as OpenMode;
}

export class FileTable {
  private readonly files = new Map<bigint, DiskFile>();
  /** The file that had each buffer last. */
  private readonly borrowers: DiskFile[] = [];
  /** Numbers are not used again, so a file that was closed stays closed. */
  private lastNumber = STANDARD_FILES.stdin;

  get(machine: Machine, file: bigint): Stream {
    this.files.get(file)?.reclaim();
    const stream = this.files.get(file) ?? standardStream(machine, file);
    if (stream) return stream;
    throw faultOf(machine, file === 0n ? NO_FILE : NOT_AN_OPEN_FILE, file);
  }

  /** Lets compiled code write or read a file on disk with no service, until a service next uses that file. */
  lendBuffer(machine: Machine, file: bigint, use: "read" | "write"): void {
    const stream = this.get(machine, file);
    if (!(stream instanceof DiskFile)) return;
    const index = bufferIndexOf(file);
    this.borrowers[index]?.reclaim();
    this.borrowers[index] = stream;
    stream.lend(machine.memory, file, use);
  }

  /** Gives 0 if the mode is not valid or the host refuses. */
  open({ host, resources }: Machine, path: string, spelling: string): bigint {
    const mode = modeOf(spelling);
    if (!host.files || !mode) return 0n;
    resources.flush();
    try {
      const file = new DiskFile(host.files.open(path, mode), mode, resources);
      resources.add(file);
      this.files.set(++this.lastNumber, file);
      return this.lastNumber;
    } catch (error) {
      if (error instanceof HostError) return 0n;
      throw error;
    }
  }

  /** The standard three stay open. */
  close(machine: Machine, file: bigint): void {
    const stream = this.get(machine, file);
    if (!(stream instanceof DiskFile)) return;
    this.files.delete(file);
    machine.resources.remove(stream);
    stream.close();
  }
}
