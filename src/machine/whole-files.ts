import { MOST_PATH_BYTES } from "../runtime/limits.ts";
import { type Files, HostError, type OpenFile } from "./host.ts";
import type { Memory } from "./memory.ts";
import type { Resource, Resources } from "./resources.ts";

const FAILED = -1;

/** One more must still fit in a cell. */
const GREATEST_SIZE = 2 ** 31 - 2;

/** The host's side of the imports for whole files. A refusal is a result for the program, and no fault. */
export class WholeFiles implements Resource {
  private file?: OpenFile;
  private position = 0;

  constructor(
    private readonly memory: Memory,
    private readonly resources: Resources,
    private readonly files?: Files,
  ) {}

  open(address: number, length: number): number {
    this.close();
    const size = this.withPath(address, length, (files, path) => {
      this.file = files.open(path, "r");
      this.position = 0;
      this.resources.add(this);
      return Math.min(this.file.size(), GREATEST_SIZE);
    });
    return size ?? FAILED;
  }

  read(address: number, room: number): number {
    const count = unlessRefused(() => this.file?.read(this.bytesAt(address, room), this.position)) ?? FAILED;
    if (count > 0) this.position += count;
    else this.close();
    return count;
  }

  replace(pathAddress: number, pathLength: number, address: number, length: number): number {
    const isDone = this.withPath(pathAddress, pathLength, (files, path) => {
      files.replace(path, this.bytesAt(address, length));
      return 1;
    });
    return isDone ?? 0;
  }

  /** It holds nothing back. */
  flush(): void {}

  close(): void {
    const { file } = this;
    this.file = undefined;
    this.resources.remove(this);
    unlessRefused(() => file?.close());
  }

  private bytesAt(address: number, length: number): Uint8Array {
    return this.memory.user(address, length) ?? new Uint8Array(0);
  }

  private withPath<T>(address: number, length: number, use: (files: Files, path: string) => T): T | undefined {
    const { files } = this;
    if (!files || length > MOST_PATH_BYTES) return undefined;
    // The file may be a pipe, whose other end waits for what has been printed.
    this.resources.flush();
    const path = new TextDecoder("utf-8", { ignoreBOM: true }).decode(this.bytesAt(address, length).slice());
    return unlessRefused(() => use(files, path));
  }
}

function unlessRefused<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof HostError) return undefined;
    throw error;
  }
}
