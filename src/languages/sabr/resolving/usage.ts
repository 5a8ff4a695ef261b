// What can be told about each name from the places where it occurs, whatever their order.
import {
  type Body,
  bindsVariable,
  type DefineNode,
  isDefinition,
  type Name,
  type RecordNode,
  type Syntax,
  takesId,
} from "../syntax.ts";

export interface Facts {
  /** Whether its id becomes a value, which a word with a computed id may then receive. */
  escapes: boolean;
  isVariable: boolean;
  /** Whether `addr` or `ref` names it, so that as a variable it lives in memory. */
  isBoxed: boolean;
  readonly definitions: (DefineNode | RecordNode)[];
  /** Whether it is looked up at run time, in the table of names. */
  isTabled: boolean;
}

export interface Usage {
  /** By the name's index. */
  readonly facts: readonly Facts[];
  readonly escaping: readonly Name[];
  /** Whether any `exec` has a computed id. */
  readonly executesIds: boolean;
  /** Funcs and macros whose id is computed. */
  readonly nameless: readonly Body[];
}

export function usageOf({ bodies, names }: Syntax): Usage {
  const facts = names.map(
    (): Facts => ({ escapes: false, isVariable: false, isBoxed: false, definitions: [], isTabled: false }),
  );
  let [executesIds, bindsIds] = [false, false];
  for (const { nodes } of bodies) {
    for (const node of nodes) {
      if (node.kind === "id") facts[node.name.index].escapes = true;
      if (!takesId(node) || node.kind === "member") continue;
      if (node.name) {
        const own = facts[node.name.index];
        own.isVariable ||= bindsVariable(node);
        own.isBoxed ||= node.kind === "addr" || node.kind === "ref";
        if (isDefinition(node)) own.definitions.push(node);
      } else if (node.kind === "exec") executesIds = true;
      else bindsIds = true;
    }
  }
  for (const own of facts) {
    const [first, second] = own.definitions;
    const isIrregular =
      first && (own.isVariable || second !== undefined || (first.kind !== "define" && !first.members));
    own.isTabled = Boolean(isIrregular) || (own.escapes && bindsIds);
  }
  return {
    facts,
    escaping: names.filter(({ index }) => facts[index].escapes),
    executesIds,
    nameless: bodies.filter(({ kind, name }) => kind !== "top" && !name),
  };
}

/** What holds whatever the program does. */
export function anyUsage({ names }: Syntax): Usage {
  const facts: Facts = { escapes: true, isVariable: true, isBoxed: true, definitions: [], isTabled: true };
  return { facts: names.map(() => facts), escaping: names, executesIds: false, nameless: [] };
}

/** The one thing that a name is whenever it is bound, if that is a definition. */
export function onlyDefinition({ isTabled, definitions }: Facts): DefineNode | RecordNode | undefined {
  return isTabled ? undefined : definitions[0];
}
