import type { Files, Terminal } from "../../src/machine/host.ts";
import { MemoryFiles } from "../../src/machine/memory-files.ts";
import type { Draft } from "../model/draft.ts";

/** The field Input is also this file. */
const INPUT_FILE = "input.txt";

/** Enough for a file of STABLE's data blocks that reaches to the last one. */
const MOST_FILE_BYTES = 256 << 20;

/** The files that a run starts with. */
export function filesOf({ stdin }: Draft): Files {
  return new MemoryFiles([[INPUT_FILE, new TextEncoder().encode(stdin)]], MOST_FILE_BYTES);
}

/** A program's input: all that is filled in, or else what the visitor types. */
export class Input implements Terminal {
  /** Whether the program wants each key at once. */
  readsKeys = false;
  private unread: Uint8Array;
  private hasEnded: boolean;

  constructor({ stdin }: Draft) {
    this.unread = new TextEncoder().encode(stdin);
    this.hasEnded = stdin !== "";
  }

  /** Whether `read` has bytes to give, or the end. */
  get isReady(): boolean {
    return this.unread.length > 0 || this.hasEnded;
  }

  /** For when it is not ready. The empty text ends the input. */
  supply(text: string): void {
    this.unread = new TextEncoder().encode(text);
    this.hasEnded = text === "";
  }

  readonly read = (into: Uint8Array): number => {
    const part = this.unread.subarray(0, into.length);
    into.set(part);
    this.unread = this.unread.subarray(part.length);
    return part.length;
  };

  readKeys(on: boolean): void {
    this.readsKeys = on;
  }

  /** There is no editor to open. */
  edit(): void {}
}
