import { FRAME_HEADER_BYTES, OUTSIDE, positionOf } from "../bytecode/frames.ts";
import { ARGUMENT_ENTRY_BYTES } from "../bytecode/instructions/host.ts";
import type { Program } from "../bytecode/program.ts";
import { addressOfRegister, type Layout, REGISTER_AT, type Register, roundUp, SLACK_BYTES } from "../runtime/layout.ts";
import { PAGE_BYTES } from "../wasm/module-builder.ts";
import type { Host } from "./host.ts";

/** The bytes that a program's data and arguments take before it has allocated anything. */
export function initialBytes(program: Program, args: readonly Uint8Array[]): number {
  const argumentBytes = args.reduce((sum, { length }) => sum + ARGUMENT_ENTRY_BYTES + length + 1, 0);
  return roundUp(argumentTable(program) + argumentBytes, 8);
}

function argumentTable({ lowestAddress, data, reservedBytes }: Program): number {
  return roundUp(lowestAddress + data.length + reservedBytes, 8);
}

/** A machine's WebAssembly memory, as the host sees it. */
export class Memory {
  readonly wasm: WebAssembly.Memory;
  private readonly isShared: boolean;
  private cachedBytes: Uint8Array<ArrayBuffer>;
  private cachedView: DataView;

  constructor(
    readonly layout: Layout,
    program: Program,
    args: readonly Uint8Array[],
    limit: number,
    allocate: Host["allocate"] = (pages) => new WebAssembly.Memory(pages),
  ) {
    const heapStart = initialBytes(program, args);
    const end = Math.min(roundUp(heapStart + SLACK_BYTES + 1, PAGE_BYTES) - SLACK_BYTES, limit);
    const pagesFor = (bytes: number): number => Math.ceil((layout.user + bytes + SLACK_BYTES) / PAGE_BYTES);
    this.wasm = allocate({ initial: pagesFor(end), maximum: pagesFor(limit) }, layout);
    this.isShared = layout.tallyBytes !== undefined;
    this.cachedBytes = new Uint8Array(this.wasm.buffer);
    this.cachedView = new DataView(this.wasm.buffer);
    this.set("memoryEnd", end);
    this.set("memoryLimit", limit);
    this.set("heapStart", heapStart);
    this.set("heapTop", heapStart);
    this.place(program);
    this.placeArguments(argumentTable(program), args);
  }

  /** Writes the program's data, references and variables, except what it has from an earlier one that it extends. */
  place({ data, references, variables, lowestAddress }: Program, earlier?: Program): void {
    const { layout } = this;
    const known = earlier?.data.length ?? 0;
    this.bytes.set(data.subarray(known), layout.user + lowestAddress + known);
    for (let index = earlier?.references.length ?? 0; index < references.length; index++)
      this.view.setInt32(layout.references + 4 * index, positionOf(references[index]), true);
    for (let index = earlier?.variables.length ?? 0; index < variables.length; index++)
      if (variables[index].initial) this.setVariable(index, variables[index].initial);
  }

  /** The whole memory. Growth empties older views, so keep none across a run. */
  get bytes(): Uint8Array<ArrayBuffer> {
    this.refresh();
    return this.cachedBytes;
  }

  get view(): DataView {
    this.refresh();
    return this.cachedView;
  }

  get(register: Register): number {
    return this.view.getInt32(addressOfRegister(register), true);
  }

  set(register: Register, value: number): void {
    this.view.setInt32(addressOfRegister(register), value, true);
  }

  /** What is left of the slice that the code has been given. */
  get fuel(): number {
    return this.view.getInt32(REGISTER_AT.fuel, true);
  }

  set fuel(fuel: number) {
    this.view.setInt32(REGISTER_AT.fuel, fuel, true);
  }

  /** Readies the registers for a call from outside. */
  standAt(position: number): void {
    const { view } = this;
    view.setInt32(REGISTER_AT.position, position, true);
    view.setInt32(REGISTER_AT.fp, 0, true);
    view.setInt32(REGISTER_AT.aux, 0, true);
    view.setInt32(REGISTER_AT.exit, 0, true);
    this.setCallerOf(0, OUTSIDE);
  }

  /** A stretch of the program's own memory, if all of it is inside. */
  user(address: number, length: number): Uint8Array<ArrayBuffer> | undefined {
    const { lowestAddress, user } = this.layout;
    const isInside = address >= lowestAddress && length >= 0 && address + length <= this.get("memoryEnd");
    return isInside ? this.bytes.subarray(user + address, user + address + length) : undefined;
  }

  /** The address counts in the whole memory. */
  getCell(address: number): bigint {
    return this.layout.cell === "i32"
      ? BigInt(this.view.getInt32(address, true))
      : this.view.getBigInt64(address, true);
  }

  setCell(address: number, value: bigint): void {
    if (this.layout.cell === "i32") this.view.setInt32(address, Number(BigInt.asIntN(32, value)), true);
    else this.view.setBigInt64(address, value, true);
  }

  getVariable(index: number): bigint {
    return this.getCell(this.layout.variables + index * this.layout.cellBytes);
  }

  setVariable(index: number, value: bigint): void {
    this.setCell(this.layout.variables + index * this.layout.cellBytes, value);
  }

  /** The stack is in memory between runs, and during a service that works on it. */
  get depth(): number {
    return this.view.getInt32(REGISTER_AT.sp, true) / this.layout.cellBytes;
  }

  set depth(depth: number) {
    this.view.setInt32(REGISTER_AT.sp, depth * this.layout.cellBytes, true);
  }

  /** The bottom item has index 0. */
  getItem(index: number): bigint {
    return this.getCell(this.layout.stack + index * this.layout.cellBytes);
  }

  /** At most that many, from the deepest up. */
  topItems(most: number): bigint[] {
    const length = Math.min(this.depth, most);
    return Array.from({ length }, (_, at) => this.getItem(this.depth - length + at));
  }

  setItem(index: number, value: bigint): void {
    this.setCell(this.layout.stack + index * this.layout.cellBytes, value);
  }

  /** The position of the call that made the frame. */
  callerOf(fp: number): number {
    return this.view.getInt32(this.layout.frames + fp - FRAME_HEADER_BYTES, true);
  }

  setCallerOf(fp: number, position: number): void {
    this.view.setInt32(this.layout.frames + fp - FRAME_HEADER_BYTES, position, true);
  }

  private refresh(): void {
    // Growth empties the views of a plain memory, and leaves those of a shared one too short.
    if (this.isShared ? this.cachedBytes.buffer === this.wasm.buffer : this.cachedBytes.length > 0) return;
    this.cachedBytes = new Uint8Array(this.wasm.buffer);
    this.cachedView = new DataView(this.wasm.buffer);
  }

  private placeArguments(table: number, args: readonly Uint8Array[]): void {
    const { user } = this.layout;
    this.set("arguments", table);
    this.set("argumentCount", args.length);
    let address = table + args.length * ARGUMENT_ENTRY_BYTES;
    for (const [index, text] of args.entries()) {
      this.view.setInt32(user + table + index * ARGUMENT_ENTRY_BYTES, address, true);
      this.view.setInt32(user + table + index * ARGUMENT_ENTRY_BYTES + 4, text.length, true);
      this.bytes.set(text, user + address);
      address += text.length + 1;
    }
  }
}
