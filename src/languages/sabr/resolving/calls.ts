// Who may call whom, and so at which moments of the top level each body may be running.
import { type Body, type Name, type Node, takesId } from "../syntax.ts";
import { type Dominance, findDominance } from "./dominance.ts";
import { propagateIds } from "./id-propagation.ts";
import { Inliner } from "./inlining.ts";
import { type IdWord, idWordsOf, type Usage } from "./usage.ts";

/** A body, a name, or all that a computed id can reach. A moment is the index of a node of the top level. */
export class Vertex {
  readonly callees: Vertex[] = [];
  readonly callers: Vertex[] = [];
  first = Number.POSITIVE_INFINITY;
  last = Number.NEGATIVE_INFINITY;
  /** Whether running it needs to know which func call is active. */
  needsFrame = false;
  /** The moment before it may first run while no func is active. */
  firstOutsideFuncs = Number.POSITIVE_INFINITY;
  mayRunInFunc = false;
  /** The locals that it may use as a macro. For a func, those that it lends to macros. */
  readonly borrowed = new Set<Name>();

  get isFunc(): boolean {
    return false;
  }

  calls(callee: Vertex): void {
    this.callees.push(callee);
    callee.callers.push(this);
  }

  /** False only for an unused macro: a func that nothing calls counts as called after the top level's end. */
  get isReached(): boolean {
    return Number.isFinite(this.first);
  }
}

/** A body as it is compiled: with its macros inlined. */
export class Scope extends Vertex {
  readonly dominance: Dominance;

  constructor(
    readonly body: Body,
    readonly nodes: readonly Node[],
  ) {
    super();
    this.dominance = findDominance(nodes);
  }

  override get isFunc(): boolean {
    return this.body.kind === "func";
  }
}

export interface CallGraph {
  /** The first is the top level. */
  readonly scopes: readonly Scope[];
  /** For each word that takes computed ids, and each name that escapes: a macro that does that word to that name. */
  readonly thunks: ReadonlyMap<IdWord, readonly Scope[]>;
  calleesOf(node: Node): readonly Vertex[];
}

/** Visits the vertices that `visit` accepts, from `start` on. */
export function spread(start: Vertex, edges: "callees" | "callers", visit: (vertex: Vertex) => boolean): void {
  const pending = [start];
  for (let vertex = pending.pop(); vertex; vertex = pending.pop()) {
    if (visit(vertex)) for (const next of vertex[edges]) pending.push(next);
  }
}

function stamp(calls: readonly (readonly [Vertex, number])[], moment: "first" | "last"): void {
  for (const [callee, at] of calls) {
    spread(callee, "callees", (vertex) => {
      if (Number.isFinite(vertex[moment])) return false;
      vertex[moment] = at;
      return true;
    });
  }
}

/** Finds out for each macro whether a func may be active when it runs, and from when it may run with none. */
function findContexts(scopes: readonly Scope[], topCalls: readonly (readonly [Vertex, number])[]): void {
  const { outerLoops } = scopes[0].dominance;
  for (const [callee, at] of topCalls) {
    spread(callee, "callees", (vertex) => {
      if (vertex.isFunc || Number.isFinite(vertex.firstOutsideFuncs)) return false;
      vertex.firstOutsideFuncs = outerLoops[at] - 1;
      return true;
    });
  }
  for (const func of scopes.filter(({ isFunc }) => isFunc)) {
    spread(func, "callees", (vertex) => {
      const isNew = !vertex.mayRunInFunc;
      vertex.mayRunInFunc = true;
      return isNew;
    });
  }
}

export function traceCalls(bodies: readonly Body[], usage: Usage, isCallable: boolean): CallGraph {
  const { escaping, computed, tablesIds } = usage;
  const inliner = new Inliner(usage);
  const scopes = bodies.map(
    (body) => new Scope(body, propagateIds(body.kind === "macro" ? body.nodes : inliner.expand(body.nodes), usage)),
  );
  const { token } = bodies[0];
  const thunks = new Map<IdWord, Scope[]>();
  const dispatchers = new Map<IdWord, Vertex>();
  for (const kind of computed) {
    // Where all the ids have entries, the table serves every word but `exec` directly.
    if (tablesIds && kind !== "exec") continue;
    const dispatcher = new Vertex();
    const thunkOf = (name: Name): Scope => {
      const nodes: Node[] = [{ kind, token, name }];
      const thunk = new Scope({ kind: "macro", token, nodes }, nodes);
      dispatcher.calls(thunk);
      return thunk;
    };
    thunks.set(kind, escaping.map(thunkOf));
    dispatchers.set(kind, dispatcher);
  }

  const anyNameless = new Vertex();
  const named = new Map<Name, Vertex>();
  const vertexOf = (name: Name): Vertex => named.get(name) ?? (named.set(name, new Vertex()).get(name) as Vertex);
  for (const scope of scopes.slice(1)) (scope.body.name ? vertexOf(scope.body.name) : anyNameless).calls(scope);
  if (anyNameless.callees.length > 0) for (const name of escaping) vertexOf(name).calls(anyNameless);
  const calleesOf = (node: Node): readonly Vertex[] => {
    const callee = node.kind === "exec" && node.name && named.get(node.name);
    return callee ? [callee] : idWordsOf(node).flatMap((word) => dispatchers.get(word) ?? []);
  };

  const [top] = scopes;
  const calls: [Vertex, number][] = [];
  for (const scope of [scopes, ...thunks.values()].flat()) {
    scope.nodes.forEach((node, at) => {
      if (!takesId(node)) return;
      for (const callee of calleesOf(node)) {
        if (scope === top) calls.push([callee, at]);
        else scope.calls(callee);
      }
    });
  }
  const afterTheEnd = scopes.filter(({ isFunc }) => isFunc).map((scope) => [scope, top.nodes.length] as const);
  stamp([[top, 0], ...calls, ...afterTheEnd], "first");
  stamp([...calls, ...(isCallable ? afterTheEnd : [])].reverse(), "last");
  findContexts(scopes, calls);
  for (const [word, { isReached }] of dispatchers) if (!isReached) thunks.delete(word);
  return { scopes, thunks, calleesOf };
}
