import { loadField } from "./image.ts";
import { type Handlers, type Next, threaded } from "./threading.ts";

export function nextByToken({ linker, signature, handlers }: Handlers): Next {
  const byOpcode = linker.module.table(signature, handlers);
  return (code, ip) => code.tailCall(byOpcode(loadField(code, ip, "opcode")), code.carry(ip));
}

/** Token threading: each handler loads the next opcode, and jumps through the table of handlers. */
export const gotoEngine = threaded(nextByToken);
