/** As a float, a smaller cell would be next to zero, so it is a count even in STABLE's float mode. */
const LEAST_GLOSSED = 1n << 23n;

/** A cell as what it seems to stand for, or else as its number. */
export function spellCell(cell: bigint, gloss: (cell: bigint) => string | undefined): string {
  return (cell >= LEAST_GLOSSED || cell <= -LEAST_GLOSSED ? gloss(cell) : undefined) ?? String(cell);
}
