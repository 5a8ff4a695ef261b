// Newer Nodes load `TextEncoder` and `TextDecoder` on first use, which takes a sixth of our share of a short run. The
// build puts these in their place in the bundles that run programs. `Buffer` does the usual work, and they do the rest.

export class TextEncoder {
  encode(text = ""): Uint8Array {
    return new Uint8Array(Buffer.from(text));
  }

  encodeInto(text: string, into: Uint8Array): TextEncoderEncodeIntoResult {
    return new globalThis.TextEncoder().encodeInto(text, into);
  }
}

export class TextDecoder {
  /** Once it is needed it does all the work, since it may hold half a character. */
  private real?: globalThis.TextDecoder;

  constructor(
    private readonly encoding = "utf-8",
    private readonly options?: TextDecoderOptions,
  ) {}

  decode(bytes: Uint8Array = new Uint8Array(0), options?: TextDecodeOptions): string {
    if (!this.real && this.encoding === "utf-8" && !options?.stream) {
      const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength).toString();
      // The options matter only to a byte-order mark, and to bytes that had to be replaced.
      if (!/^\ufeff|\ufffd/.test(text)) return text;
    }
    this.real ??= new globalThis.TextDecoder(this.encoding, this.options);
    return this.real.decode(bytes, options);
  }
}
