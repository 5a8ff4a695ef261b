import { disassemble } from "../../bytecode/disassembler.ts";
import { listIr, STAGES } from "../../engines/optimizer/listing.ts";
import { CallError } from "../../node/call-error.ts";
import { writeStream } from "../../node/descriptors.ts";
import { STDOUT } from "../../runtime/output.ts";
import { columns, command } from "../flags.ts";
import { COMPILE_FLAGS, loadProgram } from "../loading.ts";
import { STATUS } from "../outcome.ts";

function listPasses(): string {
  const rowsOf = (isSsa: boolean): string =>
    columns(STAGES.filter((stage) => stage.isSsa === isSsa).map(({ name, summary }) => [name, summary]));
  return `In SSA form:\n${rowsOf(true)}\nAfter SSA form:\n${rowsOf(false)}`;
}

export default command(
  {
    synopsis: ["fabris disasm [options] FILE", "fabris disasm --passes"],
    about: "Lists a program's bytecode, with its source lines, or the optimiser's IR for it.",
    flags: {
      ...COMPILE_FLAGS,
      after: { value: "PASS", choices: STAGES.map(({ name }) => name), help: "List the IR after that pass" },
      passes: { help: "List the optimiser's passes, in order" },
    },
  },
  (flags, operands) => {
    if (flags.passes !== undefined) {
      writeStream(STDOUT, listPasses());
      return STATUS.success;
    }
    if (operands.length !== 1) throw new CallError("disasm takes one file");
    const program = loadProgram(operands[0], flags);
    writeStream(STDOUT, flags.after === undefined ? disassemble(program) : listIr(program, flags.after));
    return STATUS.success;
  },
);
