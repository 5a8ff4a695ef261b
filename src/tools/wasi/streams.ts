// What src/machine/streams.ts does in JavaScript, over WASI.
import type { HelperCode } from "../../runtime/helper-code.ts";
import { IMPORTS } from "../../runtime/imports.ts";
import { BUFFER_BYTES } from "../../runtime/layout.ts";
import { STDERR, STDOUT } from "../../runtime/output.ts";
import { add, and, type Expr, eq, ne, select, sub } from "../../wasm/expression.ts";
import type { Label } from "../../wasm/function-builder.ts";
import { CLOSED_PIPE_STATUS, ERRNO, EVENT_TYPE, placeOf, type System } from "./system.ts";

const STDIN = 0;

/** A terminal is a character device that has no right to seek or tell. The numbers are offsets and bits in an fdstat. */
const TERMINAL = { type: 2, rightsOffset: 8, seekOrTell: 0b100100 };

function emptyBuffer(code: HelperCode): void {
  code.set("outputCursor", 0);
  code.set("outputRoom", BUFFER_BYTES);
  code.set("outputStop", select(code.load("i32", placeOf(code, "isLineBuffered")), 0, BUFFER_BYTES));
}

function retryIfBusy(code: HelperCode, errno: Expr, again: Label, wait: () => void): void {
  code.branchIf(eq(errno, ERRNO.interrupted), again);
  code.if(eq(errno, ERRNO.again), () => {
    wait();
    code.branch(again);
  });
}

export function openOutput(code: HelperCode, system: System): void {
  const result = placeOf(code, "result");
  const isKnown = eq(system.call(code, "fd_fdstat_get", STDOUT, result), 0);
  const cannotSeek = eq(and(code.load("u8", result + TERMINAL.rightsOffset), TERMINAL.seekOrTell), 0);
  const isTerminal = and(isKnown, and(eq(code.load("u8", result), TERMINAL.type), cannotSeek));
  code.store("i32", placeOf(code, "isLineBuffered"), isTerminal);
  emptyBuffer(code);
}

export function writeFlush(code: HelperCode, system: System): void {
  const isFaulting = code.load("i32", placeOf(code, "isFaulting"));
  const [hasFaulted, status] = [
    code.load("i32", placeOf(code, "hasFaulted")),
    code.load("i32", placeOf(code, "status")),
  ];
  const [end, done] = [code.get("outputCursor"), code.variable(0)];
  code.loop((finished, again) => {
    code.branchIf(eq(done, end), finished);
    const descriptor = select(isFaulting, STDERR, code.params[0]);
    const errno = system.transfer(code, "fd_write", descriptor, add(done, code.layout.output), sub(end, done));
    retryIfBusy(code, errno, again, () => system.awaitReady(code, descriptor, EVENT_TYPE.writable));
    code.branchIf(and(hasFaulted, ne(errno, 0)), finished);
    code.if(eq(errno, ERRNO.brokenPipe), () => system.exit(code, select(status, status, CLOSED_PIPE_STATUS)));
    code.if(ne(errno, 0), () => system.giveUp(code, "cannot write output"));
    code.assign(done, add(done, code.load("i32", placeOf(code, "result"))));
  });
  emptyBuffer(code);
}

export function writeFill(code: HelperCode, system: System): void {
  code.call(IMPORTS.flush, STDOUT);
  code.loop((_, again) => {
    const errno = system.transfer(code, "fd_read", STDIN, code.layout.input, BUFFER_BYTES);
    retryIfBusy(code, errno, again, () => system.awaitReady(code, STDIN, EVENT_TYPE.readable));
    code.if(eq(errno, ERRNO.badDescriptor), () => code.return(0));
    code.if(ne(errno, 0), () => system.giveUp(code, "cannot read input"));
    code.return(code.load("i32", placeOf(code, "result")));
  });
}
