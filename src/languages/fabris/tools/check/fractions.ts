// The fixed-point base starts as 1, under which every fraction is cut off.
import { quote } from "../../../../source/diagnostic.ts";
import { atStartOf, fixOf } from "../../../../source/fix.ts";
import { textOf } from "../../../../source/source.ts";
import { type Finding, finding } from "../../../../tools/check/finding.ts";

import type { Body, Item } from "../../syntax.ts";

function wordOf(item: Item): string | undefined {
  if (item.kind === "word") return item.word.name;
  const meaning = item.kind === "name" ? item.meaning : undefined;
  const isBuiltin = meaning?.kind === "builtin" || (meaning?.kind === "defined" && meaning.body.kind === "builtin");
  return isBuiltin ? meaning.name : undefined;
}

function makesFraction(item: Item): boolean {
  if (item.kind === "literal") return item.literal.kind === "fixed" && item.literal.billionths !== 0;
  return /^f(?:div|sqrt|sin|cos)$/.test(wordOf(item) ?? "");
}

/** The body that the item runs, or hands on to be run. */
function bodyOf(item: Item): Body | undefined {
  if (item.kind === "block") return item.body;
  if (item.kind === "word") return item.block;
  return item.kind === "name" && item.meaning?.kind === "defined" ? item.meaning.body : undefined;
}

/** Goes through the program in the order in which it runs, as far as anything that may set the base. */
function firstFraction(top: Body, hasTof: boolean): Item | undefined {
  const entered = new Set([top]);
  const open = [top.items.values()];
  while (open.length > 0) {
    const { value: item } = open[open.length - 1].next();
    if (!item) {
      open.pop();
      continue;
    }
    if (makesFraction(item)) return item;
    const body = bodyOf(item);
    const isIndirect =
      item.kind === "block" || (item.kind === "name" && (item.action === "ref" || item.meaning?.kind === "dynamic"));
    if (hasTof && (isIndirect || wordOf(item) === "tof")) return undefined;
    if (!body || body.kind === "builtin" || entered.has(body)) continue;
    entered.add(body);
    open.push(body.items.values());
  }
  return undefined;
}

export function findMissingTof(top: Body, bodies: readonly Body[]): Finding[] {
  if (!bodies.some(({ items }) => items.some(makesFraction))) return [];
  const hasTof = bodies.some(({ items }) => items.some((item) => wordOf(item) === "tof"));
  const span = firstFraction(top, hasTof)?.span;
  if (!span) return [];
  const isSure = !hasTof && span.source === top.span.source;
  return [
    finding("missing-tof", {
      message: `the fraction of ${quote(textOf(span))} is cut off, since no \`tof\` has set the base`,
      span,
      hint: "put `1000 tof` before it, for three decimal places",
      fix: isSure ? fixOf("Add `1000 tof`", atStartOf(span.source, "1000 tof")) : undefined,
    }),
  ];
}
