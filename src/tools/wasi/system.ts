// The part of WASI preview 1 that a command uses.
import type { HelperCode } from "../../runtime/helper-code.ts";
import { STDERR } from "../../runtime/output.ts";
import { and, type Expr, ne, type Operand, or } from "../../wasm/expression.ts";
import type { FunctionHandle, Signature } from "../../wasm/function-builder.ts";
import type { ModuleBuilder } from "../../wasm/module-builder.ts";
import type { ValueType } from "../../wasm/operators.ts";

const withErrno = (...params: ValueType[]): Signature => ({ params, results: ["i32"] });

const SIGNATURES = {
  args_sizes_get: withErrno("i32", "i32"),
  args_get: withErrno("i32", "i32"),
  clock_time_get: withErrno("i32", "i64", "i32"),
  fd_fdstat_get: withErrno("i32", "i32"),
  fd_read: withErrno("i32", "i32", "i32", "i32"),
  fd_write: withErrno("i32", "i32", "i32", "i32"),
  poll_oneoff: withErrno("i32", "i32", "i32", "i32"),
  proc_exit: { params: ["i32"], results: [] },
} satisfies Record<string, Signature>;

/** A command imports these only if it uses files or random numbers. */
const OPTIONAL_SIGNATURES = {
  fd_close: withErrno("i32"),
  fd_prestat_dir_name: withErrno("i32", "i32", "i32"),
  fd_prestat_get: withErrno("i32", "i32"),
  fd_sync: withErrno("i32"),
  path_open: withErrno("i32", "i32", "i32", "i32", "i32", "i64", "i64", "i32", "i32"),
  path_rename: withErrno("i32", "i32", "i32", "i32", "i32", "i32"),
  path_unlink_file: withErrno("i32", "i32", "i32"),
  random_get: withErrno("i32", "i32"),
} satisfies Record<string, Signature>;

type SystemCall = keyof typeof SIGNATURES | keyof typeof OPTIONAL_SIGNATURES;

export const ERRNO = { again: 6, badDescriptor: 8, interrupted: 27, brokenPipe: 64 } as const;

export const FAULT_STATUS = 1;

/** What a shell reports for SIGPIPE. */
export const CLOSED_PIPE_STATUS = 141;

export const EVENT_TYPE = { clock: 0, readable: 1, writable: 2 } as const;

/** Offsets in WASI's records. */
const SUBSCRIPTION = { type: 8, subject: 16, timeout: 24, bytes: 48 };
const EVENT = { errno: 8 };

const MONOTONIC_CLOCK = 1;

/** The pause between tries, on a host that cannot wait for a descriptor. */
const RETRY_NANOSECONDS = 5_000_000;

/** Offsets in the exchange, which is spare in a program with no services. */
const PLACES = {
  /** An address and a length. */
  vector: 0,
  startTime: 8,
  isLineBuffered: 16,
  /** While this is set, all output goes to standard error. */
  isFaulting: 20,
  /** What the program has exited with. A closed pipe does not replace a failure. */
  status: 24,
  /** Once this is set, a failed write is passed over, so that the fault is still told. */
  hasFaulted: 28,
  /** What the system gives back: 32 bytes at most. */
  result: 32,
  /** What to wait for, and then the count of events. */
  subscription: 64,
  /** The descriptor of the file that is being read, or 0. */
  openFile: 120,
} as const;

export function placeOf({ layout }: HelperCode, place: keyof typeof PLACES): number {
  return layout.exchange + PLACES[place];
}

export class System {
  private readonly handles: Map<string, FunctionHandle>;

  constructor(module: ModuleBuilder, withOptional: boolean) {
    const entries = Object.entries<Signature>({ ...SIGNATURES, ...(withOptional && OPTIONAL_SIGNATURES) });
    this.handles = new Map(
      entries.map(([name, type]) => [name, module.importFunction("wasi_snapshot_preview1", name, type)]),
    );
  }

  /** Gives the error number. */
  call(code: HelperCode, name: SystemCall, ...args: Operand[]): Expr {
    return code.invoke(this.handles.get(name) as FunctionHandle, args)[0];
  }

  /** Reads or writes once. The number of bytes is at `result`. */
  transfer(
    code: HelperCode,
    name: "fd_read" | "fd_write",
    descriptor: Operand,
    address: Operand,
    length: Operand,
  ): Expr {
    const vector = placeOf(code, "vector");
    code.store("i32", vector, address);
    code.store("i32", vector + 4, length);
    return this.call(code, name, descriptor, vector, 1, placeOf(code, "result"));
  }

  /** Sleeps until the descriptor is ready. */
  awaitReady(code: HelperCode, descriptor: Operand, type: number): void {
    const [subscription, event] = [placeOf(code, "subscription"), placeOf(code, "result")];
    const poll = (eventType: number, subject: Operand, timeout: number): Expr => {
      code.store("u8", subscription + SUBSCRIPTION.type, eventType);
      code.store("i32", subscription + SUBSCRIPTION.subject, subject);
      code.store("i32", subscription + SUBSCRIPTION.timeout, timeout);
      code.store("i32", event + EVENT.errno, 0);
      const errno = this.call(code, "poll_oneoff", subscription, event, 1, subscription + SUBSCRIPTION.bytes);
      return or(errno, and(code.load("i32", event + EVENT.errno), 0xffff));
    };
    code.if(ne(poll(type, descriptor, 0), 0), () => poll(EVENT_TYPE.clock, MONOTONIC_CLOCK, RETRY_NANOSECONDS));
  }

  /** In nanoseconds. */
  now(code: HelperCode): Expr {
    this.call(code, "clock_time_get", MONOTONIC_CLOCK, 0, placeOf(code, "result"));
    return code.load("i64", placeOf(code, "result"));
  }

  entropy(code: HelperCode): Expr {
    this.call(code, "random_get", placeOf(code, "result"), 4);
    return code.load("i32", placeOf(code, "result"));
  }

  exit(code: HelperCode, status: Operand): void {
    this.call(code, "proc_exit", status);
    code.unreachable();
  }

  /** Ends the command with a message of ASCII, where the program is not to blame. */
  giveUp(code: HelperCode, reason: string): void {
    const message = `error: ${reason}\n`;
    const { output } = code.layout;
    code.loadData(code.linker.module.data(new TextEncoder().encode(message)), output, message.length);
    this.transfer(code, "fd_write", STDERR, output, message.length);
    this.exit(code, FAULT_STATUS);
  }
}
