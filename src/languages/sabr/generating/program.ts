import type { RoutineAssembler } from "../../../bytecode/assembler.ts";
import { keyOfId, type Program } from "../../../bytecode/program.ts";
import type { Scope } from "../resolving/calls.ts";
import type { Resolution } from "../resolving/resolution.ts";
import { type IdWord, onlyDefinition } from "../resolving/usage.ts";
import type { Body, Name } from "../syntax.ts";
import { Code } from "./code.ts";
import { FixedNameTable } from "./fixed-name-table.ts";
import { type Homes, ScopeHomes } from "./homes.ts";
import { type Copies, shareLiterals } from "./literal-sharing.ts";
import { Names } from "./names.ts";
import { ProgramBuilder } from "./program-builder.ts";
import { RoutineWriter, takesCallMemory, writeReset } from "./routine.ts";

class ProgramWriter {
  private readonly builder: ProgramBuilder;
  private readonly table: FixedNameTable;
  private readonly topCode: Code;
  private readonly globals: Homes;

  constructor(private readonly resolution: Resolution) {
    const [top] = resolution.scopes;
    this.builder = new ProgramBuilder(resolution);
    this.table = new FixedNameTable(this.builder);
    this.topCode = new Code(this.builder.assembler, this.routineOf(top.body));
    this.globals = new ScopeHomes(this.builder, this.topCode, top);
  }

  write(sharesLiterals: boolean): Program {
    const { builder, resolution } = this;
    const copies = new Map<RoutineAssembler, Copies>();
    for (const [word, thunks] of resolution.graph.thunks) {
      for (const [at, name] of resolution.usage.escaping.entries()) {
        builder.assembler.reference(this.targetOf(word, name, thunks[at]));
      }
    }
    for (const scope of resolution.scopes) {
      const code = scope.body.kind === "top" ? this.topCode : new Code(builder.assembler, this.routineOf(scope.body));
      copies.set(code.routine, new RoutineWriter(builder, this.table, scope, code, this.globals).write());
    }
    if (sharesLiterals) this.shareLiterals(copies);
    if (resolution.isCallable) this.exportWords();
    return builder.finish();
  }

  private shareLiterals(copies: ReadonlyMap<RoutineAssembler, Copies>): void {
    const { builder, resolution } = this;
    // The host, a thunk or the table of names may call any other routine.
    const calledDirectly = new Set<RoutineAssembler>();
    for (const { body } of resolution.scopes) {
      const facts = body.name && resolution.factsOf(body.name);
      if (facts && !facts.escapes && !facts.isTabled && !resolution.isCallable)
        calledDirectly.add(this.routineOf(body));
    }
    shareLiterals(builder.assembler.routines, copies, (routine) => !calledDirectly.has(routine));
  }

  /** What a word calls for one id. For `exec` that is the func itself, if the name is sure to be that by then. */
  private targetOf(word: IdWord, name: Name, thunk: Scope): RoutineAssembler {
    const { builder, resolution, globals } = this;
    const definition = word === "exec" && onlyDefinition(resolution.factsOf(name));
    if (definition && definition.kind === "define" && resolution.lookup(name, thunk, 0).global === "yes") {
      return this.routineOf(definition.body);
    }
    return builder.builtin(name.text, (code) => {
      const names = new Names(builder, this.table, thunk, code, globals);
      if (word === "exec") names.execute(name, "tail-call");
      else names[word](name);
    });
  }

  /** The host may call the funcs that the top level is sure to have defined. */
  private exportWords(): void {
    const { builder } = this;
    const { scopes } = this.resolution;
    const [{ nodes, dominance }] = scopes;
    const needsReset = scopes.some((scope) => takesCallMemory(builder, scope));
    const reset = needsReset && writeReset(builder, this.table);
    for (const [name, at] of dominance.sureAfter) {
      const node = nodes[at];
      if (node.kind !== "define" || node.body.kind !== "func" || node.token.isLibrary) continue;
      const func = this.routineOf(node.body);
      const entry = reset
        ? builder.builtin(name.text, (code) => code.op("call", reset.index).op("tail-call", func.index))
        : func;
      builder.assembler.words.set(name.text, entry.index);
      if (this.resolution.factsOf(name).escapes)
        builder.assembler.words.set(keyOfId(this.table.idOf(name)), entry.index);
    }
  }

  private routineOf(body: Body): RoutineAssembler {
    return this.builder.routines.get(body) as RoutineAssembler;
  }
}

export function generate(resolution: Resolution, { sharesLiterals = true } = {}): Program {
  return new ProgramWriter(resolution).write(sharesLiterals);
}
