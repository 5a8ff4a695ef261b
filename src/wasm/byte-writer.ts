const FIRST_SIZE = 64;
const GROWTH = 4;

/** Past this size a buffer only doubles. */
const LARGE = 1 << 16;

/** A growing buffer, with WebAssembly's LEB128 number formats. */
export class ByteWriter {
  private buffer: Uint8Array<ArrayBuffer>;
  length = 0;

  constructor(private readonly allocate = (size: number): Uint8Array<ArrayBuffer> => new Uint8Array(size)) {
    this.buffer = allocate(FIRST_SIZE);
  }

  private reserve(count: number): void {
    if (this.length + count <= this.buffer.length) return;
    const larger = this.allocate((this.length + count < LARGE ? GROWTH : 2) * (this.length + count));
    larger.set(this.buffer);
    this.buffer = larger;
  }

  byte(value: number): this {
    if (this.length === this.buffer.length) this.reserve(1);
    this.buffer[this.length++] = value;
    return this;
  }

  bytes(values: ArrayLike<number>): this {
    this.reserve(values.length);
    this.buffer.set(values, this.length);
    this.length += values.length;
    return this;
  }

  unsigned(value: number): this {
    let rest = value;
    for (; rest > 0x7f; rest >>>= 7) this.byte((rest & 0x7f) | 0x80);
    return this.byte(rest);
  }

  /** One above 0xff has a prefix in its upper byte. */
  opcode(value: number): this {
    return value > 0xff ? this.byte(value >> 8).unsigned(value & 0xff) : this.byte(value);
  }

  signed(value: bigint): this {
    let rest = value;
    for (; rest < -0x80000000n || rest > 0x7fffffffn; rest >>= 7n) this.byte(Number(rest & 0x7fn) | 0x80);
    let small = Number(rest);
    for (; small < -0x40 || small > 0x3f; small >>= 7) this.byte((small & 0x7f) | 0x80);
    return this.byte(small & 0x7f);
  }

  /** The bytes, after their count. */
  sized(values: ArrayLike<number>): this {
    return this.unsigned(values.length).bytes(values);
  }

  text(value: string): this {
    return this.sized(new TextEncoder().encode(value));
  }

  /** The items, after their count. */
  list<T>(items: readonly T[], write: (item: T) => unknown): this {
    this.unsigned(items.length);
    for (const item of items) write(item);
    return this;
  }

  view(): Uint8Array<ArrayBuffer> {
    return this.buffer.subarray(0, this.length);
  }
}
