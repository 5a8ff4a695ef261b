import { pace } from "../../../source/deadline.ts";
import { bindsVariable, type ForNode, isDefinition, type Name, type Node, nameUsedBy } from "../syntax.ts";

export interface Dominance {
  /** The indices of the nodes that use a name. */
  readonly uses: readonly number[];
  /** For each node, 1 if every path to it has bound its name in this body. */
  readonly isSure: Uint8Array;
  /** The names that are bound on every path from some node on, and that node. */
  readonly sureAfter: ReadonlyMap<Name, number>;
  /** For each name that the body binds, the node after which that may first have happened. */
  readonly possibleAfter: ReadonlyMap<Name, number>;
  /** For each node, where the outermost loop around it starts, or else its own index. */
  readonly outerLoops: Int32Array;
}

/** The body, or a block in it. The numbers are lengths of the trail. */
interface Level {
  readonly opener?: Node;
  readonly start: number;
  /** For the body and an inlined macro: what is sure at the first `return`. */
  atReturn?: number;
}

/** Follows a body's blocks. What a branch or a loop binds is not counted as sure after its end. */
export function findDominance(nodes: readonly Node[]): Dominance {
  const isSure = new Uint8Array(nodes.length);
  const sureAfter = new Map<Name, number>();
  const possibleAfter = new Map<Name, number>();
  const outerLoops = new Int32Array(nodes.length);
  const uses: number[] = [];
  const trail: Name[] = [];
  const levels: Level[] = [{ start: 0 }];
  const routines = [{ level: levels[0], depth: 1 }];
  const loopStarts: number[] = [];
  const forgetFrom = (length = trail.length): void => {
    while (trail.length > length) sureAfter.delete(trail.pop() as Name);
  };

  for (let at = 0; at < nodes.length; at++) {
    pace();
    const node = nodes[at];
    outerLoops[at] = loopStarts.length > 0 ? loopStarts[0] : at;
    if (node.kind === "steps" || node.kind === "number") continue;
    const name = nameUsedBy(node);
    if (name) uses.push(at);
    if (name && sureAfter.has(name)) isSure[at] = 1;
    else if (name && (bindsVariable(node) || isDefinition(node))) {
      sureAfter.set(name, at);
      trail.push(name);
      if (!possibleAfter.has(name)) possibleAfter.set(name, outerLoops[at]);
    }
    const level = levels[levels.length - 1];
    switch (node.kind) {
      case "loop":
      case "for":
        loopStarts.push(at);
        levels.push({ opener: node, start: trail.length });
        break;
      case "if":
      case "switch":
        levels.push({ opener: node, start: trail.length });
        break;
      case "inline":
        levels.push({ opener: node, start: trail.length });
        routines.push({ level: levels[levels.length - 1], depth: levels.length });
        break;
      case "from":
      case "to":
      case "step":
        if ((level.opener as ForNode).leavesHeader) forgetFrom(level.start);
        break;
      case "else":
      case "case":
      case "pass":
        forgetFrom(level.start);
        break;
      case "return": {
        const { level: routine, depth } = routines[routines.length - 1];
        routine.atReturn ??= levels[depth]?.start ?? trail.length;
        break;
      }
      case "defer":
        forgetFrom(level.atReturn);
        level.atReturn = undefined;
        break;
      case "end":
        if (node.opener !== level.opener) break;
        levels.pop();
        forgetFrom(node.opener.kind === "inline" ? level.atReturn : level.start);
        if (node.opener.kind === "inline") routines.pop();
        if (node.opener.kind === "loop" || node.opener.kind === "for") loopStarts.pop();
    }
  }
  return { uses, isSure, sureAfter, possibleAfter, outerLoops };
}
