import { serve } from "../../lsp/server.ts";
import { CallError } from "../../node/call-error.ts";
import { command } from "../flags.ts";
import { STATUS } from "../outcome.ts";

export default command(
  {
    synopsis: ["fabris lsp --stdio"],
    about: "Runs the language server for Fabris, Sabr and STABLE. An editor starts it; see docs/editors.md.",
    flags: {
      stdio: { help: "Talk over standard input and output, which is the only way" },
      // The protocol's library finds this one in the process's arguments.
      clientProcessId: { value: "PID", help: "End when that process does" },
    },
  },
  (flags, operands) => {
    if (flags.stdio === undefined || operands.length > 0) {
      throw new CallError("lsp is for an editor to start, as `fabris lsp --stdio`");
    }
    // The editor has gone.
    process.stdout.on("error", () => process.exit(STATUS.closedPipe));
    serve(process.stdin, process.stdout);
    // The protocol says when the process ends, and with which status.
    return new Promise<number>(() => {});
  },
);
