import type { Program } from "../../../bytecode/program.ts";
import { OPS } from "../../../bytecode/table.ts";
import type { Executable } from "../../../machine/executable.ts";
import { HostError } from "../../../machine/host.ts";
import { Machine, type MachineOptions } from "../../../machine/machine.ts";
import type { Task } from "../../../machine/waiting.ts";
import { DEFAULT_MEMORY_BYTES } from "../../../runtime/limits.ts";
import { causeOf, Fault } from "../../../source/diagnostic.ts";
import type { Span } from "../../../source/source.ts";
import { dialectHint } from "../hints.ts";
import { copyMemory } from "./cells.ts";
import { type CodeBlock, CodeBlocks } from "./code-blocks.ts";
import { CurrentBlock, fileStore, memoryStore } from "./data-blocks.ts";
import { dataCells, servicesOf } from "./services.ts";
import { TraceFile } from "./trace-file.ts";

/** A load takes this much fuel, and one more for each byte, so that a chain of blocks soon meets the limits. */
const LOAD_FUEL = 50_000;

/** For work on files before and after the code, whose faults have no instruction. */
function blaming<T>(span: Span, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof HostError ? new Fault(error.message, span) : error;
  }
}

/** A program that reads gets its input key by key. */
function ready(machine: Machine): Machine {
  if (machine.program.code.some(({ op }) => op === OPS.take)) machine.host.terminal?.readKeys(true);
  return machine;
}

/** A program and the code blocks that follow it. Each has a machine of its own, and takes over the last one's memory. */
export class Run {
  readonly blocks: CodeBlocks;
  readonly data: CurrentBlock;
  readonly trace: TraceFile;
  /** The code block that is running, and the one that it has asked for. */
  block = 0;
  next?: CodeBlock;
  private readonly options: MachineOptions;
  /** The one that runs, or ran last. */
  private program?: Program;

  constructor(options: MachineOptions) {
    const { files } = options.host;
    const memoryBytes = options.limits?.memoryBytes ?? DEFAULT_MEMORY_BYTES;
    this.blocks = new CodeBlocks(files);
    this.data = new CurrentBlock(files ? fileStore(files) : memoryStore(memoryBytes));
    this.trace = new TraceFile(files);
    this.options = {
      ...options,
      services: new Map([...(options.services ?? []), ...Object.entries(servicesOf(this))]),
    };
  }

  /** Gives the machine that ran last. */
  *launch(executable: Executable): Task<Machine> {
    let machine = this.open(executable);
    try {
      for (let next: Machine | undefined = machine; next; next = this.follow(machine)) {
        machine = next;
        yield* machine.running();
      }
      return machine;
    } catch (error) {
      throw error instanceof Fault ? this.explain(error) : error;
    } finally {
      this.close();
    }
  }

  /** Makes the first machine, or one that goes on with `heirOf`'s memory. It has not run yet. */
  open(executable: Executable, heirOf?: Machine): Machine {
    const machine = new Machine(executable, { ...this.options, heirOf });
    const { span } = executable.program.routines[0];
    this.block = 0;
    this.program = executable.program;
    if (!heirOf) blaming(span, () => this.data.load(0, dataCells(machine)));
    return ready(machine);
  }

  /** For a machine whose program has ended: the one that is to run next, if any. */
  follow(machine: Machine): Machine | undefined {
    const block = this.blockAfter(machine);
    this.next = undefined;
    return block && ready(this.load(block, machine));
  }

  /** A block's file has a bare number for a name, which needs a word of explanation. */
  explain(fault: Fault): Fault {
    const { diagnostic } = fault;
    const { span, notes } = diagnostic;
    const place = this.blocks.hasLoaded(span.source.name) ? `, in code block ${span.source.name}` : "";
    const hint = (this.program && dialectHint(diagnostic, this.program)) ?? diagnostic.hint;
    const explained = new Fault(diagnostic.message + place, span, { hint, notes });
    return Object.assign(explained, causeOf(fault));
  }

  close(): void {
    this.options.host.terminal?.readKeys(false);
    this.trace.close();
  }

  private blockAfter(machine: Machine): CodeBlock | undefined {
    const { program, memory } = machine;
    if (machine.exitCode !== undefined) return this.next;
    return blaming(program.code[program.routines[0].end - 1].span, () => {
      const top = memory.depth > 0 ? Number(memory.getItem(memory.depth - 1)) : 0;
      const block = top === 0 ? undefined : this.blocks.find(top);
      if (!block) this.data.save(dataCells(machine));
      return block;
    });
  }

  private load(block: CodeBlock, last: Machine): Machine {
    const machine = new Machine(this.blocks.executableOf(block, last.executable), { ...this.options, args: [] });
    copyMemory(last, machine);
    machine.takeOver(last, LOAD_FUEL + block.bytes.length);
    this.block = block.number;
    this.program = machine.program;
    return machine;
  }
}
