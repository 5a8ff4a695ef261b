import { routineAt } from "../../../bytecode/program.ts";
import type { Machine, MachineOptions } from "../../../machine/machine.ts";
import type { Activation } from "../../../machine/report.ts";
import { indexOfReference } from "../../../runtime/references.ts";
import type { Source } from "../../../source/source.ts";
import {
  type Addition,
  type Binding,
  type Holdings,
  type LiveLanguage,
  namedVariables,
  type Purpose,
  type Runtime,
  type Term,
} from "../../../tools/live/live-language.ts";
import { compile } from "../compiler.ts";
import { EXTENSIONS, FUNCTION_NAMES, INSTRUCTIONS, type InstructionEntry, REGISTER_NAMES } from "../glossary.ts";
import { OpenProgram } from "../open-program.ts";
import type { StableOptions } from "../options.ts";
import { formatFloat } from "../runtime/cells.ts";
import { Run } from "../runtime/run.ts";
import { dataCells } from "../runtime/services.ts";

/** A part of the state, if the program has any use for it. */
function partOf(machine: Machine, part: string): bigint | undefined {
  return namedVariables(machine).find(({ name }) => name === part)?.value;
}

/** A session has no last instruction, at which a program saves its data block. */
class SessionRun extends Run {
  override close(machine?: Machine): void {
    super.close();
    if (machine && machine.exitCode === undefined) this.data.save(dataCells(machine));
  }
}

export class LiveStable implements LiveLanguage {
  private readonly open?: OpenProgram;

  constructor(
    private readonly options: StableOptions,
    purpose: Purpose,
  ) {
    if (purpose === "repl") this.open = new OpenProgram(options);
  }

  add(source: Source): Addition {
    if (!this.open) return { program: compile(source, { ...this.options, dataFlow: false }), top: 0 };
    const top = this.open.add(source);
    return { program: this.open.finish(), top };
  }

  runtime(options: MachineOptions): Runtime {
    return this.open ? new SessionRun(options) : new Run(options);
  }

  /** The registers that are not 0, and the one that is selected. */
  variables(machine: Machine): Binding[] {
    const selected = Number(partOf(machine, "selected"));
    return namedVariables(machine)
      .slice(0, REGISTER_NAMES.length)
      .map((register, at) => ({ ...register, isSelected: at === selected }))
      .filter(({ value, isSelected }) => value !== 0n || isSelected);
  }

  holdings(_: Machine, calls: readonly Activation[]): Holdings[] {
    return calls.map(() => ({ parameters: [], returnStack: [] }));
  }

  gloss(machine: Machine, cell: bigint): string | undefined {
    return partOf(machine, "float") ? formatFloat(Number(cell)) : undefined;
  }

  vocabulary(machine: Machine): Term[] {
    const { program } = machine;
    const instructions = Object.entries<InstructionEntry>(INSTRUCTIONS).flatMap(
      ([key, { form = key, effect, description }]) =>
        form.split(" ").map((name): Term => ({ name, effect, about: description })),
    );
    const extensions = EXTENSIONS.map(
      ({ effect, description }, at): Term => ({ name: `${at}'`, effect, about: description }),
    );
    const functions = Array.from(FUNCTION_NAMES).flatMap((name): Term[] => {
      const pc = program.references[indexOfReference(Number(partOf(machine, name)))];
      return pc === undefined
        ? []
        : [{ name, about: "Is a function.", isOwn: true, definedAt: routineAt(program, pc).span }];
    });
    return [...instructions, ...extensions, ...functions];
  }
}
