import { normalisePath } from "../source/paths.ts";
import { type Files, HostError, type OpenFile, type OpenMode } from "./host.ts";

/** Writes go to pages, so that one far past the end costs no more time than any other. */
const PAGE_BYTES = 1024;

/** Each open file has buffers that no limit counts. */
const MOST_OPEN_FILES = 64;

const NOTHING: Uint8Array = new Uint8Array(0);

class MemoryFile {
  size: number;
  /** What it counts for against the limit. */
  cost = 0;
  private readonly pages = new Map<number, Uint8Array>();

  /** The original bytes are the caller's, and are never changed. */
  constructor(private original: Uint8Array) {
    this.size = original.length;
  }

  read(into: Uint8Array, position: number): number {
    const count = Math.max(Math.min(into.length, this.size - position), 0);
    eachPage(position, count, (page, offset, done, length) => {
      const bytes = this.pages.get(page) ?? this.originalPage(page);
      into.fill(0, done, done + length).set(bytes.subarray(offset, offset + length), done);
    });
    return count;
  }

  write(bytes: Uint8Array, position: number): void {
    eachPage(position, bytes.length, (page, offset, done, length) => {
      let own = this.pages.get(page);
      if (!own) {
        own = new Uint8Array(PAGE_BYTES);
        own.set(this.originalPage(page));
        this.pages.set(page, own);
      }
      own.set(bytes.subarray(done, done + length), offset);
    });
    this.size = Math.max(this.size, position + bytes.length);
  }

  reset(bytes: Uint8Array): void {
    this.original = bytes;
    this.pages.clear();
    this.size = bytes.length;
  }

  private originalPage(page: number): Uint8Array {
    return this.original.subarray(page * PAGE_BYTES, (page + 1) * PAGE_BYTES);
  }
}

function eachPage(
  position: number,
  count: number,
  visit: (page: number, offset: number, done: number, length: number) => void,
): void {
  for (let done = 0; done < count; ) {
    const offset = (position + done) % PAGE_BYTES;
    const length = Math.min(PAGE_BYTES - offset, count - done);
    visit(Math.floor((position + done) / PAGE_BYTES), offset, done, length);
    done += length;
  }
}

/** Files for a host that has no disk. The files that a program makes or changes may take `mostBytes` in all. */
export class MemoryFiles implements Files {
  private readonly files = new Map<string, MemoryFile>();
  private cost = 0;
  private openCount = 0;

  constructor(
    contents: Iterable<readonly [path: string, bytes: Uint8Array]>,
    private readonly mostBytes: number,
  ) {
    for (const [path, bytes] of contents) this.files.set(normalisePath(path), new MemoryFile(bytes));
  }

  open(path: string, mode: OpenMode): OpenFile {
    const name = normalisePath(path);
    const found = this.files.get(name);
    if (!found && (mode[0] === "r" || name === "")) throw new HostError("no such file or directory", "ENOENT");
    if (found && mode.includes("x")) throw new HostError("file already exists", "EEXIST");
    if (this.openCount === MOST_OPEN_FILES) throw new HostError("too many open files", "EMFILE");
    const file = found ?? new MemoryFile(NOTHING);
    if (!found || mode[0] === "w") {
      this.charge(file, name, 0);
      file.reset(NOTHING);
      this.files.set(name, file);
    }
    let isOpen = true;
    this.openCount++;
    return {
      read: (into, position) => file.read(into, position),
      write: (bytes, position) => {
        if (bytes.length === 0) return;
        const start = mode[0] === "a" ? file.size : position;
        this.charge(file, name, Math.max(file.size, start + bytes.length));
        file.write(bytes, start);
      },
      size: () => file.size,
      close: () => {
        if (isOpen) this.openCount--;
        isOpen = false;
      },
    };
  }

  replace(path: string, content: Uint8Array): void {
    const name = normalisePath(path);
    if (name === "") throw new HostError("no such file or directory", "ENOENT");
    const file = this.files.get(name) ?? new MemoryFile(NOTHING);
    this.charge(file, name, content.length);
    file.reset(content.slice());
    this.files.set(name, file);
  }

  /** A copy of each file as it is now. */
  contents(): [path: string, bytes: Uint8Array][] {
    return Array.from(this.files, ([path, file]) => {
      const bytes = new Uint8Array(file.size);
      file.read(bytes, 0);
      return [path, bytes];
    });
  }

  /** Even an empty file costs a page and its name. */
  private charge(file: MemoryFile, name: string, size: number): void {
    const cost = size + PAGE_BYTES + 2 * name.length;
    if (this.cost - file.cost + cost > this.mostBytes) {
      throw new HostError(`out of memory: the files need more than ${this.mostBytes} bytes`, "ENOSPC");
    }
    this.cost += cost - file.cost;
    file.cost = cost;
  }
}
