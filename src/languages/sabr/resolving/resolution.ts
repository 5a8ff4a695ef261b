// Decides for each use of a name whether it finds a global or a local: surely, never, or as a flag says at run time.
import { pace } from "../../../source/deadline.ts";
import { allots, bindsVariable, isDefinition, type Name, type Node, nameUsedBy, type Syntax } from "../syntax.ts";
import { type CallGraph, type Scope, spread, traceCalls } from "./calls.ts";
import { anyUsage, type Facts, idWordsOf, noteVariable, type Usage, usageOf } from "./usage.ts";

/** A call of a macro copies each local that it may use. Names past this many go in the table instead. */
const MOST_BORROWED_NAMES = 64;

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
  readonly graph: CallGraph;
  /** Globals that code outside the top level can see. */
  readonly shared = new Set<Name>();
  /** For each body, the names whose being bound must be recorded. Those of the top level are the globals. */
  readonly flagged = new Map<Scope, Set<Name>>();
  private readonly top: Scope;
  /** The scopes and the thunks. */
  private readonly all: readonly Scope[];
  /** For each name, the moment after which a func or macro may have made it global. */
  private readonly possibleInCalls = new Map<Name, number>();

  constructor(
    readonly syntax: Syntax,
    /** Whether the host may call funcs once the top level has run. */
    readonly isCallable: boolean,
    /** If more texts may follow, nothing is known of any name, nor of who calls a body. */
    { isOpen = false, tablesIds = false } = {},
  ) {
    this.usage = isOpen ? anyUsage(syntax) : usageOf(syntax, tablesIds);
    this.graph = traceCalls(syntax.bodies, this.usage, isCallable);
    const { scopes, thunks } = this.graph;
    this.scopes = scopes.filter(({ isReached }) => isReached || isOpen);
    if (isOpen) for (const scope of scopes) scope.needsFrame = true;
    this.all = [this.scopes, ...thunks.values()].flat();
    this.top = scopes[0];
    this.eachUse((scope, node, name, at) => this.noteBinding(scope, node, name, at));
    this.findBorrowing();
    this.eachUse((scope, node, name, at) => this.noteNeeds(scope, node, name, at));
    this.findFrames();
  }

  factsOf({ index }: Name): Facts {
    return this.usage.facts[index];
  }

  /** For a name that is not tabled, at a node of a scope. */
  lookup(name: Name, scope: Scope, at: number, isSure = scope.dominance.isSure[at] === 1): Lookup {
    if (scope === this.top) return { global: isSure ? "yes" : this.isGlobal(name, at, at), local: "no" };
    const isGlobal = name === scope.body.name || (isSure && !scope.mayRunInFunc);
    const global = isGlobal ? "yes" : this.isGlobal(name, scope.first, scope.last);
    const isOwn = scope.isFunc && this.factsOf(name).isVariable && scope.dominance.possibleAfter.has(name);
    const mayBeLocal = global !== "yes" && (isOwn || (scope.mayRunInFunc && scope.borrowed.has(name)));
    return { global, local: !mayBeLocal ? "no" : isSure ? "yes" : "maybe" };
  }

  /** The variables of a func that no code outside its calls can mean. */
  localsOf(scope: Scope): Set<Name> {
    const [locals, shared] = [new Set<Name>(), new Set<Name>()];
    for (const [at, node] of scope.nodes.entries()) {
      const name = nameUsedBy(node);
      if (!name || this.factsOf(name).isTabled || this.factsOf(name).escapes || scope.borrowed.has(name)) continue;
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
    const never = Number.POSITIVE_INFINITY;
    if ((sureAfter.get(name) ?? never) < first) return "yes";
    return Math.min(possibleAfter.get(name) ?? never, this.possibleInCalls.get(name) ?? never) < last ? "maybe" : "no";
  }

  private eachUse(visit: (scope: Scope, node: Node, name: Name, at: number) => void, scopes = this.all): void {
    for (const scope of scopes) {
      for (const at of scope.dominance.uses) {
        pace();
        const node = scope.nodes[at];
        const name = nameUsedBy(node) as Name;
        if (!this.factsOf(name).isTabled) visit(scope, node, name, at);
      }
    }
  }

  /** Thunks and propagated ids bind names in ways that the text does not show. */
  private noteBinding(scope: Scope, node: Node, name: Name, at: number): void {
    const facts = this.factsOf(name);
    const possibleAfter = (moment: number): void => {
      this.possibleInCalls.set(name, Math.min(moment, this.possibleInCalls.get(name) ?? moment));
    };
    if (isDefinition(node)) {
      if (scope !== this.top) possibleAfter(Number.NEGATIVE_INFINITY);
    } else if (facts.definitions.length === 0) {
      noteVariable(facts, node);
      if (bindsVariable(node) && scope.body.kind === "macro") possibleAfter(scope.firstOutsideFuncs);
    } else if (bindsVariable(node) && this.lookup(name, scope, at).global !== "yes") facts.isTabled = true;
  }

  /** A macro that is called cannot reach into its caller's frame, so the func lends it the locals that it may use. */
  private findBorrowing(): void {
    const macros = this.all.filter(({ body, mayRunInFunc }) => body.kind === "macro" && mayRunInFunc);
    if (macros.length === 0) return;
    const locals = new Set<Name>();
    this.eachUse((scope, node, name, at) => {
      if (scope.mayRunInFunc && bindsVariable(node) && this.lookup(name, scope, at).global !== "yes") locals.add(name);
    });
    const uses = new Map<Name, Scope[]>();
    this.eachUse((scope, _, name, at) => {
      if (!locals.has(name) || this.lookup(name, scope, at).global === "yes") return;
      if (uses.has(name)) uses.get(name)?.push(scope);
      else if (uses.size < MOST_BORROWED_NAMES) uses.set(name, [scope]);
      else this.factsOf(name).isTabled = true;
    }, macros);
    for (const [name, users] of uses) {
      for (const user of users) {
        spread(user, "callers", (vertex) => {
          const isNew = !vertex.borrowed.has(name);
          vertex.borrowed.add(name);
          if (vertex.isFunc) this.flag(vertex as Scope, name);
          return isNew && !vertex.isFunc;
        });
      }
    }
  }

  private flag(owner: Scope, name: Name): void {
    this.flagged.set(owner, (this.flagged.get(owner) ?? new Set<Name>()).add(name));
  }

  private noteNeeds(scope: Scope, node: Node, name: Name, at: number): void {
    const { global, local } = this.lookup(name, scope, at);
    const onlyStores = node.kind === "set" || node.kind === "for";
    const { isBoxed, definitions } = this.factsOf(name);
    // A definition marks its name as global, even in a body that turns out never to be called.
    const touchesGlobal = global !== "no" || isDefinition(node) || definitions.length > 1;
    if (scope !== this.top && touchesGlobal) this.shared.add(name);
    if (definitions.length > 1 || (global === "maybe" && !(onlyStores && scope === this.top)))
      this.flag(this.top, name);
    if (local === "maybe" && (!onlyStores || isBoxed)) this.flag(scope, name);
  }

  /** Whether the node must know if a func is active, or takes memory that such a func must release. */
  private needsFrame(scope: Scope, node: Node, at: number): boolean {
    const name = nameUsedBy(node);
    const isMacro = scope.body.kind === "macro";
    if (!name) {
      const usesTable = this.usage.tablesIds && (isDefinition(node) || idWordsOf(node).some((word) => word !== "exec"));
      return usesTable || (isMacro && allots(node));
    }
    const { isTabled, isBoxed } = this.factsOf(name);
    if (isTabled) return true;
    const mayMakeLocal = isMacro && bindsVariable(node) && this.lookup(name, scope, at).local === "maybe";
    return mayMakeLocal && (isBoxed || Number.isFinite(scope.firstOutsideFuncs));
  }

  /** A func numbers its frame only if it, or a macro that it runs, must know which call is active. */
  private findFrames(): void {
    const hasTable = this.usage.tablesIds || this.usage.facts.some(({ isTabled }) => isTabled);
    for (const scope of hasTable ? this.all : this.all.filter(({ body }) => body.kind === "macro")) {
      if (!scope.nodes.some((node, at) => this.needsFrame(scope, node, at))) continue;
      spread(scope, "callers", (vertex) => {
        const isNew = !vertex.needsFrame;
        vertex.needsFrame = true;
        return isNew && !vertex.isFunc;
      });
    }
  }
}
