// A func makes a variable of its own only if the top level has not made one of that name by then.
import { quote } from "../../../../source/diagnostic.ts";
import { type Fix, fixOf } from "../../../../source/fix.ts";
import { textOf } from "../../../../source/source.ts";
import { type Finding, finding, MOST_MISTAKES } from "../../../../tools/check/finding.ts";
import { calleesOf, type Inference } from "../../../../tools/check/kinds/inference.ts";
import { findOverwrites, readFrom } from "../../../../tools/check/kinds/overwrites.ts";
import type { Access, Action, Call, Procedure, Variable } from "../../../../tools/check/kinds/procedure.ts";
import type { Loop, Translation } from "./translation.ts";

const RULE = "a func shares each variable that the top level has made";

export class Sharing {
  private readonly procedures: readonly Procedure[];
  private readonly macros = new Set<Procedure>();
  private readonly callers = new Map<Procedure, Procedure[]>();
  /** For each procedure, the last action of the top level during which it may run. */
  private readonly lastRuns = new Map<Procedure, number>();
  private renamings = 0;
  private readonly counters: ReadonlySet<Access>;
  private readonly claims = new Map<Variable, Map<Procedure, Access>>();

  constructor(
    private readonly translation: Translation,
    private readonly inference: Inference,
  ) {
    this.procedures = [...translation.procedures.values()];
    this.counters = new Set(translation.loops.flatMap(({ counter }) => counter ?? []));
    for (const [{ kind }, procedure] of translation.procedures) {
      if (kind === "macro") this.macros.add(procedure);
      this.callers.set(procedure, []);
    }
    for (const caller of this.procedures)
      for (const callee of calleesOf(caller)) this.callers.get(callee)?.push(caller);
    for (const { callee, at } of this.procedures[0].calls.toReversed()) {
      for (const pending = callee ? [callee] : []; pending.length > 0; ) {
        const procedure = pending.pop() as Procedure;
        if (this.lastRuns.has(procedure)) continue;
        this.lastRuns.set(procedure, at);
        for (const next of calleesOf(procedure)) pending.push(next);
      }
    }
  }

  findings(): Finding[] {
    const isParameter = (store: Access): boolean => this.inference.storedInputs.has(store) && this.isGlobal(store);
    const overwritten = findOverwrites(this.procedures, isParameter).map(({ store, call, read }) =>
      finding("overwritten-variable", {
        message: `${quote(store.variable.name)} is a global, so the recursive call overwrites it`,
        span: store.span,
        hint: `${RULE}; give this one another name`,
        notes: [
          { message: "the top level makes it here", span: store.variable.accesses[0].span },
          { message: "this call stores into it again", span: call.span },
          { message: "and it is read here afterwards", span: read.span },
        ],
        fix: this.renaming(store),
      }),
    );
    return [
      ...overwritten,
      ...this.translation.loops.flatMap((loop) =>
        this.countersOf(loop).flatMap((counter) => this.sharedCounter(counter, loop) ?? []),
      ),
    ];
  }

  /** Whether the top level has made the variable by the time of some call of the procedure. */
  private isGlobal({ variable, procedure }: Access): boolean {
    const made = variable.accesses.find((access) => access.type === "set");
    return (
      made?.procedure.kind === "top" && (procedure.kind === "top" || made.at < (this.lastRuns.get(procedure) ?? -1))
    );
  }

  /** That of a `for`, or the variables that a `loop` steps itself. */
  private countersOf({ procedure, head, counter }: Loop): Access[] {
    if (counter) return [counter];
    const body = procedure.actions.slice(head.at, head.lastJumpBack);
    return body.filter((action): action is Access => action.type === "set" && this.inference.updates.has(action));
  }

  /** For each procedure, a store by which it or one that it calls takes the variable for a counter or an input. */
  private claimsOn(variable: Variable): Map<Procedure, Access> {
    let claims = this.claims.get(variable);
    if (claims) return claims;
    claims = new Map();
    this.claims.set(variable, claims);
    const { updates, storedInputs } = this.inference;
    for (const store of variable.accesses) {
      const { procedure } = store;
      const isOwn = this.counters.has(store) || updates.has(store) || storedInputs.has(store);
      if (isOwn && procedure.kind !== "top" && !claims.has(procedure) && !readFrom(procedure, 0, variable))
        claims.set(procedure, store);
    }
    for (const [callee, store] of claims) {
      if (storedInputs.has(store)) continue;
      for (const caller of this.callers.get(callee) ?? []) {
        // A caller that reads it first may save it.
        const saves = (): boolean =>
          variable.accesses.some((access) => access.procedure === caller) && !!readFrom(caller, 0, variable);
        if (!claims.has(caller) && !saves()) claims.set(caller, store);
      }
    }
    return claims;
  }

  /** A func that is handed the counter stores into it just what it holds. */
  private isHarmless({ procedure: { actions }, variable }: Access, call: Call, store: Access): boolean {
    const next = actions[call.at + 1];
    if (next.type === "jump" && next.label.at > next.at && actions[next.label.at - 1].type === "jump") return true;
    const input = this.inference.storedInputs.get(store);
    if (input === undefined) return false;
    const argument = actions[call.at - 1 - input];
    const arePlain = actions
      .slice(call.at - input, call.at)
      .every((each) => each.type === "get" || (each.type === "apply" && each.operation.inputs === 0));
    return !arePlain || (argument.type === "get" && argument.variable === variable);
  }

  private sharedCounter(counter: Access, { head }: Loop): Finding | undefined {
    const { variable, procedure } = counter;
    if (variable.scope === "local" || !variable.isSetByCalls) return undefined;
    const claims = this.claimsOn(variable);
    // The step of a `for` is its last store. Any other that is no update may put the counter back.
    const body = procedure.actions.slice(head.at, head.lastJumpBack - Number(this.counters.has(counter)));
    const restores = (action: Action): boolean =>
      action.type === "set" && action.variable === variable && !this.inference.updates.has(action);
    if (body.some(restores)) return undefined;
    for (const call of body) {
      const store = call.type === "call" && call.callee && claims.get(call.callee);
      if (!store || this.isHarmless(counter, call, store)) continue;
      const isMacro = store.procedure === call.callee && this.macros.has(store.procedure);
      if (!isMacro && !this.isGlobal(counter)) continue;
      return finding("shared-counter", {
        message: `${quote(textOf(call.span))} changes ${quote(variable.name)}, which this loop counts with`,
        span: call.span,
        hint: `${isMacro ? "a macro shares its caller's variables" : RULE}; give one of the two another name`,
        notes: [
          { message: "the loop counts with it here", span: counter.span },
          { message: "and the call stores into it here", span: store.span },
        ],
        fix: store.span.source === call.span.source ? this.renaming(store) : undefined,
      });
    }
    return undefined;
  }

  /** Gives the variable a new name all through the store's procedure. */
  private renaming({ variable, procedure, span: { source } }: Access): Fix | undefined {
    const { name, accesses } = variable;
    if (++this.renamings > MOST_MISTAKES) return undefined;
    if (accesses.some((access) => access.procedure !== procedure && this.macros.has(access.procedure)))
      return undefined;
    let number = 2;
    while (source.text.includes(`${name}${number}`)) number++;
    const spans = [...new Set(accesses.filter((access) => access.procedure === procedure).map(({ span }) => span))];
    const isPlain = (span: Access["span"]): boolean =>
      span.source === source && span.start > procedure.span.start && textOf(span).replace("$", "") === name;
    if (!spans.every(isPlain)) return undefined;
    const edits = spans.map((span) => ({ span, text: `${textOf(span)}${number}` }));
    return fixOf(`Rename it to ${quote(name + number)} there`, ...edits);
  }
}
