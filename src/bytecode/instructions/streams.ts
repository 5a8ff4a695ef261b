import { putBack, takeByte } from "../../runtime/input.ts";
import { absolute, checkRange } from "../../runtime/memory.ts";
import type { Cause } from "../../runtime/operations.ts";
import {
  STDERR,
  STDOUT,
  writeByte,
  writeBytes,
  writeDecimal,
  writeHex,
  writeSigned,
  writeToStream,
} from "../../runtime/output.ts";
import { and, convert, ne } from "../../wasm/expression.ts";
import type { Definitions } from "../definition.ts";

const BAD_DESCRIPTOR: Cause = {
  message: "cannot write to descriptor {0}",
  hint: "1 is standard output and 2 is standard error",
};

export const STREAMS = {
  emit: {
    effect: "byte --",
    body(m, byte) {
      writeByte(m, convert("i32", byte));
    },
  },
  print: {
    effect: "address length --",
    body(m, address, length) {
      const [from, count] = checkRange(m, address, length);
      m.call(writeBytes, absolute(m, from), count, STDOUT);
    },
  },
  write: {
    effect: "address length descriptor --",
    body(m, address, length, descriptor) {
      m.faultIf(and(ne(descriptor, STDOUT), ne(descriptor, STDERR)), BAD_DESCRIPTOR, descriptor);
      const [from, count] = checkRange(m, address, length);
      writeToStream(m, absolute(m, from), count, convert("i32", descriptor));
    },
  },
  "print.signed": {
    effect: "n --",
    body(m, n) {
      writeSigned(m, n);
    },
  },
  "print.unsigned": {
    effect: "n --",
    body(m, n) {
      m.call(writeDecimal, n, 1);
    },
  },
  "print.hex": {
    effect: "n --",
    body(m, n) {
      m.call(writeHex, n, 1);
    },
  },
  /** Gives -1 at the end of the input. */
  take: { effect: "-- byte", waits: true, body: (m) => [takeByte(m)] },
  untake: {
    effect: "x --",
    fills: "pushback",
    body(m, x) {
      putBack(m, x);
    },
  },
} satisfies Definitions;
