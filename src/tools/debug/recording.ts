import type { Host } from "../../machine/host.ts";

/** Of a longer output, only about this much of the end is kept. */
const MOST_OUTPUT_LENGTH = 1 << 20;

/** Keeps a program's output, and its input and random numbers for a run that is done again. */
export class Recording {
  output = "";
  private readonly reads: Uint8Array[] = [];
  private readonly seed = Math.random() * 2 ** 32;
  /** How many bytes the real host has been given. */
  private passedOn = 0;

  constructor(private readonly real: Host) {}

  /** A host for a run from the start. It does not read or write again what an earlier run has. */
  newHost(): Host {
    const { real, reads } = this;
    const { lineBuffered, files, terminal } = real;
    const decoder = new TextDecoder();
    let [readCount, written] = [0, 0];
    this.output = "";
    return {
      lineBuffered,
      files,
      terminal,
      seed: this.seed,
      now: () => real.now(),
      read(into) {
        if (readCount === reads.length) reads.push(into.slice(0, real.read(into)));
        into.set(reads[readCount]);
        return reads[readCount++].length;
      },
      write: (descriptor, bytes) => {
        this.output += decoder.decode(bytes, { stream: true });
        if (this.output.length > 2 * MOST_OUTPUT_LENGTH) this.output = this.output.slice(-MOST_OUTPUT_LENGTH);
        const fresh = bytes.subarray(Math.max(this.passedOn - written, 0));
        written += bytes.length;
        this.passedOn += fresh.length;
        if (fresh.length > 0) real.write(descriptor, fresh);
      },
    };
  }
}
