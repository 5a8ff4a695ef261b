import type { Description } from "../languages/language.ts";
import { LANGUAGES, type LanguageName } from "../languages/languages.ts";
import { HostError } from "../machine/host.ts";
import { LentBlocks } from "../machine/lent-blocks.ts";
import type { Machine } from "../machine/machine.ts";
import { MOST_MEMORY_BYTES } from "../runtime/limits.ts";
import { bytesOf } from "./arguments.ts";
import { decodeText } from "./output.ts";

/** A string of code points has a cell for each, and then one of 0. */
const WIDE_BYTES = 8;
const LAST_CODE_POINT = 0x10ffff;
const REPLACEMENT = 0xfffd;

/** Few enough to be the arguments of a call. */
const POINTS_AT_ONCE = 4096;

function wideBytesOf(text: string): Uint8Array {
  const view = new DataView(new ArrayBuffer(WIDE_BYTES * (text.length + 1)));
  let end = 0;
  for (const character of text) {
    view.setUint32(end, character.codePointAt(0) as number, true);
    end += WIDE_BYTES;
  }
  return new Uint8Array(view.buffer, 0, end + WIDE_BYTES);
}

export function languageOf({ program }: Machine): Description {
  return LANGUAGES[program.language as LanguageName];
}

class NoRoom extends HostError {
  constructor(bytes: number) {
    super(`out of memory: there is no room for ${bytes} bytes more`, "ENOMEM");
  }
}

/** A program's own memory, in bytes and strings. While the program runs, it pays fuel for each byte that is moved. */
export class Heap {
  readonly lent: LentBlocks;
  readonly hasWideStrings: boolean;
  /** The blocks that the host has allocated, and will free itself. */
  private readonly owned = new Set<number>();

  constructor(readonly core: Machine) {
    this.lent = new LentBlocks(core);
    this.hasWideStrings = languageOf(core).strings === "code points";
  }

  encode(text: string): Uint8Array {
    return this.hasWideStrings ? wideBytesOf(text) : bytesOf(text);
  }

  /** The block lasts until it is freed. */
  allocate(bytes: Uint8Array): number {
    const address = this.core.isRunning ? this.copyIn(bytes) : this.lending(() => this.copyIn(bytes));
    this.lent.forget(address);
    this.owned.add(address);
    return address;
  }

  free(address: number): boolean {
    this.owned.delete(address);
    this.lent.forget(address);
    return address >= 0 && address <= MOST_MEMORY_BYTES && this.core.useHeap("free", address) !== 0;
  }

  /** The block lasts while the program holds its address. Only for use inside `lending`. */
  lend(bytes: Uint8Array): number {
    const address = this.copyIn(bytes);
    this.owned.delete(address);
    this.lent.add(address);
    return address;
  }

  /** Makes a block that the program has given to the host last only while the program holds its address too. */
  adopt(address: number): void {
    if (!this.owned.has(address)) this.lent.add(address);
  }

  /** No collection can see what `allocate` has made so far, so one comes only before it, or before a second try. */
  lending<Result>(allocate: () => Result): Result {
    if (this.lent.isDue) this.lent.collect();
    try {
      return allocate();
    } catch (error) {
      if (!(error instanceof NoRoom)) throw error;
      this.charge(this.lent.collect());
      return allocate();
    }
  }

  /** Throws a `RangeError` for a place outside memory. The view is good until the program next runs or allocates. */
  stretch(address: number, length: number): Uint8Array {
    const bytes = length === 0 ? new Uint8Array(0) : this.core.memory.user(address, length);
    if (!bytes) throw new RangeError(`the ${length} bytes from address ${address} would reach outside memory`);
    this.charge(length);
    return bytes;
  }

  readString(address: number, length: number): string {
    return this.hasWideStrings ? this.readWide(address) : decodeText(this.stretch(address, length));
  }

  private readWide(start: number): string {
    const { memory } = this.core;
    const { view, layout } = memory;
    const end = start < layout.lowestAddress ? 0 : memory.get("memoryEnd") - WIDE_BYTES;
    const points: number[] = [];
    let text = "";
    for (let address = start; address <= end; address += WIDE_BYTES) {
      const low = view.getUint32(layout.user + address, true);
      const point = low > LAST_CODE_POINT || view.getUint32(layout.user + address + 4) !== 0 ? REPLACEMENT : low;
      if (point !== 0 && points.push(point) < POINTS_AT_ONCE) continue;
      this.charge(WIDE_BYTES * points.length);
      text += String.fromCodePoint(...points.splice(0));
      if (point === 0) return text;
    }
    throw new RangeError(`the string at address ${start} would reach outside memory`);
  }

  private copyIn(bytes: Uint8Array): number {
    const { length } = bytes;
    this.charge(length);
    const address = length > MOST_MEMORY_BYTES ? 0 : this.core.useHeap("allocate", length);
    if (address === 0) throw new NoRoom(length);
    this.core.memory.user(address, length)?.set(bytes);
    return address;
  }

  private charge(bytes: number): void {
    if (this.core.isRunning) this.core.chargeBytes(bytes);
  }
}
