import { disassemble } from "../../bytecode/disassembler.ts";
import { CallError } from "../../node/call-error.ts";
import { writeStream } from "../../node/descriptors.ts";
import { STDOUT } from "../../runtime/output.ts";
import { command } from "../flags.ts";
import { COMPILE_FLAGS, loadProgram } from "../loading.ts";
import { STATUS } from "../outcome.ts";

export default command(
  {
    synopsis: ["fabris disasm [options] FILE"],
    about: "Lists a program's bytecode, with its source lines.",
    flags: COMPILE_FLAGS,
  },
  (flags, operands) => {
    if (operands.length !== 1) throw new CallError("disasm takes one file");
    writeStream(STDOUT, disassemble(loadProgram(operands[0], flags)));
    return STATUS.success;
  },
);
