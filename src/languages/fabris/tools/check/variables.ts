// `var` makes a new variable each time that it is written, and that variable is one for all calls.
import { quote } from "../../../../source/diagnostic.ts";
import { replacement } from "../../../../source/fix.ts";
import { textOf } from "../../../../source/source.ts";
import { type Finding, finding } from "../../../../tools/check/finding.ts";
import { findOverwrites } from "../../../../tools/check/kinds/overwrites.ts";
import type { Access, Variable } from "../../../../tools/check/kinds/procedure.ts";
import type { Binding, Translation } from "./translation.ts";

function isRead({ type }: Access): boolean {
  return type === "get";
}

/** Why the newer variable should have been the older one, if the program shows that. */
function evidenceOf(older: Binding, { store, loop, branch }: Binding): string | undefined {
  const { procedure, at, variable } = store;
  const olderHere = older.store.variable.accesses.filter((access) => access.procedure === procedure);
  const inLoop = loop ? olderHere.filter((access) => access.at > loop.at) : [];
  if (inLoop.length > 0 && inLoop.every(isRead)) return "each round of the loop reads the old one, which never changes";
  const isInOtherWord = older.store.procedure !== procedure;
  if (isInOtherWord && variable.scope === "global") {
    if (olderHere.length > 0 && olderHere.every(isRead)) return "this word reads the old one, which it never changes";
    const isOwn = variable.accesses.some((access) => access.procedure === procedure && isRead(access));
    if (!isOwn) return "this word only stores into the new one, and the old one keeps its value";
  }
  const afterBranch =
    branch && variable.accesses.find((access) => access.procedure === procedure && access.at > branch.at);
  if (afterBranch && isRead(afterBranch))
    return "where this branch is skipped, the code after it reads 0 and not the old value";
  if (procedure.kind !== "top" || older.store.variable.isSetByCalls) return undefined;
  const readers = new Set(older.store.variable.accesses.map((access) => access.procedure));
  const isReadLater =
    readers.size > 1 && procedure.calls.some((call) => call.at > at && call.callee && readers.has(call.callee));
  return isReadLater ? "a word that is called below still reads the old one" : undefined;
}

/** A block has only a copy of a parameter, and a variable that another word has made is that word's own. */
function couldStoreInto({ store: older }: Binding, { store: newer }: Binding): boolean {
  return older.procedure === newer.procedure || older.procedure.kind === "top";
}

export function findRedeclarations({ bindings }: Translation): Finding[] {
  const findings: Finding[] = [];
  const latest = new Map<string, Binding>();
  const inOrder = bindings.toSorted((a, b) => a.definition.span.start - b.definition.span.start);
  for (const binding of inOrder) {
    const { store, definition } = binding;
    const key = `${definition.name} ${definition.span.source.name}`;
    const [local, global] = [latest.get(`${key} ${store.procedure.span.start}`), latest.get(key)];
    const older = local && (!global || local.definition.span.start > global.definition.span.start) ? local : global;
    latest.set(definition.kind === "variable" ? key : `${key} ${store.procedure.span.start}`, binding);
    const declarer = textOf(store.span);
    if (!older || store.span === definition.span || declarer === "for" || !couldStoreInto(older, binding)) continue;
    const evidence = evidenceOf(older, binding);
    if (!evidence) continue;
    const { name } = definition;
    const diagnostic = {
      message: `${quote(declarer)} makes a second variable ${quote(name)}: ${evidence}`,
      span: store.span,
      hint: `${quote(`into ${name}`)} stores into the one that there is`,
      notes: [{ message: "the old one is made here", span: older.definition.span }],
      fix: replacement(store.span, "into"),
    };
    findings.push(finding("redeclared-variable", diagnostic));
  }
  return findings;
}

export function findOverwrittenVariables({ procedures, bindings }: Translation): Finding[] {
  const declarations = new Map(bindings.map(({ store }): [Variable, Access] => [store.variable, store]));
  /** Nothing but this word uses the variable. */
  const isPrivate = ({ variable, procedure }: Access): boolean =>
    variable.accesses.every((access) => access.procedure === procedure || access === declarations.get(variable));
  const isConstant = ({ variable }: Access): boolean => {
    const [{ procedure, at }, ...others] = variable.accesses.filter((access) => !isRead(access));
    const last = procedure.actions[at - 1];
    return others.length === 0 && last?.type === "apply" && last.number !== undefined;
  };
  const isOwn = (store: Access): boolean => isPrivate(store) && !isConstant(store);
  return findOverwrites([...procedures.values()], isOwn).map(({ store, call, read }) => {
    const { name } = store.variable;
    const declaration = declarations.get(store.variable);
    const isDeclaredHere = declaration?.procedure === store.procedure && textOf(declaration.span) === "var";
    return finding("overwritten-variable", {
      message: `all calls share the variable ${quote(name)}, so the recursive call overwrites it`,
      span: store.span,
      hint: `${quote(`local ${name}`)} in this word gives each call its own`,
      notes: [
        { message: "this call stores into it again", span: call.span },
        { message: "and it is read here afterwards", span: read.span },
      ],
      fix: isDeclaredHere ? replacement(declaration.span, "local") : undefined,
    });
  });
}
