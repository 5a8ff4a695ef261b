import { HostError } from "./host.ts";
import type { Meter } from "./limits.ts";
import type { Task } from "./waiting.ts";

/** A longer delay makes a timer fire at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Promises that are settled already never let the event loop turn, and then no timer could abort the run. */
const LONGEST_WITHOUT_TURN_MS = 20;

/** Ends the waits of one run early: at a signal, when the run's time is up, or when its machine is given up. */
export class Interruptions {
  private reason?: HostError;
  private endWait?: (reason: HostError) => void;
  private lastTurn = Date.now();

  constructor(
    private readonly signal?: AbortSignal,
    private readonly meter?: Meter,
  ) {}

  /** Throws if the run must not go on. */
  check(): void {
    if (this.signal?.aborted) this.onAbort();
    if (this.reason) throw this.reason;
  }

  interrupt(reason: HostError): void {
    this.reason ??= reason;
    this.endWait?.(this.reason);
  }

  *waitFor<T>(promise: Promise<T>): Task<T> {
    const { signal, meter } = this;
    this.check();
    const msLeft = meter?.msLeft() ?? Number.POSITIVE_INFINITY;
    const onTimeout = (): void => this.interrupt(new HostError((meter as Meter).outOfTime(), "ETIMEDOUT"));
    const timer = msLeft > LONGEST_TIMER_MS ? undefined : setTimeout(onTimeout, Math.max(msLeft, 0));
    signal?.addEventListener("abort", this.onAbort);
    try {
      const value = yield new Promise((resolve, reject) => {
        this.endWait = reject;
        promise.then(resolve, reject);
      });
      if (signal && Date.now() - this.lastTurn > LONGEST_WITHOUT_TURN_MS) {
        yield new Promise((resolve) => setTimeout(resolve));
        this.lastTurn = Date.now();
      }
      this.check();
      return value as T;
    } finally {
      this.endWait = undefined;
      clearTimeout(timer);
      signal?.removeEventListener("abort", this.onAbort);
    }
  }

  private readonly onAbort = (): void => {
    this.interrupt(new HostError("the run was aborted", "ECANCELED", { cause: this.signal?.reason }));
  };
}
