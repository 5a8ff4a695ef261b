// A program to which texts can be added while it runs. Nothing is folded or resolved, so each word has code of its own,
// and every variable can be found in the table of names.
import type { RoutineAssembler } from "../../bytecode/assembler.ts";
import { Fault } from "../../source/diagnostic.ts";
import type { Source } from "../../source/source.ts";
import type { CompileOptions } from "../language.ts";
import { Code } from "./generating/code.ts";
import { GrowingNameTable } from "./generating/growing-name-table.ts";
import { ScopeHomes } from "./generating/homes.ts";
import { ProgramBuilder } from "./generating/program-builder.ts";
import { RoutineWriter, writeReset } from "./generating/routine.ts";
import { MOST_LATER_NAMES } from "./limits.ts";
import { parse } from "./reading/parser.ts";
import { copyLegacy, preprocess } from "./reading/preprocessor.ts";
import { Resolution } from "./resolving/resolution.ts";
import type { Name, Syntax } from "./syntax.ts";

/** What the first text sets up for all. */
interface Base {
  readonly builder: ProgramBuilder;
  readonly table: GrowingNameTable;
  readonly reset: RoutineAssembler;
}

/** Names each func and macro after the id before it, for backtraces. */
function nameBodies({ bodies }: Syntax): void {
  for (const { nodes } of bodies) {
    for (const [at, node] of nodes.entries()) {
      const id = nodes[at - 1];
      if (node.kind === "define" && id?.kind === "id") node.body.name = id.name;
    }
  }
}

function begin(resolution: Resolution): Base {
  const builder = new ProgramBuilder(resolution);
  const table = new GrowingNameTable(builder, resolution.syntax.names.length + MOST_LATER_NAMES);
  builder.globalArena();
  const reset = writeReset(builder, table);
  // The arenas start in the bytes that are reserved after the data. Those become data, since more of that will follow.
  builder.assembler.data(new Uint8Array(builder.finish().reservedBytes));
  return { builder, table, reset };
}

export class OpenProgram {
  names: readonly Name[] = [];
  legacy = copyLegacy();
  /** The indices of the routines that are funcs. */
  readonly funcs = new Set<number>();
  /** It is there once a text has been added. */
  base!: Base;

  constructor(private readonly options: CompileOptions) {}

  /** Gives the index of the routine that holds the source's top level. A source with a mistake adds nothing. */
  add(source: Source): number {
    const { options } = this;
    const legacy = copyLegacy(this.legacy);
    const syntax = parse(source, preprocess(source, options, undefined, legacy), options.words, this.names);
    if (this.base && syntax.names.length > this.base.table.capacity) {
      throw new Fault(`there are too many names: the limit is ${this.base.table.capacity}`, syntax.bodies[0].token);
    }
    nameBodies(syntax);
    const resolution = new Resolution(syntax, false, { isOpen: true });
    if (this.base) this.base.builder.begin(resolution);
    else this.base = begin(resolution);
    const top = this.write(resolution, syntax.names.slice(this.names.length));
    this.legacy = legacy;
    this.names = syntax.names;
    return top;
  }

  private write({ scopes }: Resolution, newNames: readonly Name[]): number {
    const { builder, table, reset } = this.base;
    const codes = scopes.map(({ body }) => new Code(builder.assembler, builder.routines.get(body) as RoutineAssembler));
    const [top] = codes;
    table.add(top, newNames);
    top.op("call", reset.index);
    const globals = new ScopeHomes(builder, top, scopes[0]);
    for (const [at, scope] of scopes.entries()) {
      new RoutineWriter(builder, table, scope, codes[at], globals).write();
      if (scope.body.kind === "func") this.funcs.add(codes[at].routine.index);
    }
    return top.routine.index;
  }
}
