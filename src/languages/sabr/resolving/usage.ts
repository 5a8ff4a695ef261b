// What can be told about each name from the places where it occurs, whatever their order.
import { pace } from "../../../source/deadline.ts";
import {
  bindsVariable,
  type DefineNode,
  isDefinition,
  type Name,
  type Node,
  type RecordNode,
  type Syntax,
  takesId,
} from "../syntax.ts";

/** Each use of a name tests which of its definitions has run, so one with more than this goes in the table. */
const MOST_DEFINITIONS = 8;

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

/** The words that can use any id. */
export type IdWord = "exec" | "set" | "addr" | "ref";

export interface Usage {
  /** By the name's index. */
  readonly facts: readonly Facts[];
  readonly escaping: readonly Name[];
  /** The words that take a computed id somewhere. */
  readonly computed: ReadonlySet<IdWord>;
  /** Whether every name that escapes is in the table, as it must be if a definition takes a computed id. */
  readonly tablesIds: boolean;
}

/** What a node does with a computed id. A `for` sets its counter, and reads it. */
export function idWordsOf(node: Node): readonly IdWord[] {
  if (!takesId(node) || node.name || isDefinition(node) || node.kind === "member") return [];
  return node.kind === "for" ? ["set", "exec"] : [node.kind];
}

export function noteVariable(facts: Facts, node: Node): void {
  facts.isVariable ||= bindsVariable(node);
  facts.isBoxed ||= node.kind === "addr" || node.kind === "ref";
}

function isIrregular({ definitions, isVariable }: Facts): boolean {
  if (definitions.length === 0) return false;
  const hasComputedMembers = definitions.some((node) => node.kind !== "define" && !node.members);
  return isVariable || hasComputedMembers || definitions.length > MOST_DEFINITIONS;
}

export function usageOf({ bodies, names }: Syntax, tablesIds: boolean): Usage {
  const facts = names.map(
    (): Facts => ({ escapes: false, isVariable: false, isBoxed: false, definitions: [], isTabled: false }),
  );
  const computed = new Set<IdWord>();
  for (const { nodes } of bodies) {
    for (const node of nodes) {
      pace();
      if (node.kind === "id") facts[node.name.index].escapes = true;
      if (!takesId(node) || node.kind === "member") continue;
      if (node.name && isDefinition(node)) facts[node.name.index].definitions.push(node);
      else if (node.name) noteVariable(facts[node.name.index], node);
      else if (isDefinition(node)) tablesIds = true;
      else for (const word of idWordsOf(node)) computed.add(word);
    }
  }
  for (const own of facts) own.isTabled = isIrregular(own) || (own.escapes && tablesIds);
  return { facts, escaping: names.filter(({ index }) => facts[index].escapes), computed, tablesIds };
}

/** The most cautious answer: every name may be used in every way. */
export function anyUsage({ names }: Syntax): Usage {
  const facts: Facts = { escapes: true, isVariable: true, isBoxed: true, definitions: [], isTabled: true };
  return { facts: names.map(() => facts), escaping: names, computed: new Set(), tablesIds: true };
}

/** The one thing that a name is whenever it is bound, if that is a definition. */
export function onlyDefinition({ isTabled, definitions }: Facts): DefineNode | RecordNode | undefined {
  return isTabled || definitions.length > 1 ? undefined : definitions[0];
}
