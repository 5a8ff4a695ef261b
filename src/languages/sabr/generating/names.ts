// Code for every node that involves a name, on whichever path the name takes.
import { didYouMean } from "../../../source/suggest.ts";
import { CELL_BYTES } from "../cells.ts";
import { NAME_FAULTS, noSuchMember } from "../name-faults.ts";
import type { Scope } from "../resolving/calls.ts";
import type { Lookup } from "../resolving/resolution.ts";
import type { IdWord } from "../resolving/usage.ts";
import { ENTRY, KINDS } from "../services/naming.ts";
import type { DefineNode, ForNode, Name, Node, RecordNode } from "../syntax.ts";
import type { Code, Slot } from "./code.ts";
import type { Homes } from "./homes.ts";
import type { NameTable } from "./name-table.ts";
import type { ProgramBuilder } from "./program-builder.ts";
import { Variables } from "./variables.ts";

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
  ) {
    this.variables = new Variables(builder, code, scope, globals);
  }

  id(name: Name): void {
    this.code.run(this.table.idOf(name));
  }

  execute(name: Name | undefined, call: "call" | "tail-call" = "call"): void {
    const { code, builder } = this;
    if (!this.isResolved(name)) this.atRunTime("exec", name, call);
    else if (!this.isDefined(name)) this.variables.read(name, this.lookup(name));
    else
      this.byDefinition(name, (definition) => {
        if (definition.kind !== "define") {
          code.run((definition.members?.size ?? 0) * (definition.kind === "struct" ? CELL_BYTES : 1));
        } else this.lendTo("exec", name, () => code.op(call, builder.routines.get(definition.body)?.index));
      });
  }

  set(name?: Name): void {
    if (!this.isResolved(name)) this.atRunTime("set", name);
    else if (this.isDefined(name)) this.code.fail(NAME_FAULTS.notVariable(name.text));
    else this.variables.write(name, this.lookup(name));
  }

  addr(name?: Name): void {
    const { code } = this;
    const find = (): void => this.atRunTime("addr", name);
    if (!name) this.table.testId(code).branch(find, () => code.run("drop", 0));
    else if (!this.isResolved(name)) find();
    else if (this.isDefined(name)) code.run(0);
    else this.variables.address(name, this.lookup(name));
  }

  ref(name?: Name): void {
    if (this.isResolved(name)) this.variables.alias(name, this.lookup(name));
    else this.atRunTime("ref", name);
  }

  /** Sets the variable to 0. */
  counter({ name }: ForNode, borrow: () => Slot): Counter {
    const { code, table, variables } = this;
    if (this.isResolved(name)) {
      code.run(0);
      variables.write(name, this.lookup(name));
      const lookup = this.builder.resolution.lookup(name, this.scope, this.at, true);
      return { read: () => variables.read(name, lookup), write: () => variables.write(name, lookup) };
    }
    const id = name ? undefined : borrow();
    const use = (word: IdWord) => (): void => {
      if (name) table.applyToEntry(table.entry(code, name), word);
      else {
        code.get(id as Slot);
        this.atRunTime(word);
      }
    };
    if (id) code.set(id);
    code.run(0);
    use("set")();
    return { read: use("exec"), write: use("set") };
  }

  /** Binds a definition's name. For a struct or enum in the table, it gives the local that then holds its entry. */
  define(node: DefineNode | RecordNode, borrow: () => Slot): Slot | undefined {
    const { code, builder } = this;
    const { name } = node;
    if (this.isResolved(name)) {
      const number = builder.resolution.factsOf(name).definitions.indexOf(node) + 1;
      const refuse = (): Code => code.fail(NAME_FAULTS.bound(name.text));
      this.variables.find(name, this.lookup(name), refuse, () => this.variables.markBound(this.globals, name, number));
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

  /** A record is defined once and its members never move, so the service is asked only until it has found the member. */
  private accessInTable(name: Name, member: Name): void {
    const { code, table, builder } = this;
    const found = builder.variable(`${name.text}.${member.text}`);
    code.get(found).run("not");
    code.branch(() => {
      this.id(member);
      table.entry(code, name).get(builder.frame()).service("position", 3, 1).run("inc", "dup").set(found);
      code.fail(noSuchMember(name.text, member.text), "fail-unless");
    });
    code.get(found).run("dec");
    table.entry(code, name).offset(ENTRY.kind).run("fetch", KINDS.struct, "eq");
    code.branch(() => code.run(CELL_BYTES, "mul", "add"));
  }

  requireBound(name: Name): void {
    const { global } = this.lookup(name);
    if (global === "maybe") this.code.get(this.globals.flag(name) as Slot);
    if (global !== "yes") this.code.fail(NAME_FAULTS.unbound(name.text), global === "no" ? "fail" : "fail-unless");
  }

  private accessResolved(name: Name, member: Name): void {
    const { code } = this;
    const refuse = (fault: "notRecord" | "unbound") => () => code.fail(NAME_FAULTS[fault](name.text));
    if (!this.isDefined(name)) {
      this.variables.find(name, this.lookup(name), refuse("notRecord"), refuse("unbound"));
      return;
    }
    this.byDefinition(name, (definition) => {
      if (definition.kind === "define") return refuse("notRecord")();
      const position = definition.members?.get(member);
      if (position !== undefined) {
        return definition.kind === "enum" ? code.run(position) : code.run(position * CELL_BYTES, "add");
      }
      const members = Array.from(definition.members?.keys() ?? [], ({ text }) => text);
      return code.fail({ ...noSuchMember(name.text, member.text), hint: didYouMean(member.text, members) });
    });
  }

  /** Writes code for each definition that the name may have, and the tests of which has run. */
  private byDefinition(name: Name, write: (definition: DefineNode | RecordNode) => void): void {
    const { code } = this;
    const { definitions } = this.builder.resolution.factsOf(name);
    const running = definitions.find((node) => node.kind === "define" && node.body === this.scope.body);
    const from = (at: number): void => {
      const writeThis = (): void => write(definitions[at]);
      const test = (): Code => code.get(this.globals.flag(name) as Slot).run(at + 1, "eq");
      if (at === definitions.length - 1) writeThis();
      else test().branch(writeThis, () => from(at + 1));
    };
    this.requireBound(name);
    if (running) write(running);
    else from(0);
  }

  /** For a computed id, or a name in the table. */
  private atRunTime(word: IdWord, name?: Name, call?: "call" | "tail-call"): void {
    const { code, table } = this;
    this.lendTo(word, name, () => {
      if (name) table.applyToEntry(table.entry(code, name), word, call);
      else table.apply(code, word);
    });
  }

  private lendTo(kind: IdWord, name: Name | undefined, call: () => void): void {
    const node: Node = { kind, token: this.scope.body.token, name };
    const [callee] = this.builder.resolution.graph.calleesOf(node);
    this.variables.lend(callee?.borrowed, call);
  }

  private isResolved(name?: Name): name is Resolved {
    return name !== undefined && !this.builder.resolution.factsOf(name).isTabled;
  }

  private isDefined(name: Name): boolean {
    return this.builder.resolution.factsOf(name).definitions.length > 0;
  }

  private lookup(name: Name): Lookup {
    return this.builder.resolution.lookup(name, this.scope, this.at);
  }
}
