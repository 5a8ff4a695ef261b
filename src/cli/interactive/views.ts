// The machine's state as lines of text.
import { printable } from "../../source/render.ts";
import type { Binding } from "../../tools/live/live-language.ts";

export type Spell = (cell: bigint, below?: bigint) => string;

/** About as many items as fit on a line. */
export const ITEMS_AT_A_GLANCE = 20;

/** The items are the top of a stack of that depth, and the last is on top. */
export function stackLine(label: string, items: readonly bigint[], depth: number, spell: Spell): string {
  const hidden = depth > items.length ? [`(${depth - items.length} more)`] : [];
  return printable(
    `${label}: ${[...hidden, ...items.map((cell, at) => spell(cell, items[at - 1]))].join(" ") || "empty"}`,
  );
}

export function bindingLines(bindings: readonly Binding[], spell: Spell): string[] {
  return bindings.map(({ name, value, isSelected }) =>
    printable(`${name} = ${spell(value)}${isSelected ? " (selected)" : ""}`),
  );
}
