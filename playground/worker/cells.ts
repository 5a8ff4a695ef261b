/** As a float, a smaller cell would be next to zero, so it is a count even in STABLE's float mode. */
const LEAST_GLOSSED = 1n << 23n;

/** What can be guessed of a machine's cells. */
export interface Guesses {
  gloss(cell: bigint): string | undefined;
  quotedString(cell: bigint, below?: bigint): string | undefined;
}

/** A cell as what it seems to stand for, or else as its number. `below` is the item under it, if it is on a stack. */
export function spellCell(guesses: Guesses, cell: bigint, below?: bigint): string {
  const text = guesses.quotedString(cell, below);
  if (text) return `${cell} ${text}`;
  return (cell >= LEAST_GLOSSED || cell <= -LEAST_GLOSSED ? guesses.gloss(cell) : undefined) ?? String(cell);
}
