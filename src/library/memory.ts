import type { Description } from "../languages/language.ts";
import { LANGUAGES, type LanguageName } from "../languages/languages.ts";
import type { Machine } from "../machine/machine.ts";
import { MOST_MEMORY_BYTES } from "../runtime/limits.ts";
import { asBytes, asString, mismatch } from "./arguments.ts";
import { CELL_CODECS } from "./cells.ts";
import { published } from "./faults.ts";
import type { Cell, CellInput, Language, Memory } from "./types.ts";

/** A string of code points has a cell for each, and then one of 0. */
const WIDE_BYTES = 8;
const LAST_CODE_POINT = 0x10ffffn;

function wideBytesOf(text: string): Uint8Array {
  const cells = BigUint64Array.from(`${text}\0`, (character) => BigInt(character.codePointAt(0) as number));
  return new Uint8Array(cells.buffer);
}

/** A machine's memory, for the host and for its words. */
export class HostMemory<L extends Language> implements Memory<L> {
  readonly #core: Machine;

  constructor(core: Machine) {
    this.#core = core;
  }

  allocateString(text: string): Cell<L>[] {
    asString("the text", text);
    if (this.#language.strings === "code points") return [this.allocateBytes(wideBytesOf(text))[0]];
    return this.allocateBytes(new TextEncoder().encode(text));
  }

  allocateBytes(bytes: Uint8Array): [address: Cell<L>, length: Cell<L>] {
    const { length } = asBytes("the bytes", bytes);
    const address = this.#useHeap("allocate", length);
    if (address === 0) throw new RangeError(`the machine's memory has no room for ${length} bytes more`);
    this.writeBytes(address, bytes);
    const { of } = CELL_CODECS[this.#core.program.cell];
    return [of(address) as Cell<L>, of(length) as Cell<L>];
  }

  free(address: CellInput<L>): void {
    if (!this.#useHeap("free", this.#numberOf("the address", address))) {
      throw new RangeError(`there is no allocated block at address ${address}`);
    }
  }

  readString(...[address, length]: CellInput<L>[]): string {
    if (this.#language.strings === "code points") return this.#readWide(this.#numberOf("the address", address));
    return new TextDecoder("utf-8", { ignoreBOM: true }).decode(this.#stretch(address, length));
  }

  readBytes(address: CellInput<L>, length: CellInput<L>): Uint8Array {
    return this.#stretch(address, length).slice();
  }

  writeBytes(address: CellInput<L>, bytes: Uint8Array): void {
    this.#stretch(address, asBytes("the bytes", bytes).length).set(bytes);
  }

  get #language(): Description {
    return LANGUAGES[this.#core.program.language as LanguageName];
  }

  #readWide(start: number): string {
    let text = "";
    for (let address = start; ; address += WIDE_BYTES) {
      const point = this.#core.memory.view.getBigUint64(this.#stretch(address, WIDE_BYTES).byteOffset, true);
      if (point === 0n) return text;
      text += point > LAST_CODE_POINT ? "\ufffd" : String.fromCodePoint(Number(point));
    }
  }

  #numberOf(name: string, cell: unknown): number {
    const codec = CELL_CODECS[this.#core.program.cell];
    if (!codec.accepts(cell)) throw mismatch(name, codec.wanted, cell);
    return Number(cell);
  }

  #requireAddresses(): void {
    const { strings, title } = this.#language;
    if (!strings) throw new TypeError(`${title} has no strings and no heap`);
  }

  #stretch(address: unknown, length: unknown): Uint8Array {
    this.#requireAddresses();
    const [start, count] = [this.#numberOf("the address", address), this.#numberOf("the length", length)];
    const bytes = count === 0 ? new Uint8Array(0) : this.#core.memory.user(start, count);
    if (!bytes) throw new RangeError(`the ${length} bytes from address ${address} would reach outside memory`);
    return bytes;
  }

  #useHeap(action: "allocate" | "free", argument: number): number {
    this.#requireAddresses();
    if (argument < 0 || argument > MOST_MEMORY_BYTES) return 0;
    try {
      return this.#core.useHeap(action, argument);
    } catch (error) {
      throw published(error, this.#core.program.routines[0].span);
    }
  }
}
