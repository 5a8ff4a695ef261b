import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { fileURLToPath } from "node:url";
import { CallError } from "../../node/call-error.ts";
import { writeStream } from "../../node/descriptors.ts";
import { STDOUT } from "../../runtime/output.ts";
import { quote } from "../../source/diagnostic.ts";
import { command } from "../flags.ts";
import { STATUS } from "../outcome.ts";
import { staticServer } from "../static-server.ts";

const HOST = "127.0.0.1";

/** A browser keeps saved programs by port, so the default never moves to a free one. */
const DEFAULT_PORT = 8040;
const LAST_PORT = 65_535;

/** As seen from this file's bundle, in dist/tools. */
const FOLDER = fileURLToPath(new URL("../playground", import.meta.url));

const REFUSALS: Readonly<Record<string, string>> = {
  EADDRINUSE: "it is already in use",
  EACCES: "permission denied",
};

function portOf(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= LAST_PORT) return Number(text);
  throw new CallError(`--port cannot be ${quote(text)}`, `it is a whole number from 0 to ${LAST_PORT}`);
}

export default command(
  {
    synopsis: ["fabris playground [--port N]"],
    about: `Serves the browser playground on ${HOST}, until Ctrl-C.`,
    flags: { port: { value: "N", help: `The port: ${DEFAULT_PORT} by default, and 0 for any free one` } },
    epilogue: `To publish the playground, copy this folder to any static host:\n  ${FOLDER}`,
  },
  async (flags, operands) => {
    if (operands.length > 0) throw new CallError("playground takes no file", "to choose the port, write --port N");
    const port = flags.port === undefined ? DEFAULT_PORT : portOf(flags.port);
    const server = staticServer(FOLDER).listen(port, HOST);
    await once(server, "listening").catch(({ code = "", message }: NodeJS.ErrnoException) => {
      const hint = "choose another with --port N, or any free one with --port 0";
      throw new CallError(`cannot serve on port ${port}: ${REFUSALS[code] ?? message}`, hint);
    });
    const address = `http://${HOST}:${(server.address() as AddressInfo).port}/`;
    // A command that cannot tell its address ends.
    server.unref();
    writeStream(STDOUT, `The playground is at ${address}\nCtrl-C stops it.\n`);
    server.ref();
    await once(server, "close");
    return STATUS.success;
  },
);
