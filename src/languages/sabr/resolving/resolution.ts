// Decides for each use of a name whether it finds a global or a local: surely, never, or as a flag says at run time.
import {
  allots,
  bindsVariable,
  isDefinition,
  type Name,
  type Node,
  nameUsedBy,
  type Syntax,
  takesId,
} from "../syntax.ts";
import { type Scope, spread, traceCalls } from "./calls.ts";
import { anyUsage, type Facts, type Usage, usageOf } from "./usage.ts";

export type Certainty = "no" | "maybe" | "yes";

/** What a lookup finds. `local` holds for the case that it finds no global. */
export interface Lookup {
  readonly global: Certainty;
  readonly local: Certainty;
}

export class Resolution {
  readonly usage: Usage;
  /** The bodies that need code. The first is the top level. */
  readonly scopes: readonly Scope[];
  readonly thunks: readonly Scope[];
  /** Globals that code outside the top level can see. */
  readonly shared = new Set<Name>();
  /** For each body, the names whose being bound must be recorded. Those of the top level are the globals. */
  readonly flagged = new Map<Scope, Set<Name>>();
  private readonly top: Scope;
  private readonly definedInCalls = new Set<Name>();

  constructor(
    readonly syntax: Syntax,
    /** Whether the host may call funcs once the top level has run. */
    readonly isCallable: boolean,
    /** Whether more texts may follow. Then nothing is known of any name, nor of who calls a body. */
    isOpen = false,
  ) {
    this.usage = isOpen ? anyUsage(syntax) : usageOf(syntax);
    const { scopes, thunks } = traceCalls(syntax.bodies, this.usage, isCallable);
    this.scopes = scopes.filter(({ isReached }) => isReached || isOpen);
    if (isOpen) for (const scope of scopes) scope.needsFrame = true;
    this.thunks = thunks;
    this.top = scopes[0];
    for (const { nodes } of this.scopes.slice(1)) {
      for (const node of nodes) if (isDefinition(node) && node.name) this.definedInCalls.add(node.name);
    }
    this.tableVariablesOfMacros();
    this.eachUse((scope, node, name, at) => this.noteNeeds(scope, node, name, at));
    this.findFrames();
  }

  factsOf({ index }: Name): Facts {
    return this.usage.facts[index];
  }

  /** For a name that is not tabled, at a node of a scope. */
  lookup(name: Name, scope: Scope, at: number, isSure = scope.dominance.isSure[at] === 1): Lookup {
    if (scope === this.top) return { global: isSure ? "yes" : this.isGlobal(name, at, at), local: "no" };
    const global = this.isGlobal(name, scope.first, scope.last);
    const isOwn =
      scope.body.kind === "func" && this.factsOf(name).isVariable && scope.dominance.possibleAfter.has(name);
    return { global, local: global === "yes" || !isOwn ? "no" : isSure ? "yes" : "maybe" };
  }

  /** The variables of a func that no code outside its calls can mean. */
  localsOf(scope: Scope): Set<Name> {
    const [locals, shared] = [new Set<Name>(), new Set<Name>()];
    for (const [at, node] of scope.nodes.entries()) {
      const name = nameUsedBy(node);
      if (!name || this.factsOf(name).isTabled || this.factsOf(name).escapes) continue;
      const { global, local } = this.lookup(name, scope, at);
      if (global !== "no") shared.add(name);
      if (local !== "no") locals.add(name);
    }
    for (const name of shared) locals.delete(name);
    return locals;
  }

  /** A variable becomes global only while no func is active, so the top level alone says when. */
  private isGlobal(name: Name, first: number, last: number): Certainty {
    const { sureAfter, possibleAfter } = this.top.dominance;
    if ((sureAfter.get(name) ?? Number.POSITIVE_INFINITY) < first) return "yes";
    const isPossible = this.definedInCalls.has(name) || (possibleAfter.get(name) ?? Number.POSITIVE_INFINITY) < last;
    return isPossible ? "maybe" : "no";
  }

  private eachUse(visit: (scope: Scope, node: Node, name: Name, at: number) => void): void {
    for (const scope of [...this.scopes, ...this.thunks]) {
      scope.nodes.forEach((node, at) => {
        const name = nameUsedBy(node);
        if (name && !this.factsOf(name).isTabled) visit(scope, node, name, at);
      });
    }
  }

  /** A macro that is called cannot reach into its caller's frame, nor know whether it has a caller. */
  private tableVariablesOfMacros(): void {
    if (this.thunks.length === 0 && !this.scopes.some(({ body }) => body.kind === "macro")) return;
    const locals = new Set<Name>();
    this.eachUse((scope, node, name, at) => {
      if (scope.body.kind === "func" && bindsVariable(node) && this.lookup(name, scope, at).local !== "no")
        locals.add(name);
    });
    this.eachUse((scope, node, name, at) => {
      if (scope.body.kind !== "macro" || this.lookup(name, scope, at).global === "yes") return;
      if (bindsVariable(node) || locals.has(name)) this.factsOf(name).isTabled = true;
    });
  }

  private noteNeeds(scope: Scope, node: Node, name: Name, at: number): void {
    const { global, local } = this.lookup(name, scope, at);
    const onlyStores = node.kind === "set" || node.kind === "for";
    const flag = (owner: Scope): void => {
      this.flagged.set(owner, (this.flagged.get(owner) ?? new Set<Name>()).add(name));
    };
    if (scope !== this.top && global !== "no") this.shared.add(name);
    if (global === "maybe" && !(onlyStores && scope === this.top)) flag(this.top);
    if (local === "maybe" && (!onlyStores || this.factsOf(name).isBoxed)) flag(scope);
  }

  /** A func keeps count of frames only if it, or a macro that it runs, needs to know about them. */
  private findFrames(): void {
    const usesTable = (node: Node): boolean => {
      const name = nameUsedBy(node);
      return name ? this.factsOf(name).isTabled : takesId(node) && node.kind !== "exec" && node.kind !== "member";
    };
    for (const scope of [...this.scopes, ...this.thunks]) {
      if (!scope.nodes.some((node) => usesTable(node) || (scope.body.kind === "macro" && allots(node)))) continue;
      spread(scope, "callers", (vertex) => {
        const isNew = !vertex.needsFrame;
        vertex.needsFrame = true;
        return isNew && (vertex as Partial<Scope>).body?.kind !== "func";
      });
    }
  }
}
