// Typed values, to cells and back.
import type { Description } from "../languages/language.ts";
import { HostError } from "../machine/host.ts";
import { asBoolean, asBytes, asString, mismatch } from "./arguments.ts";
import { CELL_CODECS } from "./cells.ts";
import { type Heap, languageOf } from "./heap.ts";
import type { Shape, ValueType } from "./types.ts";

type AnyCell = number | bigint;

export const VALUE_TYPES: readonly ValueType[] = ["int", "bool", "float", "string", "bytes"];

export function takesMemory(shape: Shape): boolean {
  return typeof shape !== "number" && shape.some((type) => type === "string" || type === "bytes");
}

function widthOf(type: ValueType, { strings }: Description): number {
  return type === "bytes" || (type === "string" && strings === "utf-8") ? 2 : 1;
}

export function countCells(shape: Shape, language: Description): number {
  return typeof shape === "number" ? shape : shape.reduce((sum, type) => sum + widthOf(type, language), 0);
}

const bits = new DataView(new ArrayBuffer(8));

/** The cell that stands for 1.0 now, in a language whose floats are fixed point. */
function fixedBase({ core }: Heap): number | undefined {
  const variable = languageOf(core).fixedBaseVariable?.(core.program);
  if (variable === undefined) return undefined;
  return variable < 0 ? 1 : Number(core.memory.getVariable(variable));
}

function floatOf(heap: Heap, cell: AnyCell): number {
  const base = fixedBase(heap);
  if (base !== undefined) return Number(cell) / base;
  CELL_CODECS[heap.core.program.cell].write(bits, 0, cell);
  return typeof cell === "bigint" ? bits.getFloat64(0, true) : bits.getFloat32(0, true);
}

function cellOfFloat(heap: Heap, name: string, value: unknown): AnyCell {
  if (typeof value !== "number") throw mismatch(name, "a number", value);
  const base = fixedBase(heap);
  if (base !== undefined) {
    // Cutting toward zero, as literals are, would make 0.29 into 0.28.
    const cell = Math.sign(value) * Math.round(Math.abs(value) * base);
    if ((cell | 0) !== cell)
      throw mismatch(name, `a number that fits a cell under the base ${base}`, value, RangeError);
    return cell;
  }
  const { cell } = heap.core.program;
  if (cell === "i64") bits.setFloat64(0, value, true);
  else bits.setFloat32(0, value, true);
  return CELL_CODECS[cell].read(bits, 0);
}

/** The program has chosen the place, so one outside memory is its fault. A negative length counts as 0, as in its words. */
function readBlock(heap: Heap, type: "string" | "bytes", address: number, length: number): unknown {
  try {
    const count = Math.max(length, 0);
    return type === "string" ? heap.readString(address, count) : heap.stretch(address, count).slice();
  } catch (error) {
    // Each engine has its own error for a string that is too long.
    const isRefusal = error instanceof RangeError || (error as { code?: unknown }).code === "ERR_STRING_TOO_LONG";
    throw isRefusal ? new HostError((error as Error).message, "EFAULT") : error;
  }
}

/** With `adopts`, a block that holds one of the values is freed once the program no longer holds its address. */
export function valuesOf(
  heap: Heap,
  types: readonly ValueType[],
  cells: readonly AnyCell[],
  adopts = false,
): unknown[] {
  const language = languageOf(heap.core);
  let next = 0;
  return types.map((type) => {
    const cell = cells[next];
    const width = widthOf(type, language);
    next += width;
    if (type === "int") return cell;
    if (type === "bool") return Number(cell) !== 0;
    if (type === "float") return floatOf(heap, cell);
    if (adopts) heap.adopt(Number(cell));
    return readBlock(heap, type, Number(cell), width === 2 ? Number(cells[next - 1]) : 0);
  });
}

function convert(heap: Heap, type: ValueType, value: unknown, name: string): AnyCell[] {
  if (type === "float") return [cellOfFloat(heap, name, value)];
  if (type === "bool") return [asBoolean(name, value) ? -1 : 0];
  if (type === "int") {
    const codec = CELL_CODECS[heap.core.program.cell];
    if (!codec.accepts(value)) throw mismatch(name, codec.wanted, value);
    return [value as AnyCell];
  }
  const bytes = type === "string" ? heap.encode(asString(name, value)) : asBytes(name, value);
  return [heap.lend(bytes), bytes.length].slice(0, widthOf(type, languageOf(heap.core)));
}

export function cellsOf(
  heap: Heap,
  types: readonly ValueType[],
  values: readonly unknown[],
  nameOf: (index: number) => string,
): AnyCell[] {
  const convertAll = (): AnyCell[] => {
    const cells: AnyCell[] = [];
    for (let at = 0; at < types.length; at++) cells.push(...convert(heap, types[at], values[at], nameOf(at)));
    return cells;
  };
  return takesMemory(types) ? heap.lending(convertAll) : convertAll();
}
