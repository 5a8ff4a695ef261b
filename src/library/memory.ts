import type { Machine } from "../machine/machine.ts";
import { asBytes, asString, mismatch } from "./arguments.ts";
import { CELL_CODECS } from "./cells.ts";
import { type Heap, languageOf } from "./heap.ts";
import type { Session } from "./session.ts";
import type { Cell, CellInput, Language, Memory } from "./types.ts";

/** A machine's memory, for the host and for its words. */
export class HostMemory<L extends Language> implements Memory<L> {
  readonly #core: Machine;
  readonly #session: Session;

  constructor(core: Machine, session: Session) {
    this.#core = core;
    this.#session = session;
  }

  allocateString(text: string): Cell<L>[] {
    return this.#use((heap) => {
      const cells = this.allocateBytes(heap.encode(asString("the text", text)));
      return heap.hasWideStrings ? [cells[0]] : cells;
    });
  }

  allocateBytes(bytes: Uint8Array): [address: Cell<L>, length: Cell<L>] {
    const address = this.#use((heap) => heap.allocate(asBytes("the bytes", bytes)));
    const { of } = CELL_CODECS[this.#core.program.cell];
    return [of(address) as Cell<L>, of(bytes.length) as Cell<L>];
  }

  free(address: CellInput<L>): void {
    if (!this.#use((heap) => heap.free(this.#numberOf("the address", address)))) {
      throw new RangeError(`there is no allocated block at address ${address}`);
    }
  }

  readString(...[address, length]: CellInput<L>[]): string {
    return this.#use((heap) => {
      const start = this.#numberOf("the address", address);
      return heap.readString(start, heap.hasWideStrings ? 0 : this.#numberOf("the length", length));
    });
  }

  readBytes(address: CellInput<L>, length: CellInput<L>): Uint8Array {
    return this.#stretch(address, length).slice();
  }

  writeBytes(address: CellInput<L>, bytes: Uint8Array): void {
    this.#stretch(address, asBytes("the bytes", bytes).length).set(bytes);
  }

  #numberOf(name: string, cell: unknown): number {
    const codec = CELL_CODECS[this.#core.program.cell];
    if (!codec.accepts(cell)) throw mismatch(name, codec.wanted, cell);
    return Number(cell);
  }

  #stretch(address: unknown, length: unknown): Uint8Array {
    return this.#use((heap) =>
      heap.stretch(this.#numberOf("the address", address), this.#numberOf("the length", length)),
    );
  }

  #use<Result>(action: (heap: Heap) => Result): Result {
    const [core, session] = [this.#core, this.#session];
    session.requireUndisposed();
    const { strings, title } = languageOf(core);
    if (!strings) throw new TypeError(`${title} has no strings and no heap`);
    try {
      return action(session.heapOf(core));
    } catch (error) {
      throw session.publish(core.isRunning ? core.asFault(error) : error, core.program.routines[0].span);
    }
  }
}
