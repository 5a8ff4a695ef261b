// The arguments and results of a call.
import type { Machine } from "../machine/machine.ts";
import { quote } from "../source/diagnostic.ts";
import { asString, mismatch } from "./arguments.ts";
import { CELL_CODECS, readCells, writeCells } from "./cells.ts";
import type { Cell, Language } from "./types.ts";

export function routineOfWord({ program }: Machine, word: string): number {
  const routine = program.words.get(word);
  if (routine === undefined) throw new RangeError(`the program has no word ${quote(asString("the word", word))}`);
  return routine;
}

export function writeStack({ memory }: Machine, cells: readonly unknown[]): void {
  const { cell, cellBytes, stack, stackLimit } = memory.layout;
  const [codec, most] = [CELL_CODECS[cell], stackLimit / cellBytes];
  if (cells.length > most) throw mismatch("the arguments", `at most ${most}`, cells, RangeError);
  const bad = writeCells(codec, memory.view, stack, cellBytes, cells);
  if (bad >= 0) throw mismatch(`argument ${bad}`, codec.wanted, cells[bad]);
  memory.depth = cells.length;
}

export function readStack<L extends Language>({ memory }: Machine): Cell<L>[] {
  const { view, layout, depth } = memory;
  return readCells(CELL_CODECS[layout.cell], view, layout.stack, layout.cellBytes, depth) as Cell<L>[];
}
