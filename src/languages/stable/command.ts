import { RUN_FLAGS, runProgram } from "../../cli/execution/options.ts";
import { command } from "../../cli/flags.ts";
import { flagsOf, loadProgram } from "../../cli/loading.ts";
import { STATUS } from "../../cli/outcome.ts";
import { CallError } from "../../node/call-error.ts";
import { writeStream } from "../../node/descriptors.ts";
import { VERSION } from "../../node/version.ts";
import { STDOUT } from "../../runtime/output.ts";
import { stable } from "./stable.ts";

export const main = command(
  {
    synopsis: ["stable [options] FILE [numbers…]"],
    about: "Runs a STABLE program, whatever its extension. The numbers go into the registers, from a on.",
    flags: { ...flagsOf(stable), ...RUN_FLAGS, version: { short: "v", help: "Show the version" } },
    stopsAtOperand: true,
  },
  (flags, operands) => {
    if (flags.version !== undefined) {
      writeStream(STDOUT, `stable (fabris) ${VERSION}\n`);
      return STATUS.success;
    }
    if (operands.length === 0)
      throw new CallError("there is no program to run", "try `stable FILE`, or `stable --help`");
    return runProgram(loadProgram(operands[0], { ...flags, lang: "stable" }), operands, flags);
  },
);
