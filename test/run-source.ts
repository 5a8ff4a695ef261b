import { findFlaw } from "../src/bytecode/verifier.ts";
import { DEFAULT_ENGINE } from "../src/engines/engines.ts";
import { LANGUAGES } from "../src/languages/languages.ts";
import { memoryModules } from "../src/languages/memory-modules.ts";
import { Executable } from "../src/machine/executable.ts";
import { MemoryHost } from "../src/machine/memory-host.ts";
import { decodeSource } from "../src/source/decode.ts";
import { Fault } from "../src/source/diagnostic.ts";
import { renderDiagnostic } from "../src/source/render.ts";

function compile(language, text, files, compileOptions, host) {
  const source = decodeSource(`main${LANGUAGES[language].extensions[0]}`, text);
  const echo = (bytes) => host.write(1, bytes);
  const program = LANGUAGES[language].compile(source, {
    modules: memoryModules(source, files),
    echo,
    ...compileOptions,
  });
  const flaw = findFlaw(program);
  if (flaw) throw new Error(`the front end made a bad program: ${flaw}`);
  return { source, program, echoed: host.stdout.view().slice() };
}

/**
 * Compiles and runs a program in this process, and gives all that its user would see. Runs of one text can share a
 * Map as their option `compiled`, to compile it only once.
 */
export function runSource(language, text, options = {}) {
  const { engine = DEFAULT_ENGINE, files = {}, args = [], stdin = "", limits, compileOptions } = options;
  const host = Object.assign(new MemoryHost(new TextEncoder().encode(stdin)), options.host);
  const written = () => ({
    stdout: new TextDecoder().decode(host.stdout.view()),
    stderr: new TextDecoder().decode(host.stderr.view()),
  });
  try {
    const { compiled } = options;
    const { source, program, echoed } =
      compiled?.get(compileOptions) ?? compile(language, text, files, compileOptions, host);
    if (compiled?.has(compileOptions)) host.write(1, echoed);
    compiled?.set(compileOptions, { source, program, echoed });
    const machine = LANGUAGES[language].start(new Executable(program, { engine, tuning: options.tuning }), {
      host,
      args: [source.name, ...args],
      limits,
    });
    return { ...written(), exit: (machine.exitCode ?? 0) & 0xff };
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    const { message, file, line, column, diagnostic } = error;
    const notes = diagnostic.notes?.map(options.describeNote ?? ((note) => note.message));
    const fault = { message, file, line, column, hint: diagnostic.hint, notes };
    return { ...written(), exit: 1, fault, ...(options.rendersFault && { faultText: renderDiagnostic(diagnostic) }) };
  }
}
