import type { CompileOptions } from "../languages/language.ts";
import { LANGUAGES } from "../languages/languages.ts";
import { memoryModules } from "../languages/memory-modules.ts";
import { Executable } from "../machine/executable.ts";
import { withinTime } from "../source/deadline.ts";
import { decodeSource } from "../source/decode.ts";
import { published } from "./faults.ts";
import type { LibraryHost } from "./host.ts";
import { serviceOf } from "./host-words.ts";
import { StartedMachine } from "./machine.ts";
import type { CompileSettings, StartSettings } from "./options.ts";
import type { Content, Language, Machine } from "./types.ts";

export function compileProgram<L extends Language>(
  content: Content,
  { language, engine, file, modules, words, keep, limits: { timeoutMs } }: CompileSettings<L>,
  options: CompileOptions,
): Executable {
  try {
    const source = decodeSource(file, content);
    const all = { modules: memoryModules(source, modules), words, keep, ...options };
    const program = withinTime(timeoutMs, source, () => LANGUAGES[language].compile(source, all));
    return new Executable(program, { engine, timeoutMs });
  } catch (error) {
    throw published(error, { source: { name: file, text: "" }, start: 0, end: 0 });
  }
}

export function startMachine<L extends Language>(
  executable: Executable,
  { language, file, words }: CompileSettings<L>,
  { args, limits }: StartSettings,
  host: LibraryHost,
): Machine<L> {
  const services = new Map([...words].map(([name, word]) => [name, serviceOf(name, word)]));
  try {
    const core = LANGUAGES[language].start(executable, { host, args: [file, ...args], limits, services });
    return new StartedMachine(core, host);
  } catch (error) {
    throw published(error, executable.program.routines[0].span);
  }
}
