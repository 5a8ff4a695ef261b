import { CallError } from "../../node/call-error.ts";
import { readInput } from "../../node/descriptors.ts";
import { BUFFER_BYTES } from "../../runtime/layout.ts";
import { decodeSource, MOST_SOURCE_LENGTH } from "../../source/decode.ts";
import type { ShouldPause } from "../../tools/live/controls.ts";
import { Dialogue } from "./dialogue.ts";

/** A pause writes out what the program has printed, so that Ctrl-C cannot lose it. */
const LONGEST_UNWRITTEN_MS = 20;

/** Reads from a pipe or a file. It shows no prompts, and Ctrl-C ends the process as it would any other. */
export class PipeDialogue extends Dialogue {
  readonly isTerminal = false;
  private unread = Buffer.alloc(0);

  async ask(): Promise<string | undefined> {
    const parts: Uint8Array[] = [];
    for (let length = 0, part = this.take(); part.length > 0; part = this.take()) {
      length += part.length;
      if (length > MOST_SOURCE_LENGTH) throw new CallError("a line of standard input is too long");
      parts.push(part);
      if (part.includes("\n")) break;
    }
    return parts.length === 0 ? undefined : decodeSource("<stdin>", Buffer.concat(parts)).text.replace(/\n$/, "");
  }

  async drive(work: (shouldPause: ShouldPause) => boolean): Promise<boolean> {
    for (;;) {
      const deadline = performance.now() + LONGEST_UNWRITTEN_MS;
      if (work(() => performance.now() > deadline)) return true;
    }
  }

  protected read(into: Uint8Array): number {
    const part = this.take(into.length);
    into.set(part);
    return part.length;
  }

  /** The rest of the line, or as much of it as has come. It is empty at the end of the input. */
  private take(most = BUFFER_BYTES): Buffer {
    if (this.unread.length === 0) {
      const buffer = Buffer.alloc(BUFFER_BYTES);
      this.unread = buffer.subarray(0, readInput(buffer));
    }
    const part = this.unread.subarray(0, Math.min(most, this.unread.indexOf("\n") + 1 || most));
    this.unread = this.unread.subarray(part.length);
    return part;
  }
}
