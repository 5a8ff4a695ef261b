// Constant propagation for ids. Once a macro is inlined, the id that it was given is often a literal a few words back.
import { OPS } from "../../../bytecode/table.ts";
import type { Name, Node } from "../syntax.ts";
import type { MicroOp } from "../words/word.ts";
import { idWordsOf, type Usage } from "./usage.ts";

/** The top of the stack in straight code: for each item, the name whose id it is. */
type Items = (Name | undefined)[];

function runStep(items: Items, step: MicroOp): void {
  const { inputs, outputs, shuffle, stack } = typeof step === "string" ? OPS[step] : OPS.const;
  const taken = Array.from({ length: inputs }, () => items.pop()).reverse();
  if (stack) items.length = 0;
  for (let at = 0; at < outputs; at++) items.push(shuffle && taken[shuffle[at]]);
}

function runNode(items: Items, node: Node, { facts }: Usage): void {
  const own = "name" in node && node.name && facts[node.name.index];
  const isVariable = own && own.definitions.length === 0 && !own.isTabled;
  if (node.kind === "id") items.push(node.name);
  else if (node.kind === "steps") for (const step of node.steps) runStep(items, step);
  else if (own && (node.kind === "set" || node.kind === "ref")) items.pop();
  else if (node.kind === "number" || node.kind === "cells") items.push(undefined);
  else if (own && (node.kind === "addr" || (node.kind === "exec" && isVariable))) items.push(undefined);
  else if (node.kind !== "inline" && node.kind !== "text") items.length = 0;
}

/** Gives each `exec`, `set`, `addr` and `ref` its name, where the id is known. */
export function propagateIds(nodes: readonly Node[], usage: Usage): readonly Node[] {
  if (usage.computed.size === 0 || usage.tablesIds) return nodes;
  const items: Items = [];
  return nodes.flatMap((node) => {
    const [word, second] = idWordsOf(node);
    const name = word && !second && items.at(-1);
    const { token } = node;
    const drop: Node = { kind: "steps", token, steps: ["drop"] };
    const replacement: Node[] = name ? [drop, { kind: word, token, name }] : [node];
    for (const each of replacement) runNode(items, each, usage);
    return replacement;
  });
}
