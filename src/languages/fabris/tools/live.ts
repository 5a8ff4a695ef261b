import { type Routine, routineAt } from "../../../bytecode/program.ts";
import { Machine, type MachineOptions } from "../../../machine/machine.ts";
import type { Activation } from "../../../machine/report.ts";
import { indexOfReference } from "../../../runtime/references.ts";
import { lastAtMost, type Source, type Span } from "../../../source/source.ts";
import {
  type Addition,
  type Binding,
  type Holdings,
  type LiveLanguage,
  namedVariables,
  type Runtime,
  type Term,
} from "../../../tools/live/live-language.ts";
import type { CompileOptions } from "../../language.ts";
import { Compiler } from "../compiler.ts";
import type { Observer } from "../lowering.ts";
import { isBundled, libraryWords } from "../modules/modules.ts";
import { NOUNS } from "../names.ts";
import { FORMS, SYNTAX_WORDS } from "../words/syntax-words.ts";
import { WORDS } from "../words/words.ts";

/** Where a routine keeps its return stack, from one of its instructions on. */
interface ReturnStackLayout {
  readonly from: number;
  /** The local that holds where its part of the auxiliary stack begins. That part is the bottom. */
  readonly floor?: number;
  /** The locals of the other items. The cell of a `do` may have none, and is 0. */
  readonly cells: readonly (number | undefined)[];
}

function localOf({ memory }: Machine, { fp }: Activation, local: number): bigint {
  return memory.getCell(memory.layout.frames + fp + local * memory.layout.cellBytes);
}

export class LiveFabris implements LiveLanguage {
  private readonly compiler: Compiler;
  /** By the routine's index. */
  private readonly layouts: ReturnStackLayout[][] = [];
  /** By the routine's index: where each of its locals that is no parameter is declared. */
  private readonly declarations: ReadonlyMap<number, Span>[] = [];

  constructor(options: CompileOptions) {
    this.compiler = new Compiler(options);
  }

  add(source: Source): Addition {
    const top = this.compiler.add(source, this.observe);
    return { program: this.compiler.assembler.finish(), top };
  }

  runtime(options: MachineOptions): Runtime {
    return { open: (executable, heirOf) => new Machine(executable, { ...options, heirOf }) };
  }

  /** Leaves out the hidden variable that holds each dynamic word's body. */
  variables(machine: Machine): Binding[] {
    const { names } = this.compiler.reader;
    return namedVariables(machine).filter(({ name }) => names.find(name)?.kind !== "dynamic");
  }

  gloss({ program }: Machine, cell: bigint): string | undefined {
    const pc = program.references[indexOfReference(Number(cell))];
    return pc === undefined ? undefined : `ref ${routineAt(program, pc).name}`;
  }

  vocabulary(): Term[] {
    const library = [...libraryWords().values()].map((word) => ({
      ...word,
      about: `${word.about} It comes with \`use ${word.category}\`.`,
    }));
    const own = [...this.compiler.reader.names.visible()]
      .filter(({ span }) => !isBundled(span.source))
      .map(({ name, kind, span }): Term => ({ name, about: `Is ${NOUNS[kind]}.`, isOwn: true, definedAt: span }));
    return [...SYNTAX_WORDS.values(), ...FORMS.values(), ...WORDS.values(), ...library, ...own];
  }

  holdings(machine: Machine, calls: readonly Activation[]): Holdings[] {
    const { memory } = machine;
    let auxTop = memory.get("aux");
    return calls.map((call) => {
      const { floor, cells = [] } = this.layoutAt(machine.program.routines, call) ?? {};
      const bottom = floor === undefined ? auxTop : Math.min(Number(localOf(machine, call, floor)) >>> 0, auxTop);
      const onAux = Array.from({ length: auxTop - bottom }, (_, at) =>
        memory.getCell(memory.layout.aux + (bottom + at) * memory.layout.cellBytes),
      );
      auxTop = bottom;
      const inLocals = cells.map((local) => (local === undefined ? 0n : localOf(machine, call, local)));
      return { parameters: this.namedLocals(machine, call), returnStack: onAux.concat(inLocals) };
    });
  }

  /** Those that the next word can name: none that is declared further on, or that a later one shadows. */
  private namedLocals(machine: Machine, call: Activation): Binding[] {
    const { code, routines } = machine.program;
    const declarations = this.declarations[lastAtMost(routines, call.pc, ({ start }) => start)];
    const { start } = code[call.pc].span;
    const declared = call.routine.locals.flatMap((name, local) => {
      const isAhead = (declarations?.get(local)?.start ?? -1) >= start;
      return name && !isAhead ? { name, value: localOf(machine, call, local) } : [];
    });
    return declared.filter(
      ({ name }, at) => name === "_" || declared.findLastIndex((each) => each.name === name) === at,
    );
  }

  private layoutAt(routines: readonly Routine[], { pc, routine }: Activation): ReturnStackLayout | undefined {
    const layouts = this.layouts[lastAtMost(routines, pc, ({ start }) => start)] ?? [];
    return layouts[lastAtMost(layouts, pc - routine.start, ({ from }) => from)];
  }

  private readonly observe: Observer = ({ body, cells: locals, code, returnStack, loops }) => {
    // Each word needs instructions of its own to be a step.
    code.separate();
    const { index, code: written } = code.routine;
    this.declarations[index] ??= new Map(body.locals.map((local) => [locals.get(local) as number, local.span]));
    const { floor } = returnStack;
    const cells = [...(floor === undefined ? returnStack.locals : []), ...loops.hiddenCells];
    this.layouts[index] ??= [];
    const last = this.layouts[index].at(-1)?.cells;
    if (last?.length === cells.length && last.every((local, at) => local === cells[at])) return;
    this.layouts[index].push({ from: written.length, floor, cells });
  };
}
