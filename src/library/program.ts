import { decodeProgram } from "../bytecode/file/decode.ts";
import { encodeProgram } from "../bytecode/file/encode.ts";
import { isBytecode } from "../bytecode/file/envelope.ts";
import { layoutOf, withEqualFrames } from "../bytecode/frames.ts";
import type { Program as Bytecode } from "../bytecode/program.ts";
import type { CompileOptions } from "../languages/language.ts";
import { LANGUAGE_NAMES, LANGUAGES } from "../languages/languages.ts";
import { memoryModules } from "../languages/memory-modules.ts";
import { Executable } from "../machine/executable.ts";
import type { Machine as CoreMachine, MachineOptions } from "../machine/machine.ts";
import { decodeSource } from "../source/decode.ts";
import { withinLimits } from "../source/growth.ts";
import type { Span } from "../source/source.ts";
import { published } from "./faults.ts";
import { serviceOf } from "./host-words.ts";
import type { CompileSettings, StartSettings } from "./options.ts";
import type { Session } from "./session.ts";
import type { Content, Limits } from "./types.ts";

function startOf(name: string): Span {
  return { source: { name, text: "" }, start: 0, end: 0 };
}

/** Gives undefined for source. */
export function loadBytecode(content: Content, file: unknown): Bytecode | undefined {
  if (typeof content === "string" || !isBytecode(content)) return undefined;
  try {
    return decodeProgram(content, LANGUAGE_NAMES);
  } catch (error) {
    throw published(error, startOf(typeof file === "string" ? file : "main.fbc"));
  }
}

export function compileSource(content: Content, settings: CompileSettings, options: CompileOptions): Bytecode {
  const { language, file, modules, words, keep, limits } = settings;
  try {
    const source = decodeSource(file, content);
    const all = { modules: memoryModules(source, modules), words, keep, ...options };
    return withinLimits(limits, source, () => LANGUAGES[language].compile(source, all));
  } catch (error) {
    throw published(error, startOf(file));
  }
}

/** Bytecode, and the code that has been generated for it. */
export class CompiledProgram {
  /** The bounds of the stacks are part of the generated code. */
  private readonly executables = new Map<string, Executable>();

  constructor(
    private readonly bytecode: Bytecode,
    private readonly settings: CompileSettings,
  ) {}

  toBytes(): Uint8Array {
    try {
      return encodeProgram(this.bytecode);
    } catch (error) {
      throw published(error, this.span);
    }
  }

  /** Runs the top level. The output that compiling has made counts against the limit. */
  start(session: Session, start: StartSettings, outputUsed = 0): CoreMachine {
    try {
      return LANGUAGES[this.settings.language].start(...this.prepare(session, start, outputUsed));
    } catch (error) {
      throw session.publish(error, this.span);
    }
  }

  async startAsync(session: Session, start: StartSettings, outputUsed = 0): Promise<CoreMachine> {
    try {
      return await LANGUAGES[this.settings.language].startAsync(...this.prepare(session, start, outputUsed));
    } catch (error) {
      throw session.publish(error, this.span);
    }
  }

  private get span(): Span {
    return this.bytecode.routines[0].span;
  }

  private prepare(session: Session, start: StartSettings, outputUsed: number): [Executable, MachineOptions] {
    const { file, words } = this.settings;
    const { args, limits, signal } = start;
    const services = new Map(Array.from(words, ([name, word]) => [name, serviceOf(name, word, session)]));
    const { host, resources } = session;
    const options = { host, args: [file, ...args], limits, signal, services, resources, outputUsed };
    return [this.executableFor(limits), options];
  }

  private executableFor({ stackCells, callDepth }: Limits): Executable {
    const key = `${stackCells} ${callDepth}`;
    let executable = this.executables.get(key);
    if (!executable) {
      const { engine, limits } = this.settings;
      const program = callDepth === undefined ? this.bytecode : withEqualFrames(this.bytecode);
      executable = new Executable(
        program,
        { engine, timeoutMs: limits.timeoutMs },
        layoutOf(program, { stackCells, callDepth }),
      );
      this.executables.set(key, executable);
    }
    return executable;
  }
}
