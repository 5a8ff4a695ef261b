import { ByteWriter } from "./byte-writer.ts";
import type { Body, FunctionBuilder, FunctionHandle, Signature, TableSlot } from "./function-builder.ts";
import type { Expr } from "./node.ts";
import { TYPE_CODES } from "./operators.ts";
import { scratchWriter } from "./scratch.ts";

export const PAGE_BYTES = 0x10000;

const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const SECTION = {
  custom: 0,
  type: 1,
  import: 2,
  function: 3,
  table: 4,
  memory: 5,
  export: 7,
  element: 9,
  code: 10,
  data: 11,
  dataCount: 12,
} as const;
/** A shared memory must state a maximum. */
const SHARED_LIMITS = 3;
const MOST_PAGES = 1 << 16;

const KIND = { function: 0, table: 1, memory: 2 } as const;
/** No locals, and a trap. */
const NO_BODY: Body = { bytes: new Uint8Array([0, 0x00, 0x0b]), rareBranches: [] };

/** A branch hint: its length, and its value. */
const UNLIKELY = [1, 0];

const FUNCREF = 0x70;

function writeOffset(out: ByteWriter, offset: number): ByteWriter {
  return out
    .byte(0x41)
    .signed(BigInt(offset | 0))
    .byte(0x0b);
}

/** Collects a module's parts and encodes them. All imports come before the first `declare`. */
export class ModuleBuilder {
  private readonly types: Signature[] = [];
  private readonly typeIndices = new Map<string, number>();
  private readonly imports: Uint8Array[] = [];
  private importedFunctions = 0;
  private readonly declared: FunctionHandle[] = [];
  private readonly bodies: Body[] = [];
  private readonly tables: (readonly FunctionHandle[])[] = [];
  private readonly exports: [name: string, kind: number, index: number][] = [];
  private readonly memories: number[] = [];
  private readonly segments: { bytes: Uint8Array; address?: number }[] = [];

  /** A module with the same imports and functions, of which only those in `kept` have their bodies. */
  fork(kept: ReadonlySet<FunctionHandle>): ModuleBuilder {
    const copy = new ModuleBuilder();
    copy.importedFunctions = this.importedFunctions;
    for (const type of this.types) copy.typeIndex(type);
    copy.imports.push(...this.imports);
    copy.declared.push(...this.declared);
    copy.segments.push(...this.segments);
    for (const [at, handle] of this.declared.entries()) copy.bodies[at] = kept.has(handle) ? this.bodies[at] : NO_BODY;
    return copy;
  }

  importMemory(from: string, name: string, isShared: boolean): void {
    const entry = scratchWriter().text(from).text(name).byte(KIND.memory);
    this.imports.push((isShared ? entry.bytes([SHARED_LIMITS, 0]).unsigned(MOST_PAGES) : entry.bytes([0, 0])).view());
  }

  importFunction(from: string, name: string, signature: Signature): FunctionHandle {
    const entry = scratchWriter().text(from).text(name).byte(KIND.function);
    this.imports.push(entry.unsigned(this.typeIndex(signature)).view());
    return { params: signature.params, results: signature.results, index: this.importedFunctions++ };
  }

  /** Reserves a function, so that it can be called before `define` gives it a body. */
  declare({ params, results }: Signature): FunctionHandle {
    const handle = { params, results, index: this.importedFunctions + this.declared.length };
    this.declared.push(handle);
    return handle;
  }

  define(code: FunctionBuilder): void {
    this.bodies[code.handle.index - this.importedFunctions] = code.encode();
  }

  /** Adds a table of functions with one signature, and gives the way to pick one at run time. */
  table(signature: Signature, functions: readonly FunctionHandle[]): (slot: Expr) => TableSlot {
    const table = this.tables.push(functions) - 1;
    const typeIndex = this.typeIndex(signature);
    return (slot) => ({ params: signature.params, results: signature.results, table, typeIndex, slot });
  }

  /** Adds an empty table, which the host grows and fills. */
  exportTable(name: string, signature: Signature): (slot: Expr) => TableSlot {
    this.exports.push([name, KIND.table, this.tables.length]);
    return this.table(signature, []);
  }

  export(name: string, handle: FunctionHandle): void {
    this.exports.push([name, KIND.function, handle.index]);
  }

  /** Gives the module a memory of its own, in place of an imported one. */
  exportMemory(name: string, pages: number): void {
    this.exports.push([name, KIND.memory, this.memories.push(pages) - 1]);
  }

  /** Adds bytes that memory starts with. Without an address they wait for `loadData`, which takes the result. */
  data(bytes: Uint8Array, address?: number): number {
    return this.segments.push({ bytes, address }) - 1;
  }

  encode(): Uint8Array<ArrayBuffer> {
    const module = new ByteWriter().bytes(HEADER);
    const section = <T>(id: number, items: readonly T[], write: (out: ByteWriter, item: T) => unknown): void => {
      if (items.length === 0) return;
      const out = scratchWriter();
      module.byte(id).sized(out.list(items, (item) => write(out, item)).view());
    };
    const declaredTypes = this.declared.map((handle) => this.typeIndex(handle));
    section(SECTION.type, this.types, (out, { params, results }) => {
      out.byte(0x60).sized(params.map((type) => TYPE_CODES[type]));
      out.sized(results.map((type) => TYPE_CODES[type]));
    });
    section(SECTION.import, this.imports, (out, entry) => out.bytes(entry));
    section(SECTION.function, declaredTypes, (out, type) => out.unsigned(type));
    section(SECTION.table, this.tables, (out, { length }) =>
      length > 0 ? out.bytes([FUNCREF, 1]).unsigned(length).unsigned(length) : out.bytes([FUNCREF, 0, 0]),
    );
    section(SECTION.memory, this.memories, (out, pages) => out.byte(0).unsigned(pages));
    section(SECTION.export, this.exports, (out, [name, kind, index]) => out.text(name).byte(kind).unsigned(index));
    section(SECTION.element, [...this.tables.entries()], (out, [table, functions]) => {
      writeOffset(out.byte(2).unsigned(table), 0).byte(KIND.function);
      out.list(functions, ({ index }) => out.unsigned(index));
    });
    section(SECTION.dataCount, this.segments, () => {});
    module.byte(SECTION.custom).sized(this.branchHints());
    section(SECTION.code, this.bodies, (out, { bytes }) => out.sized(bytes));
    section(SECTION.data, this.segments, (out, { bytes, address }) =>
      (address === undefined ? out.byte(1) : writeOffset(out.byte(0), address)).sized(bytes),
    );
    return module.view();
  }

  /** A host that reads these keeps rare paths out of the way, and their needs out of its registers. Others ignore them. */
  private branchHints(): Uint8Array {
    const out = scratchWriter().text("metadata.code.branch_hint");
    const hinted = [...this.bodies.keys()].filter((at) => this.bodies[at].rareBranches.length > 0);
    const writeHints = (at: number): unknown =>
      out
        .unsigned(this.importedFunctions + at)
        .list(this.bodies[at].rareBranches, (offset) => out.unsigned(offset).bytes(UNLIKELY));
    return out.list(hinted, writeHints).view();
  }

  private typeIndex(signature: Signature): number {
    const key = `${signature.params}>${signature.results}`;
    let index = this.typeIndices.get(key);
    if (index === undefined) {
      index = this.types.push(signature) - 1;
      this.typeIndices.set(key, index);
    }
    return index;
  }
}
