import { MemoryHost } from "../../machine/memory-host.ts";
import { CallError } from "../../node/call-error.ts";
import { readNamedFile, STANDARD_INPUT, sourceOf } from "../../node/sources.ts";
import { Stepper } from "../../tools/debug/stepper.ts";
import { isBytecodeFile } from "../bytecode-files.ts";
import { command } from "../flags.ts";
import { converse } from "../interactive/converse.ts";
import { DEBUG_COMMANDS_HELP } from "../interactive/debug-commands.ts";
import { Debugger } from "../interactive/debugger.ts";
import { compileOptionsFor, languageFor, TOOL_FLAGS } from "../loading.ts";

export default command(
  {
    synopsis: ["fabris debug [options] FILE [args…]"],
    about: "Runs a program word by word, under commands from standard input. All after FILE is the program's.",
    flags: {
      ...TOOL_FLAGS,
      input: { value: "FILE", help: "The program's input, which otherwise comes between the commands" },
    },
    stopsAtOperand: true,
    epilogue: `Commands at the prompt:\n${DEBUG_COMMANDS_HELP}`,
  },
  (flags, args) => {
    const [path] = args;
    if (path === undefined) throw new CallError("there is no program to debug", "try `fabris debug FILE`");
    if (path === STANDARD_INPUT || flags.input === STANDARD_INPUT) {
      throw new CallError("debug needs files, since its commands come from standard input");
    }
    const bytes = readNamedFile(path);
    if (isBytecodeFile(path, bytes)) throw new CallError("debug needs a program's source, and not its bytecode");
    const source = sourceOf(path, bytes);
    const input = flags.input === undefined ? undefined : readNamedFile(flags.input);
    const [language, compile] = [languageFor(path, flags), compileOptionsFor(source, flags)];
    return converse("debug", (dialogue) => {
      const start = (): Stepper => {
        const given = input && new MemoryHost(input);
        const host = given ? { ...dialogue.host(), read: (into: Uint8Array) => given.read(into) } : dialogue.host();
        return new Stepper(source, { language, compile, host, args });
      };
      return new Debugger(dialogue, start);
    });
  },
);
