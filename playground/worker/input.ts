import type { Host } from "../../src/machine/host.ts";
import { MemoryFiles } from "../../src/machine/memory-files.ts";
import type { Draft } from "../model/draft.ts";

/** The field Input is also this file. */
const INPUT_FILE = "input.txt";

/** Enough for a file of STABLE's data blocks that reaches to the last one. */
const MOST_FILE_BYTES = 256 << 20;

type Reader = Pick<Host, "read" | "terminal" | "files"> & {
  /** Whether `read` has bytes to give, or the end. */
  isReady(): boolean;
};

/** A program's input: all that is filled in, or else what the visitor types. It is kept, for a run that starts again. */
export class Input {
  /** Whether the program wants each key at once. */
  readsKeys = false;
  /** An empty one is the end. */
  private readonly pieces: Uint8Array[] = [];
  private readonly filledIn: Uint8Array;

  constructor({ stdin }: Draft) {
    this.filledIn = new TextEncoder().encode(stdin);
    if (stdin) this.pieces.push(this.filledIn, new Uint8Array(0));
  }

  add(text: string): void {
    this.pieces.push(new TextEncoder().encode(text));
  }

  /** Reads from the start, with no trace of the files that an earlier run wrote. A read that is not ready finds the end. */
  open(): Reader {
    let next = 0;
    let unread: Uint8Array = new Uint8Array(0);
    const readKeys = (on: boolean): void => {
      this.readsKeys = on;
    };
    return {
      terminal: { readKeys, edit: () => {} },
      files: new MemoryFiles([[INPUT_FILE, this.filledIn]], MOST_FILE_BYTES),
      isReady: () => unread.length > 0 || next < this.pieces.length,
      read: (into) => {
        if (unread.length === 0 && this.pieces[next]?.length) unread = this.pieces[next++];
        const part = unread.subarray(0, into.length);
        into.set(part);
        unread = unread.subarray(part.length);
        return part.length;
      },
    };
  }
}
