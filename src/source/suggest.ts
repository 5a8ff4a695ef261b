import { pace } from "./deadline.ts";
import { quote } from "./diagnostic.ts";
import { type Advice, replacement } from "./fix.ts";
import type { Span } from "./source.ts";

/** Edits that turn one name into the other, where swapping two neighbours counts as one. It stops counting past `most`. */
function editDistance(from: string, to: string, most: number): number {
  let older: number[] = [];
  let previous = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let row = 1; row <= from.length; row++) {
    const current = [row];
    for (let column = 1; column <= to.length; column++) {
      const replaced = previous[column - 1] + (from[row - 1] === to[column - 1] ? 0 : 1);
      const isSwap = row > 1 && column > 1 && from[row - 1] === to[column - 2] && from[row - 2] === to[column - 1];
      const swapped = isSwap ? older[column - 2] + 1 : replaced;
      current.push(Math.min(previous[column] + 1, current[column - 1] + 1, replaced, swapped));
    }
    if (Math.min(...current) > most) return most + 1;
    [older, previous] = [previous, current];
  }
  return previous[to.length];
}

/** Longer names get no suggestion, since comparing them takes time by the square. */
const LONGEST_COMPARED = 64;

/** In a shorter name, another first letter makes another word: `rand` is no slip for `and`. */
const SHORTEST_WITH_ANY_START = 5;

/** The known names that are equally near, if any is near enough, and how many edits away they are. */
function nearest(name: string, known: Iterable<string>): [names: string[], distance: number] {
  const lower = name.toLowerCase();
  let found: string[] = [];
  let allowed = name.length > LONGEST_COMPARED ? -1 : Math.min(3, Math.floor((name.length + 1) / 3));
  for (const candidate of known) {
    pace();
    if (Math.abs(candidate.length - name.length) > allowed) continue;
    const other = candidate.toLowerCase();
    const startsAlike = lower[0] === other[0] || (lower[0] === other[1] && lower[1] === other[0]);
    if (!startsAlike && name.length < SHORTEST_WITH_ANY_START) continue;
    const distance = editDistance(lower, other, allowed);
    if (distance > allowed) continue;
    found = distance < allowed ? [candidate] : [...found, candidate];
    allowed = distance;
  }
  return [found, allowed];
}

/** "did you mean …?", if one of the known names is near enough. The first of equally near names wins. */
export function didYouMean(name: string, known: Iterable<string>): string | undefined {
  const [[best]] = nearest(name, known);
  return best === undefined ? undefined : `did you mean ${quote(best)}?`;
}

/** The same with a fix, if just one name differs only in case, or by one slip in a name that is not very short. */
export function adviseSpelling(name: string, span: Span, known: Iterable<string>): Advice | undefined {
  const [names, distance] = nearest(name, known);
  if (names.length === 0) return undefined;
  const isSure = new Set(names).size === 1 && (distance === 0 || (distance === 1 && name.length > 3));
  return { hint: didYouMean(name, names), fix: isSure ? replacement(span, names[0]) : undefined };
}
