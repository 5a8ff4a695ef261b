import { routineAt } from "../../../bytecode/program.ts";
import { Machine, type MachineOptions, type Service } from "../../../machine/machine.ts";
import type { Activation } from "../../../machine/report.ts";
import { indexOfReference } from "../../../runtime/references.ts";
import { lastAtMost, type Source } from "../../../source/source.ts";
import type {
  Addition,
  Binding,
  Holdings,
  LiveLanguage,
  Purpose,
  Runtime,
  Term,
} from "../../../tools/live/live-language.ts";
import type { CompileOptions } from "../../language.ts";
import { CELL_BYTES, floatOf } from "../cells.ts";
import { FIRST_ID, RECORD } from "../generating/name-table.ts";
import { OpenProgram } from "../open-program.ts";
import { directives } from "../reading/directives.ts";
import { storeCell } from "../services/access.ts";
import { FileTable } from "../services/files.ts";
import { ENTRY, KINDS, serviceName } from "../services/naming.ts";
import { makeServices } from "../services/services.ts";
import { coreWords } from "../words/core.ts";
import { LIBRARIES } from "../words/libraries.ts";

/** A cell whose bits make a float in this range is shown as one, since as an integer it would be improbably large. */
const LIKELY_FLOATS = { least: 1e-12, most: 1e15 } as const;

/** By the number in `KINDS`. */
const NOUNS = ["a name that is not bound", "a variable", "a func or macro", "a struct", "an enum"];

/** The program can overwrite its own table, so no address is trusted. */
function peek({ memory }: Machine, address: number | bigint, offset = 0): bigint {
  const cell = memory.user(Number(address) + offset, CELL_BYTES);
  return cell ? memory.getCell(cell.byteOffset) : 0n;
}

/** Lets the top level replace a definition, which a program may not. */
function redefining(define: Service): Service {
  return (machine) => {
    const entry = machine.input(0);
    const [{ routine }] = machine.calls();
    if (routine.kind === "top" && peek(machine, entry, ENTRY.kind) >= KINDS.routine) {
      storeCell(machine, entry + BigInt(ENTRY.kind), BigInt(KINDS.unbound));
    }
    define(machine);
  };
}

export class LiveSabr implements LiveLanguage {
  private readonly open: OpenProgram;

  constructor(
    options: CompileOptions,
    private readonly purpose: Purpose,
  ) {
    this.open = new OpenProgram(options);
  }

  add(source: Source): Addition {
    const top = this.open.add(source);
    return { program: this.open.base.builder.assembler.finish(), top };
  }

  runtime(options: MachineOptions): Runtime {
    const services = new Map([...(options.services ?? []), ...makeServices(new FileTable())]);
    const define = serviceName("define");
    if (this.purpose === "repl") services.set(define, redefining(services.get(define) as Service));
    return {
      open: (executable, heirOf) => new Machine(executable, { ...options, services, heirOf }),
    };
  }

  variables(machine: Machine): Binding[] {
    return this.open.names.flatMap((name) => {
      const entry = this.open.base.table.entryOf(name);
      if (Number(peek(machine, entry, ENTRY.kind)) !== KINDS.variable) return [];
      return [{ name: name.text, value: peek(machine, peek(machine, entry, ENTRY.value)) }];
    });
  }

  /** A macro works on the variables of the func that called it. */
  holdings(machine: Machine, calls: readonly Activation[]): Holdings[] {
    const { memory, program } = machine;
    let frame = Number(memory.getVariable(this.open.base.builder.frame().index));
    const locals = this.localsByFrame(machine, frame - calls.length);
    return calls.map(({ pc }) => {
      const parameters = locals.get(frame) ?? [];
      if (this.open.funcs.has(lastAtMost(program.routines, pc, ({ start }) => start))) frame--;
      return { parameters, returnStack: [] };
    });
  }

  gloss(_: Machine, cell: bigint): string | undefined {
    const name = this.open.names[Number(cell) - FIRST_ID];
    if (name) return `$${name.text}`;
    const float = floatOf(cell);
    if (!(Math.abs(float) >= LIKELY_FLOATS.least && Math.abs(float) <= LIKELY_FLOATS.most)) return undefined;
    return Number.isInteger(float) ? float.toFixed(1) : String(float);
  }

  vocabulary(machine: Machine): Term[] {
    const { program } = machine;
    const { names, legacy, base } = this.open;
    const libraries = Object.keys(LIBRARIES).filter((name) => legacy.loaded.has(name));
    const words = [
      ...coreWords().values(),
      ...directives().values(),
      ...libraries.flatMap((name) => LIBRARIES[name]().words),
    ];
    const named = names.map((name): Term => {
      const [kind, value] = [ENTRY.kind, ENTRY.value].map((field) =>
        Number(peek(machine, base.table.entryOf(name), field)),
      );
      const pc = kind === KINDS.routine ? program.references[indexOfReference(value)] : undefined;
      const definedAt = pc === undefined ? undefined : routineAt(program, pc).span;
      return { name: name.text, about: `Is ${NOUNS[kind] ?? NOUNS[0]}.`, isOwn: kind !== KINDS.unbound, definedAt };
    });
    const macros = [...legacy.globals, ...legacy.locals].flatMap(([name, { isBundled, body }]): Term[] =>
      isBundled ? [] : [{ name, about: "Is a definition of the preprocessor.", isOwn: true, definedAt: body }],
    );
    const unloaded = Object.keys(LIBRARIES)
      .filter((library) => !legacy.loaded.has(library))
      .flatMap((library) =>
        LIBRARIES[library]().words.map(({ name, effect, description }) => ({
          name,
          effect,
          about: `${description} It comes with \`${library} #import\`.`,
        })),
      );
    return [
      ...unloaded,
      ...named,
      ...words.map(({ name, effect, description }) => ({ name, effect, about: description })),
      ...macros,
    ];
  }

  /** Follows the records from the newest back, as leaving each frame would. */
  private localsByFrame(machine: Machine, lowest: number): Map<number, Binding[]> {
    const { names, base } = this.open;
    const found = new Map<number, Binding[]>();
    const hidden = new Map<bigint, readonly [owner: bigint, local: bigint]>();
    const seen = new Set([0n]);
    let record = machine.memory.getVariable(base.table.records().index);
    for (; !seen.has(record); record = peek(machine, record, RECORD.previous)) {
      seen.add(record);
      const entry = peek(machine, record, RECORD.entry);
      const name = names[0] && names[(Number(entry) - base.table.entryOf(names[0])) / ENTRY.bytes];
      const [owner, local] = hidden.get(entry) ?? [
        peek(machine, entry, ENTRY.owner),
        peek(machine, entry, ENTRY.local),
      ];
      if (!name || owner < lowest) break;
      hidden.set(entry, [peek(machine, record, RECORD.owner), peek(machine, record, RECORD.local)]);
      const bindings = found.get(Number(owner)) ?? [];
      found.set(Number(owner), bindings);
      bindings.push({ name: name.text, value: peek(machine, local) });
    }
    for (const bindings of found.values()) bindings.reverse();
    return found;
  }
}
