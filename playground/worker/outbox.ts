import { STDERR, STDOUT } from "../../src/runtime/output.ts";
import { type Excerpt, Transcript } from "../model/transcript.ts";

/** Output is gathered for this long, so that a flood cannot keep the page busy and a picture arrives whole. */
const BATCH_MS = 25;

/** Turns what a program writes into text, and sends that to the page in batches. */
export class Outbox {
  private readonly decoders = [STDOUT, STDERR].map(() => new TextDecoder("utf-8", { ignoreBOM: true }));
  private batch?: Transcript;
  private begunAt = 0;

  constructor(private readonly send: (output: Excerpt) => void) {}

  /** With no bytes, the stream has ended. */
  write(descriptor: number, bytes?: Uint8Array): void {
    const isError = descriptor === STDERR;
    const text = this.decoders[Number(isError)].decode(bytes, { stream: bytes !== undefined });
    if (!text) return;
    if (!this.batch) [this.batch, this.begunAt] = [new Transcript(), performance.now()];
    this.batch.add({ text, isError });
  }

  /** Sends what has waited long enough, and gives the time. */
  tick(): number {
    const time = performance.now();
    if (time - this.begunAt >= BATCH_MS) this.flush();
    return time;
  }

  flush(): void {
    if (this.batch) this.send(this.batch.excerpt());
    this.batch = undefined;
  }

  close(): void {
    for (const descriptor of [STDOUT, STDERR]) this.write(descriptor);
    this.flush();
  }
}
