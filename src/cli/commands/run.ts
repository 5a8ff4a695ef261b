import { existsSync } from "node:fs";
import { CallError } from "../../node/call-error.ts";
import { writeStream } from "../../node/descriptors.ts";
import { VERSION } from "../../node/version.ts";
import { STDOUT } from "../../runtime/output.ts";
import { decodeSource } from "../../source/decode.ts";
import { quote } from "../../source/diagnostic.ts";
import { didYouMean } from "../../source/suggest.ts";
import { RUN_FLAGS, runProgram } from "../execution/options.ts";
import { columns, command } from "../flags.ts";
import { COMPILE_FLAGS, compileSource, loadProgram } from "../loading.ts";
import { STATUS } from "../outcome.ts";
import { SUBCOMMANDS } from "../subcommand-list.ts";

const CODE_NAME = "<code>";

export const run = command(
  {
    synopsis: ["fabris [run] [options] FILE [args…]", "fabris [run] [options] -e CODE [args…]", "fabris COMMAND …"],
    about: "Runs a program. Options come before FILE, and all after it is the program's. FILE - is standard input.",
    flags: {
      eval: { short: "e", value: "CODE", help: "Run CODE in place of a file" },
      ...COMPILE_FLAGS,
      ...RUN_FLAGS,
      version: { short: "v", help: "Show the version" },
    },
    stopsAtOperand: true,
    epilogue: `Commands, each with its own --help:\n${columns(Object.entries(SUBCOMMANDS))}`,
  },
  (flags, operands) => {
    if (flags.version !== undefined) {
      writeStream(STDOUT, `fabris ${VERSION}\n`);
      return STATUS.success;
    }
    if (flags.eval !== undefined) {
      return runProgram(compileSource(decodeSource(CODE_NAME, flags.eval), flags), [CODE_NAME, ...operands], flags);
    }
    if (operands.length === 0)
      throw new CallError("there is no program to run", "try `fabris FILE`, or `fabris --help`");
    const near =
      /^[a-z]+$/.test(operands[0]) &&
      !existsSync(operands[0]) &&
      didYouMean(operands[0], ["run", ...Object.keys(SUBCOMMANDS)]);
    if (near) throw new CallError(`there is no command or file ${quote(operands[0])}`, near);
    return runProgram(loadProgram(operands[0], flags), operands, flags);
  },
);
