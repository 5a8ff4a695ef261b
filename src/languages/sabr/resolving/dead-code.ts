// Leaves out the funcs and macros that nothing can call, before any time is spent on them.
import type { Body, Name, Syntax } from "../syntax.ts";

/** A body is kept if its name is written, or its id taken, in one that is kept. Its definition stays in any case. */
export function withoutDeadBodies({ bodies, names }: Syntax): Syntax {
  const live = new Set([bodies[0]]);
  const isMentioned = new Uint8Array(names.length);
  /** The definitions that may run, of names that have not been mentioned yet. */
  const waiting = new Map<Name, Body[]>();
  for (const { nodes } of live) {
    nodes.forEach((node, at) => {
      if (node.kind === "define") {
        const id = nodes[at - 1];
        if (id?.kind !== "id" || isMentioned[id.name.index]) live.add(node.body);
        else if (waiting.has(id.name)) waiting.get(id.name)?.push(node.body);
        else waiting.set(id.name, [node.body]);
      } else if (node.kind === "exec" || (node.kind === "id" && nodes[at + 1]?.kind !== "define")) {
        if (!node.name || isMentioned[node.name.index]) return;
        isMentioned[node.name.index] = 1;
        for (const body of waiting.get(node.name) ?? []) live.add(body);
      }
    });
  }
  return { bodies: bodies.filter((body) => live.has(body)), names };
}
