import type { Host } from "../../src/machine/host.ts";
import type { Draft } from "../model/draft.ts";

type Reader = Pick<Host, "read" | "terminal"> & {
  /** Whether `read` has bytes to give, or the end. */
  isReady(): boolean;
};

/** A program's input: all that is filled in, or else what the visitor types. It is kept, for a run that starts again. */
export class Input {
  /** Whether the program wants each key at once. */
  readsKeys = false;
  /** An empty one is the end. */
  private readonly pieces: Uint8Array[] = [];

  constructor({ stdin }: Draft) {
    if (stdin) for (const text of [stdin, ""]) this.add(text);
  }

  add(text: string): void {
    this.pieces.push(new TextEncoder().encode(text));
  }

  /** Reads from the start. A read that is not ready finds the end. */
  open(): Reader {
    let next = 0;
    let unread: Uint8Array = new Uint8Array(0);
    const readKeys = (on: boolean): void => {
      this.readsKeys = on;
    };
    return {
      terminal: { readKeys, edit: () => {} },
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
