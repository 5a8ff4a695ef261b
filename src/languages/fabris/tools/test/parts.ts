// Cuts a program's top level into its tests and the code between them. Each part can then be run on its own.

import { lineAround } from "../../../../source/source.ts";
import { Body, type Item, type Loop } from "../../syntax.ts";
import type { Word } from "../../words/word.ts";

export interface Part {
  readonly isTest: boolean;
  readonly items: readonly Item[];
}

/** Runs of items that cannot be cut apart: a conditional, a loop, or else one item. */
function statementsOf(items: readonly Item[]): Item[][] {
  const statements: Item[][] = [];
  const awaited = new Set<number>();
  for (const item of items) {
    if (awaited.size === 0) statements.push([]);
    statements[statements.length - 1].push(item);
    if (item.kind === "jump" || item.kind === "jump-unless") awaited.add(item.label);
    else if (item.kind === "begin") awaited.add(item.loop.exit);
    else if (item.kind === "label") awaited.delete(item.label);
  }
  return statements;
}

function usesWord(item: Item, name: string): boolean {
  return item.kind === "word" && item.word.name === name;
}

/** A test ends with the line of its last `ok`. A test with no `ok` of its own runs up to the next test. */
function lengthOfTest(statements: readonly Item[][]): number {
  const { source } = statements[0][0].span;
  const isOwn = (statement: Item[]): boolean => statement[0].span.source === source;
  const last = statements.findLastIndex((each) => isOwn(each) && each.some((item) => usesWord(item, "ok")));
  if (last < 0) return statements.findLastIndex(isOwn) + 1;
  const { end } = lineAround(source, (statements[last].at(-1) as Item).span.start);
  return statements.findLastIndex((each, at) => at <= last || (isOwn(each) && each[0].span.start < end)) + 1;
}

export function partsOf(items: readonly Item[], marker: Word): Part[] {
  const runs: Item[][][] = [[]];
  for (const statement of statementsOf(items)) {
    if (usesWord(statement[0], marker.name)) runs.push([]);
    runs[runs.length - 1].push(statement);
  }
  return runs
    .flatMap((run, at) => {
      const length = at === 0 ? 0 : lengthOfTest(run);
      return [
        { isTest: true, items: run.slice(0, length).flat() },
        { isTest: false, items: run.slice(length).flat() },
      ];
    })
    .filter(({ items }) => items.length > 0);
}

/** The part as a top level of its own, with labels that count from 0. */
export function bodyOf({ items }: Part): Body {
  const body = new Body("top", "top", { ...items[0].span });
  const labels = new Map<number, number>();
  const loops = new Map<Loop, Loop>();
  const labelFor = (label: number): number => labels.get(label) ?? labels.set(label, body.labels++).size - 1;
  for (const item of items) {
    if (item.kind === "word" && (item.word.returnStack || item.word.showsReturnStack)) body.returnStackUses++;
    if (item.kind === "begin") loops.set(item.loop, { ...item.loop, exit: labelFor(item.loop.exit) });
    if ("loop" in item) body.items.push({ ...item, loop: loops.get(item.loop) as Loop });
    else body.items.push("label" in item ? { ...item, label: labelFor(item.label) } : item);
  }
  body.items.push({ kind: "return", span: items[items.length - 1].span });
  return body;
}
