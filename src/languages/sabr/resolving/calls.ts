// Who may call whom, and so at which moments of the top level each body may be running.
import type { Body, Name, Node } from "../syntax.ts";
import { type Dominance, findDominance } from "./dominance.ts";
import { Inliner } from "./inlining.ts";
import type { Usage } from "./usage.ts";

/** A body, a name, or all that a computed id can reach. A moment is the index of a node of the top level. */
export class Vertex {
  readonly callees: Vertex[] = [];
  readonly callers: Vertex[] = [];
  first = Number.POSITIVE_INFINITY;
  last = Number.NEGATIVE_INFINITY;
  /** Whether running it needs to know which func call is active. */
  needsFrame = false;

  calls(callee: Vertex): void {
    this.callees.push(callee);
    callee.callers.push(this);
  }

  /** A moment after all others is given to a func that nothing calls, so it is infinite only for unused macros. */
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
}

export interface CallGraph {
  /** The first is the top level. */
  readonly scopes: readonly Scope[];
  /** For each name that escapes, if ids are executed: a macro that only writes that name. */
  readonly thunks: readonly Scope[];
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

export function traceCalls(bodies: readonly Body[], usage: Usage, isCallable: boolean): CallGraph {
  const { facts, escaping, executesIds, nameless } = usage;
  const inliner = new Inliner(facts);
  const scopes = bodies.map((body) => new Scope(body, body.kind === "macro" ? body.nodes : inliner.expand(body.nodes)));
  const { token } = bodies[0];
  const thunkOf = (name: Name): Scope => {
    const nodes: Node[] = [{ kind: "exec", token, name }];
    return new Scope({ kind: "macro", token, nodes, name }, nodes);
  };
  const thunks = executesIds ? escaping.map(thunkOf) : [];

  const [anyId, anyNameless] = [new Vertex(), new Vertex()];
  const named = new Map<Name, Vertex>();
  const vertexOf = (name: Name): Vertex => named.get(name) ?? (named.set(name, new Vertex()).get(name) as Vertex);
  for (const scope of scopes.slice(1)) (scope.body.name ? vertexOf(scope.body.name) : anyNameless).calls(scope);
  if (nameless.length > 0) for (const name of escaping) vertexOf(name).calls(anyNameless);
  for (const thunk of thunks) anyId.calls(thunk);

  const [top] = scopes;
  const calls: [Vertex, number][] = [];
  for (const scope of [...scopes, ...thunks]) {
    for (const [at, node] of scope.nodes.entries()) {
      const callee = node.kind === "exec" && (node.name ? named.get(node.name) : anyId);
      if (callee && scope === top) calls.push([callee, at]);
      else if (callee) scope.calls(callee);
    }
  }
  const afterTheEnd = scopes
    .filter(({ body }) => body.kind === "func")
    .map((scope) => [scope, top.nodes.length] as const);
  stamp([[top, 0], ...calls, ...afterTheEnd], "first");
  stamp([...calls, ...(isCallable ? afterTheEnd : [])].reverse(), "last");
  return { scopes, thunks };
}
