/** The limit that a program has passed. */
export type LimitName = "fuel" | "time" | "memory" | "output" | "stack";

/** A fault in a program, found while compiling or running it. If a callback threw, `cause` is what it threw. */
export class Fault extends Error {
  override readonly name = "Fault";
  declare readonly file: string;
  /** From 1. */
  declare readonly line: number;
  /** From 1, in code points. */
  declare readonly column: number;
  declare readonly hint?: string;
  declare readonly limit?: LimitName;
  /** The whole message as the command prints it: place, cause, marked line, hint, and the words that were active. */
  declare readonly report: string;
  /** If `start` throws it: the output that had been collected. */
  declare readonly stdout?: string;
  declare readonly stderr?: string;
  declare readonly stdoutBytes?: Uint8Array;

  /** An error's message is not enumerable, so JSON would leave it out. */
  toJSON(): object {
    return { ...this, message: this.message };
  }
}
