import { command } from "../../cli/flags.ts";
import { flagsOf, loadProgram } from "../../cli/loading.ts";
import { writeStream } from "../../cli/node-host.ts";
import { CallError, STATUS } from "../../cli/outcome.ts";
import { RUN_FLAGS, runProgram } from "../../cli/running.ts";
import { VERSION } from "../../cli/version.ts";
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
