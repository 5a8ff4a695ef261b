import { positionOf } from "../bytecode/frames.ts";
import type { Program } from "../bytecode/program.ts";
import { REGISTER_AT } from "../runtime/layout.ts";
import { DEFAULT_MEMORY_BYTES, MOST_MEMORY_BYTES } from "../runtime/limits.ts";
import { BYTES_PER_FUEL_LOG } from "../runtime/memory.ts";
import { causeOf, Fault } from "../source/diagnostic.ts";
import type { Executable, Mode } from "./executable.ts";
import { ClosedPipe, type Host, HostError } from "./host.ts";
import { hostFunctionsOf } from "./host-functions.ts";
import type { HeapAction } from "./host-heap.ts";
import { Instances } from "./instances.ts";
import { Interruptions } from "./interruptions.ts";
import { type Limits, Meter, tooMuchOutput } from "./limits.ts";
import { initialBytes, Memory } from "./memory.ts";
import { NestedRuns } from "./nested-runs.ts";
import { platformRefusal } from "./platform-errors.ts";
import { type Activation, activations, faultIn } from "./report.ts";
import { Resources, withCleanUp } from "./resources.ts";
import { type Service, ServiceTable } from "./services.ts";
import { Streams } from "./streams.ts";
import { type Task, Wait } from "./waiting.ts";

export type { Service };

/** What may differ from one run of a machine to the next. */
export interface RunOptions {
  readonly limits?: Limits;
  /** Without this, having to wait is a fault. */
  readonly canWait?: boolean;
  /** Ends a wait with a fault. */
  readonly signal?: AbortSignal;
}

export interface MachineOptions extends RunOptions {
  readonly host: Host;
  /** The first is the program's own name. */
  readonly args?: readonly string[];
  readonly services?: ReadonlyMap<string, Service>;
  /** What the program printed while it was compiled, which counts against the limit of its first run. */
  readonly outputUsed?: number;
  /** For a caller that must close them even if no machine comes back. */
  readonly resources?: Resources;
  /** Goes on with this one's memory, clock and resources. Its layout must have the same areas. */
  readonly heirOf?: Machine;
}

/** Unwinds the running code when a program ends itself. */
const EXIT = new Error("the program has exited");

/** Far from wrapping the register. */
const MOST_DEBT = -(2 ** 30);

/** One program's state, and the way to run its code. */
export class Machine {
  readonly program: Program;
  readonly memory: Memory;
  readonly streams: Streams;
  readonly host: Host;
  readonly resources: Resources;
  readonly nested = new NestedRuns(this);
  /** That of the last run, if it was counted. */
  fuelUsed?: number;
  /** Set if the last run ended by `exit`. */
  exitCode?: number;
  /** Also while it waits. */
  isRunning = false;
  /** Those of the current run, or the last. */
  options: RunOptions;
  private readonly plain: RunOptions;
  private readonly services: ServiceTable;
  private interruptions?: Interruptions;
  private outputUsed: number;
  private mode: Mode = { metered: false };
  private readonly instances: Instances;
  private meter?: Meter;
  private hasTakenOver = false;
  readonly startTime: number;

  constructor(
    readonly executable: Executable,
    { host, args = [], limits = {}, canWait, signal, services, outputUsed = 0, resources, heirOf }: MachineOptions,
  ) {
    const { program, layout } = executable;
    this.program = program;
    this.host = host;
    this.options = { limits, canWait, signal };
    this.plain = { limits };
    this.outputUsed = outputUsed;
    this.resources = resources ?? heirOf?.resources ?? new Resources();
    this.startTime = heirOf?.startTime ?? host.now();
    const refuse = (message: string): never => {
      throw this.faultAtTop(message);
    };
    const serviceNamed = (name: string): Service =>
      services?.get(name) ?? refuse(`the host does not supply \`${name}\``);
    this.services = new ServiceTable(program.services.map(serviceNamed), host.awaitInput !== undefined);
    const encodedArgs = args.map((text) => new TextEncoder().encode(text));
    const limit = Math.min(limits.memoryBytes ?? DEFAULT_MEMORY_BYTES, MOST_MEMORY_BYTES);
    const needed = initialBytes(program, encodedArgs);
    if (needed > limit) refuse(`out of memory: the program needs ${needed} bytes to start, and the limit is ${limit}`);
    try {
      this.memory = heirOf?.memory ?? new Memory(layout, program, encodedArgs, limit, host.allocate);
    } catch (error) {
      throw error instanceof RangeError ? refuse("out of memory: the host has no room for another machine") : error;
    }
    this.streams = new Streams(
      this.memory,
      host,
      this.resources,
      () => this.fault(tooMuchOutput(this.options.limits)),
      (arrival) => {
        const wait = new Wait(arrival.then(() => undefined));
        this.requireWaiting("the input");
        throw wait;
      },
    );
    this.instances = new Instances(executable, this.memory, hostFunctionsOf(this, this.services));
  }

  /** Runs the top level, or a word, on the stack as it is and with fresh limits. After a fault or an exit the stack is empty. */
  run(routine = 0, options = this.plain): void {
    this.prepare(routine, options);
    this.resume();
  }

  /** Like `run`, and yields what the machine waits for. */
  *running(routine = 0, options = this.options): Task<void> {
    try {
      this.prepare(routine, options);
      const interruptions = new Interruptions(options.signal, this.meter);
      this.interruptions = interruptions;
      interruptions.check();
      for (let wait = this.resume(); wait; wait = this.resume()) {
        this.streams.flush();
        this.services.continuation = yield* interruptions.waitFor(wait.until);
      }
    } catch (error) {
      // A fault in the code has stopped the run already.
      if (!this.isRunning) throw this.asFault(error);
      this.stop(error);
    }
  }

  /** Makes the run fault if it is waiting, or when it next does. */
  interrupt(reason: HostError): void {
    this.interruptions?.interrupt(reason);
  }

  /** Does all of `run` that comes before the first instruction. */
  prepare(routine: number, options = this.plain): void {
    const { limits = {}, canWait = false } = options;
    const metered = limits.fuel !== undefined || limits.timeoutMs !== undefined;
    const mayWait = this.services.mayWait(canWait);
    const isRepeatable = limits.fuel !== undefined;
    const { mode } = this;
    if (metered !== mode.metered || mayWait !== mode.mayWait || isRepeatable !== mode.isRepeatable)
      this.mode = { metered, isRepeatable, mayWait };
    this.options = options;
    this.exitCode = undefined;
    this.fuelUsed = undefined;
    this.instances.select(routine, this.mode);
    this.services.continuation = undefined;
    this.streams.canRewind = canWait && this.host.awaitInput !== undefined;
    if (!this.hasTakenOver) this.renewLimits(limits);
    this.hasTakenOver = false;
    this.memory.standAt(positionOf(this.program.routines[routine].start));
  }

  /** Goes on from the register `position`: after `prepare`, a wait, or a pause of an engine that can pause. */
  resume(): Wait | undefined {
    this.isRunning = true;
    this.resources.output = this.streams;
    try {
      this.instances.enter(this.memory.view.getInt32(REGISTER_AT.position, true));
    } catch (error) {
      if (error instanceof Wait) return error;
      this.stop(error);
    }
    this.settle();
    return undefined;
  }

  /** For `nested`: runs the code at the start of a routine or a reference until it returns. */
  enterNested(position: number): void {
    this.instances.enterNested(position);
  }

  /** Works on the heap for the host: gives a block of that size, or frees the one at that address. 0 is a refusal. */
  useHeap(action: HeapAction, argument: number): number {
    if (!this.isRunning) this.memory.standAt(0);
    return this.instances.useHeap(action, argument);
  }

  /** Makes the next run go on from the other machine's last: with its unread input, and what is left of its limits. */
  takeOver(other: Machine, fuel: number): void {
    this.hasTakenOver = true;
    this.meter = other.meter;
    this.memory.fuel = other.memory.fuel - fuel;
    this.streams.takeOver(other.streams);
  }

  /** The items that the last run left, from the bottom up. */
  stack(): bigint[] {
    return Array.from({ length: this.memory.depth }, (_, index) => this.memory.getItem(index));
  }

  // The rest is for services.

  input(slot: number): bigint {
    return this.memory.view.getBigInt64(this.memory.layout.exchange + 8 * slot, true);
  }

  output(slot: number, value: bigint): void {
    this.memory.view.setBigInt64(this.memory.layout.exchange + 8 * slot, value, true);
  }

  /** The calls that led to the service, from the innermost out. */
  calls(position = this.memory.get("position"), fp = this.memory.get("fp")): Iterable<Activation> {
    return activations(this.program, this.memory, this.instances.sites, position, fp);
  }

  /** A fault at the instruction that called the service, for the service to throw. */
  fault(message: string, hint?: string): Fault {
    return faultIn(this.program, this.calls(), () => ({ message, hint }));
  }

  /** Takes fuel, if it is being counted. */
  charge(fuel: number): void {
    if (!this.meter) return;
    const left = this.memory.fuel - fuel;
    const next = left < 0 ? this.meter.refuel(-left) : left;
    // The debt stays, so that a host word cannot go on by catching the fault.
    this.memory.fuel = typeof next === "string" ? Math.max(left, MOST_DEBT) : next;
    if (typeof next === "string") throw this.fault(next);
  }

  checkTime(): void {
    const reason = this.meter?.lateness();
    if (reason) throw this.fault(reason);
  }

  chargeBytes(bytes: number): void {
    this.charge(bytes >>> BYTES_PER_FUEL_LOG);
  }

  /** Faults unless the running instruction can be unwound to wait. */
  requireWaiting(what: string): void {
    if (this.nested.depth > 0) throw this.fault(`code that a host word has called cannot wait for ${what}`);
    const [{ pc }] = this.calls();
    if (this.options.canWait && this.mode.mayWait?.(this.program.code[pc])) return;
    throw this.fault(`this run cannot wait for ${what}`, "`runAsync`, `startAsync` and `callAsync` can");
  }

  exit(status: number): never {
    this.exitCode = status;
    throw EXIT;
  }

  /** For a fault that no instruction is to blame for. */
  faultAtTop(message: string, hint?: string): Fault {
    return new Fault(message, this.program.routines[0].span, { hint });
  }

  /** Gives what the host or the platform has thrown a place in the program. Any other error stays as it is. */
  asFault(error: unknown): unknown {
    if (error instanceof HostError) return Object.assign(this.fault(error.message), causeOf(error));
    const refusal = platformRefusal(error);
    if (refusal) return this.faultAtTop(refusal.message, refusal.hint);
    return error instanceof WebAssembly.RuntimeError ? this.faultAtTop(`the machine stopped: ${error.message}`) : error;
  }

  /** Writes out what the run has left in buffers. */
  private settle(): void {
    this.isRunning = false;
    this.fuelUsed = this.meter?.fuelUsed(this.memory.fuel);
    this.resources.output = undefined;
    try {
      this.resources.flush();
    } catch (error) {
      if (!(error instanceof HostError)) throw error;
      throw this.faultAtTop(`cannot write a file that was left open: ${error.message}`);
    } finally {
      this.flushOutput();
    }
  }

  private flushOutput(): void {
    try {
      this.streams.flush();
    } catch (error) {
      // The status that the program has chosen to fail with says more than a closed pipe does.
      if (!(error instanceof ClosedPipe && (this.exitCode ?? 0) & 0xff)) throw error;
    }
  }

  /** Ends the run, and throws unless the program has exited. */
  private stop(error: unknown): void {
    this.memory.depth = 0;
    withCleanUp(
      () => {
        if (error !== EXIT) throw this.asFault(error);
      },
      () => this.settle(),
    );
  }

  private renewLimits(limits: Limits): void {
    this.meter = this.mode.metered ? new Meter(limits, this.host) : undefined;
    if (this.meter) this.memory.fuel = this.meter.takeSlice();
    this.streams.allowOutput((limits.outputBytes ?? Number.POSITIVE_INFINITY) - this.outputUsed);
    this.outputUsed = 0;
  }
}
