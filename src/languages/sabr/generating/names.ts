// Code for every node that involves a name, on whichever path the name takes.
import { didYouMean } from "../../../source/suggest.ts";
import { CELL_BYTES } from "../cells.ts";
import { NAME_FAULTS, noSuchMember } from "../name-faults.ts";
import type { Scope } from "../resolving/calls.ts";
import type { Lookup } from "../resolving/resolution.ts";
import { onlyDefinition } from "../resolving/usage.ts";
import { ENTRY, KINDS } from "../services/naming.ts";
import type { DefineNode, Name, RecordNode } from "../syntax.ts";
import type { Code, Slot } from "./code.ts";
import type { NameTable } from "./name-table.ts";
import type { ProgramBuilder } from "./program-builder.ts";
import { type Homes, Variables } from "./variables.ts";

/** The variable of a `for`, once it is bound. */
export interface Counter {
  read(): void;
  write(): void;
}

/** A name that needs no table. The mark exists only for the type checker. */
type Resolved = Name & { readonly isResolved: true };

export class Names {
  /** The index of the node that is being compiled. */
  at = 0;
  private readonly variables: Variables;

  constructor(
    private readonly builder: ProgramBuilder,
    private readonly table: NameTable,
    private readonly scope: Scope,
    private readonly code: Code,
    private readonly globals: Homes,
    locals: Homes,
  ) {
    this.variables = new Variables(builder, code, globals, locals);
  }

  id(name: Name): void {
    this.code.run(this.table.idOf(name));
  }

  execute(name: Name | undefined, call: "call" | "tail-call" = "call"): void {
    const { code, table } = this;
    const definition = name && this.definitionOf(name);
    if (!name) table.executeId(code);
    else if (!this.isResolved(name)) table.entry(code, name).op(call, table.execute().index);
    else if (!definition) this.variables.read(name, this.lookup(name));
    else {
      this.requireBound(name);
      if (definition.kind === "define") code.op(call, this.builder.routines.get(definition.body)?.index);
      else code.run((definition.members?.size ?? 0) * (definition.kind === "struct" ? CELL_BYTES : 1));
    }
  }

  set(name?: Name): void {
    const { code, table } = this;
    if (this.isResolved(name)) this.variables.write(name, this.lookup(name));
    else table.entry(code, name).op("call", table.variable().index).run("store");
  }

  address(name?: Name): void {
    const { code, table } = this;
    const inTable = (): Code => table.entry(code, name).op("call", table.address().index);
    if (!name) table.testId(code).branch(inTable, () => code.run("drop", 0));
    else if (!this.isResolved(name)) inTable();
    else if (this.definitionOf(name)) code.run(0);
    else this.variables.address(name, this.lookup(name));
  }

  alias(name?: Name): void {
    const { code, table } = this;
    if (this.isResolved(name)) this.variables.alias(name, this.lookup(name));
    else table.entry(code, name).op("call", table.alias().index);
  }

  /** Sets the variable to 0. */
  counter(name: Name | undefined, borrow: () => Slot): Counter {
    const { code, table, variables } = this;
    if (this.isResolved(name)) {
      code.run(0);
      variables.write(name, this.lookup(name));
      const lookup = this.builder.resolution.lookup(name, this.scope, this.at, true);
      return { read: () => variables.read(name, lookup), write: () => variables.write(name, lookup) };
    }
    const entry = borrow();
    const locate = (): Code => code.get(entry).op("call", table.variable().index);
    table.entry(code, name).set(entry).run(0);
    locate().run("store");
    return { read: () => locate().run("fetch"), write: () => locate().run("store") };
  }

  /** Binds a definition's name. For a struct or enum in the table, it gives the local that then holds its entry. */
  define(node: DefineNode | RecordNode, borrow: () => Slot): Slot | undefined {
    const { code, builder } = this;
    const { name } = node;
    if (this.isResolved(name)) {
      const refuse = (): Code => code.fail(NAME_FAULTS.bound(name.text));
      this.variables.find(name, this.lookup(name), refuse, () => this.globals.markBound(code, name));
      return undefined;
    }
    this.table.entry(code, name);
    if (node.kind !== "define") {
      const entry = borrow();
      code.set(entry).get(entry).run(KINDS[node.kind], 0).service("define", 3, 0);
      return entry;
    }
    // A macro that nothing can call has no code.
    const routine = builder.routines.get(node.body);
    code.run(KINDS.routine);
    if (routine) code.op("reference", builder.assembler.reference(routine));
    else code.run(0);
    code.service("define", 3, 0);
    return undefined;
  }

  addMember(entry: Slot, member?: Name): void {
    if (member) this.id(member);
    else this.table.checkId(this.code);
    this.code.get(entry).service("member", 2, 0);
  }

  access(name: Name, member: Name): void {
    if (this.isResolved(name)) this.accessResolved(name, member);
    else this.accessInTable(name, member);
  }

  private accessInTable(name: Name, member: Name): void {
    const { code, table } = this;
    this.id(member);
    table.entry(code, name).get(this.builder.frame()).service("position", 3, 1).run("dup", 0, "ge");
    code.fail(noSuchMember(name.text, member.text), "fail-unless");
    table.entry(code, name).offset(ENTRY.kind).run("fetch", KINDS.struct, "eq");
    code.branch(() => code.run(CELL_BYTES, "mul", "add"));
  }

  requireBound(name: Name): void {
    const { global } = this.lookup(name);
    if (global === "maybe") this.code.get(this.globals.flag(name));
    if (global !== "yes") this.code.fail(NAME_FAULTS.unbound(name.text), global === "no" ? "fail" : "fail-unless");
  }

  private accessResolved(name: Name, member: Name): void {
    const { code } = this;
    const definition = this.definitionOf(name);
    if (!definition || definition.kind === "define") {
      const refuse = (fault: "notRecord" | "unbound") => () => code.fail(NAME_FAULTS[fault](name.text));
      this.variables.find(name, this.lookup(name), refuse("notRecord"), refuse("unbound"));
      return;
    }
    this.requireBound(name);
    const position = definition.members?.get(member);
    if (position === undefined) {
      const hint = didYouMean(
        member.text,
        Array.from(definition.members?.keys() ?? [], ({ text }) => text),
      );
      code.fail({ ...noSuchMember(name.text, member.text), hint });
    } else if (definition.kind === "enum") code.run(position);
    else code.run(position * CELL_BYTES, "add");
  }

  private isResolved(name?: Name): name is Resolved {
    return name !== undefined && !this.builder.resolution.factsOf(name).isTabled;
  }

  private definitionOf(name: Name): DefineNode | RecordNode | undefined {
    return onlyDefinition(this.builder.resolution.factsOf(name));
  }

  private lookup(name: Name): Lookup {
    return this.builder.resolution.lookup(name, this.scope, this.at);
  }
}
