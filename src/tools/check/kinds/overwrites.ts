// Finds a variable that a word means as its own, though a recursive call shares it and stores into it.
import { components, reversePostorder } from "../../../analysis/ordering.ts";
import { pace } from "../../../source/deadline.ts";
import { calleesOf } from "./inference.ts";
import type { Access, Action, Call, Procedure, Variable } from "./procedure.ts";

/** Each variable takes a search of its word. */
const MOST_VARIABLES = 64;

/** A store, a recursive call after it, and a read after that. */
export interface Overwrite {
  readonly store: Access;
  readonly call: Call;
  readonly read: Access;
}

/** The actions that can follow those, as far as the next store into the variable. */
function reachedFrom({ actions }: Procedure, starts: readonly number[], variable: Variable): Action[] {
  const reached = new Set(starts.map((at) => actions[at]));
  for (const action of reached) {
    pace();
    const { type, at } = action;
    if (type === "jump" || type === "branch") reached.add(actions[action.label.at]);
    const ends = type === "jump" || type === "return" || type === "stop";
    if (!ends && !(type === "set" && action.variable === variable)) reached.add(actions[at + 1]);
  }
  return [...reached];
}

/** The first read of the variable from that action on, if no store comes before it. */
export function readFrom(procedure: Procedure, at: number, variable: Variable): Access | undefined {
  const isRead = (action: Action): action is Access => action.type === "get" && action.variable === variable;
  return reachedFrom(procedure, [at], variable).find(isRead);
}

function overwriteAfter(store: Access, cycle: ReadonlySet<Procedure>): Overwrite | undefined {
  const { procedure, variable, at } = store;
  for (const call of reachedFrom(procedure, [at + 1], variable)) {
    if (call.type !== "call" || !call.callee || !cycle.has(call.callee)) continue;
    const read = readFrom(procedure, call.at, variable);
    if (read) return { store, call, read };
  }
  return undefined;
}

/** The groups of procedures that call one another, or themselves. */
function cyclesIn(procedures: readonly Procedure[]): Set<Procedure>[] {
  const order = reversePostorder(procedures, calleesOf);
  const callers = new Map(order.map((procedure): [Procedure, Procedure[]] => [procedure, []]));
  for (const caller of order) for (const callee of calleesOf(caller)) callers.get(callee)?.push(caller);
  return components(order, (procedure) => callers.get(procedure) ?? [])
    .filter(([first, second]) => second || callers.get(first)?.includes(first))
    .map((members) => new Set(members));
}

/** A word that may read a variable before storing into it shares it on purpose. `isOwn` tells which stores to look at. */
export function findOverwrites(procedures: readonly Procedure[], isOwn: (store: Access) => boolean): Overwrite[] {
  const found = new Map<Variable, Overwrite>();
  for (const cycle of cyclesIn(procedures)) {
    for (const procedure of cycle) {
      if (procedure.kind === "library") continue;
      const stores = procedure.actions.filter(
        (action): action is Access => action.type === "set" && action.variable.scope === "global" && isOwn(action),
      );
      for (const store of stores.slice(0, MOST_VARIABLES)) {
        const { variable } = store;
        const overwrite =
          found.has(variable) || readFrom(procedure, 0, variable) ? undefined : overwriteAfter(store, cycle);
        if (overwrite) found.set(variable, overwrite);
      }
    }
  }
  return [...found.values()];
}
