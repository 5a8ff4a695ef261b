import { CallError } from "../../node/call-error.ts";
import { replaceFile } from "../../node/replace-file.ts";
import { wasiCommand } from "../../tools/wasi/command.ts";
import { protectSources, saveBytecode } from "../bytecode-files.ts";
import { command } from "../flags.ts";
import { COMPILE_FLAGS, loadProgram } from "../loading.ts";
import { STATUS } from "../outcome.ts";

export default command(
  {
    synopsis: ["fabris build [options] FILE -o OUT.fbc", "fabris build [options] FILE -o OUT.wasm"],
    about: "Compiles a program and its modules to one file: bytecode for `fabris run`, or a WASI command.",
    flags: { output: { short: "o", value: "OUT", help: "The file to write" }, ...COMPILE_FLAGS },
  },
  (flags, operands) => {
    if (operands.length !== 1) throw new CallError("build takes one file");
    if (!flags.output) throw new CallError("build needs a file to write", "name it with -o OUT.fbc or -o OUT.wasm");
    const program = loadProgram(operands[0], flags);
    protectSources(flags.output, operands[0], program);
    if (/\.wasm$/i.test(flags.output)) replaceFile(flags.output, wasiCommand(program));
    else saveBytecode(flags.output, program);
    return STATUS.success;
  },
);
