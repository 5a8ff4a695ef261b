import type { Host } from "../machine/host.ts";
import { isLiveDevice, writeStream } from "./descriptors.ts";
import { files } from "./files.ts";
import { NodeTerminal } from "./terminal.ts";

/** The world as the commands show it to a program. */
export function nodeHost(): Host {
  // `performance` would load a module of its own.
  const now = (): number => 1000 * process.uptime();
  const terminal = new NodeTerminal();
  return {
    write: writeStream,
    read: (into) => terminal.read(into),
    now,
    lineBuffered: isLiveDevice(1),
    files,
    terminal,
  };
}
