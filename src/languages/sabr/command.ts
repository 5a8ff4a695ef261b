import { disassemble } from "../../bytecode/disassembler.ts";
import type { Program } from "../../bytecode/program.ts";
import { loadBytecode, protectSources, saveBytecode } from "../../cli/bytecode-files.ts";
import { limitsOf, RUN_FLAGS, runProgram } from "../../cli/execution/options.ts";
import { command, type Flags, helpText } from "../../cli/flags.ts";
import { compileOptionsFor, loadProgram } from "../../cli/loading.ts";
import { type Command, STATUS } from "../../cli/outcome.ts";
import { CallError } from "../../node/call-error.ts";
import { writeStream } from "../../node/descriptors.ts";
import { readNamedFile, sourceOf } from "../../node/sources.ts";
import { VERSION } from "../../node/version.ts";
import { STDOUT } from "../../runtime/output.ts";
import { preprocess } from "./reading/preprocessor.ts";
import { joinTokens } from "./reading/tokens.ts";

const DEFAULT_OUTPUT = "out.sabre";

const USAGE = {
  synopsis: ["sabr -c SOURCE [-o OUT] [-r] [-b]", "sabr -c SOURCE -p", "sabr -e BYTECODE"],
  about: "Compiles Sabr programs to bytecode files, and runs those. `fabris run SOURCE` does both and writes no file.",
  flags: {
    compile: { short: "c", value: "SOURCE", help: "Compile this file" },
    out: { short: "o", value: "OUT", help: `The bytecode file to write (default ${DEFAULT_OUTPUT})` },
    run: { short: "r", help: "Run the program after compiling it" },
    bytecode: { short: "b", help: "List the bytecode" },
    preprocess: { short: "p", help: "Print the preprocessed program, and write no file" },
    execute: { short: "e", value: "BYTECODE", help: "Run this bytecode file" },
    memory: { short: "m", value: "N", help: "Has no effect, since memory grows as it is needed" },
    ...RUN_FLAGS,
    version: { short: "v", help: "Show the version" },
  },
};

type SabrFlags = Flags<keyof typeof USAGE.flags>;

const VERSION_LINE = `sabr (fabris) ${VERSION}\n`;

function print(text: string): number {
  writeStream(STDOUT, text);
  return STATUS.success;
}

function compile(path: string, { out = DEFAULT_OUTPUT, ...flags }: SabrFlags): Program {
  const program = loadProgram(path, { ...flags, lang: "sabr" });
  protectSources(out, path, program);
  saveBytecode(out, program);
  return program;
}

function act(flags: SabrFlags, operands: readonly string[]): number {
  const { compile: source, execute } = flags;
  const path = source ?? execute;
  if (flags.version !== undefined) return print(VERSION_LINE);
  if (path === undefined || operands.length > 0) {
    const hint = "`sabr -c SOURCE -r` compiles and runs, and `sabr -e BYTECODE` runs; programs take no arguments";
    throw new CallError(operands.length > 0 ? `no option takes ${operands[0]}` : "there is no file to work on", hint);
  }
  if (source !== undefined && execute !== undefined) {
    throw new CallError("-c and -e do not go together", "-r runs what -c has compiled");
  }
  // A wrong limit is refused before any file is written.
  limitsOf(flags);
  if (flags.preprocess !== undefined) {
    if (source === undefined) throw new CallError("-p needs a source file", "name it with -c SOURCE");
    const text = sourceOf(source);
    return print(joinTokens(preprocess(text, compileOptionsFor(text, {}))));
  }
  const program = source === undefined ? loadBytecode(path, readNamedFile(path)) : compile(path, flags);
  if (flags.bytecode !== undefined) print(disassemble(program));
  return source === undefined || flags.run !== undefined ? runProgram(program, [path], flags) : STATUS.success;
}

/** Spells out short flags that are run together, as `getopt` allows: `-rc x` and `-cx`. */
function separateFlags(args: readonly string[]): string[] {
  const takesValue = (spelling: string): boolean =>
    Object.entries(USAGE.flags).some(
      ([name, flag]) =>
        "value" in flag && (spelling === `--${name}` || ("short" in flag && spelling === `-${flag.short}`)),
    );
  const separate: string[] = [];
  for (let rest of args) {
    while (/^-[a-z][^=]/.test(rest) && !takesValue(separate.at(-1) ?? "")) {
      const flag = rest.slice(0, 2);
      separate.push(flag);
      rest = (takesValue(flag) ? "" : "-") + rest.slice(2);
    }
    separate.push(rest);
  }
  return separate;
}

export const main: Command = (args) =>
  args.length === 0 ? print(VERSION_LINE + helpText(USAGE)) : command(USAGE, act)(separateFlags(args));
