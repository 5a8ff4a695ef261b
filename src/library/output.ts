import { HostError } from "../machine/host.ts";
import { ByteWriter } from "../wasm/byte-writer.ts";
import { failureOf } from "./faults.ts";
import type { OutputListener } from "./types.ts";

/** Collected output becomes a string, and every JavaScript engine can make one of this length. */
export const MOST_COLLECTED_BYTES = 256 << 20;

const NOTHING = new Uint8Array(0);

function newDecoder(): TextDecoder {
  return new TextDecoder("utf-8", { ignoreBOM: true });
}

let sharedDecoder: TextDecoder | undefined;

export function decodeText(bytes: Uint8Array): string {
  sharedDecoder ??= newDecoder();
  return sharedDecoder.decode(bytes);
}

/** One of the two output streams. */
export class Sink {
  private collected?: ByteWriter;
  /** It holds the first bytes of a character until the last one comes. */
  private decoder?: TextDecoder;

  constructor(
    private readonly name: string,
    private readonly listener?: OutputListener,
  ) {}

  write(bytes: Uint8Array): void {
    const { listener } = this;
    if (!listener) {
      this.collect(bytes);
      return;
    }
    const text = this.decode(bytes, false);
    try {
      listener(text, bytes.slice());
    } catch (error) {
      throw failureOf(this.name, error);
    }
  }

  take(isEnd: boolean): [text: string, bytes: Uint8Array] {
    const bytes = this.collected?.view();
    this.collected = undefined;
    return bytes ? [this.decode(bytes, isEnd), bytes] : ["", NOTHING];
  }

  private collect(bytes: Uint8Array): void {
    this.collected ??= new ByteWriter();
    if (this.collected.length + bytes.length > MOST_COLLECTED_BYTES) {
      throw new HostError(`too much output: without ${this.name} the limit is ${MOST_COLLECTED_BYTES} bytes`, "EFBIG");
    }
    this.collected.bytes(bytes);
  }

  private decode(bytes: Uint8Array, isEnd: boolean): string {
    if (!this.decoder && (isEnd || bytes[bytes.length - 1] < 0x80)) return decodeText(bytes);
    this.decoder ??= newDecoder();
    return this.decoder.decode(bytes, { stream: !isEnd });
  }
}
