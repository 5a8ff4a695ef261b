import { loadField } from "./image.ts";
import { threaded } from "./threading.ts";

/** The code grows with the square of the number of handlers. */
const MOST_COMBINED = 48;

/** Each handler ends in a `br_table` of its own, whose cases are direct tail calls. */
export const replicatedSwitchEngine = threaded(
  ({ handlers }) =>
    (code, ip) => {
      const args = code.carry(ip);
      code.switch(
        loadField(code, ip, "opcode"),
        handlers.map((handler) => () => code.tailCall(handler, args)),
      );
    },
  MOST_COMBINED,
);
