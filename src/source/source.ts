/** A program's text after decoding: no byte-order mark, and every line ends in `\n`. */
export interface Source {
  readonly name: string;
  readonly text: string;
}

/** A stretch of a source, in UTF-16 offsets. */
export interface Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

/** Both count from 1. Columns count code points. */
export interface Location {
  readonly line: number;
  readonly column: number;
}

const lineStartCache = new WeakMap<Source, number[]>();

export function lineStarts(source: Source): number[] {
  let starts = lineStartCache.get(source);
  if (!starts) {
    starts = [0];
    for (let at = source.text.indexOf("\n"); at >= 0; at = source.text.indexOf("\n", at + 1)) starts.push(at + 1);
    lineStartCache.set(source, starts);
  }
  return starts;
}

/** The index of the last item whose key is at most `value`, in a list sorted by that key. */
export function lastAtMost<T>(sorted: readonly T[], value: number, key: (item: T) => number): number {
  let low = 0;
  let high = sorted.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (key(sorted[middle]) <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The whole line that holds `offset`, without its line end. */
export function lineAround(source: Source, offset: number): Span & { readonly line: number } {
  const starts = lineStarts(source);
  const index = lastAtMost(starts, offset, (start) => start);
  const end = index + 1 < starts.length ? starts[index + 1] - 1 : source.text.length;
  return { source, start: starts[index], end, line: index + 1 };
}

const pairCache = new WeakMap<Source, number[]>();

/** The offset of each low surrogate, after a sentinel of -1. A column is then found by binary search. */
function offsetsOfPairs(source: Source): number[] {
  let offsets = pairCache.get(source);
  if (!offsets) {
    offsets = [-1];
    for (const { index } of source.text.matchAll(/[\ud800-\udbff][\udc00-\udfff]/g)) offsets.push(index + 1);
    pairCache.set(source, offsets);
  }
  return offsets;
}

export function locate({ source, start }: Span): Location {
  const around = lineAround(source, start);
  const pairs = offsetsOfPairs(source);
  const pairsBefore = (offset: number): number => lastAtMost(pairs, offset - 1, (at) => at);
  return { line: around.line, column: 1 + start - around.start - (pairsBefore(start) - pairsBefore(around.start)) };
}

/** Like `locate` for each, in linear time however long the lines are. */
export function locateAll(spans: readonly Span[]): Location[] {
  const locations = new Array<Location>(spans.length);
  const reached = new Map<Source, Location & { start: number }>();
  for (const index of [...spans.keys()].sort((a, b) => spans[a].start - spans[b].start)) {
    const { source, start } = spans[index];
    const last = reached.get(source) ?? { line: 1, column: 1, start: 0 };
    let { line, column } = last;
    for (const character of source.text.slice(last.start, start)) {
      if (character === "\n") [line, column] = [line + 1, 1];
      else column++;
    }
    locations[index] = { line, column };
    reached.set(source, { line, column, start });
  }
  return locations;
}

export function textOf({ source, start, end }: Span): string {
  return source.text.slice(start, end);
}

/** `file:line:col` */
export function describePlace(span: Span): string {
  const { line, column } = locate(span);
  return `${span.source.name}:${line}:${column}`;
}
