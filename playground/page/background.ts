import type { Jobs, Reply, Request } from "../worker/worker.ts";

type Input<Name extends keyof Jobs> = Parameters<Jobs[Name]>[0];
type News<Name extends keyof Jobs> = Jobs[Name] extends (
  input: never,
  send: (news: infer N) => void,
  receive: never,
) => unknown
  ? N
  : never;

/** Why a job gave no result. The message of a failure is for the visitor. */
export class Interruption extends Error {
  constructor(
    readonly reason: "stopped" | "late" | "failed",
    message = "",
  ) {
    super(message);
  }
}

interface Pending {
  resolve(result: never): void;
  reject(error: Interruption): void;
  onNews?(news: never): void;
  timer?: number;
}

const CANNOT_START = "The playground could not start its worker. It must be served over HTTP, with all of its files.";

/** A worker that does jobs in order. Stopping ends the worker, and the next job starts another. */
export class Background {
  private worker?: Worker;
  private isLoaded = false;
  private readonly queue: (Pending & { readonly patienceMs?: number })[] = [];

  /** Rejects with an `Interruption`. Patience counts from when the worker takes the job up. */
  ask<Name extends keyof Jobs>(
    job: Name,
    input: Input<Name>,
    options: { onNews?(news: News<Name>): void; patienceMs?: number } = {},
  ): Promise<Awaited<ReturnType<Jobs[Name]>>> {
    return new Promise((resolve, reject) => {
      this.queue.push({ resolve, reject, ...options });
      this.warmUp();
      if (this.worker) this.worker.postMessage({ job, input } satisfies Request);
      else this.stop(new Interruption("failed", CANNOT_START));
      this.watchFirst();
    });
  }

  /** For the job that is under way. */
  tell(text: string): void {
    this.worker?.postMessage(text satisfies Request);
  }

  warmUp(): void {
    if (this.worker || location.protocol === "file:") return;
    this.worker = new Worker("worker.js");
    this.worker.onmessage = ({ data }: MessageEvent<Reply>) => this.receive(data);
    this.worker.onerror = () => this.stop(new Interruption("failed", CANNOT_START));
  }

  /** A worker with nothing to do is left as it is. */
  stopIfBusy(): void {
    if (this.queue.length > 0) this.stop(new Interruption("stopped"));
  }

  private stop(interruption: Interruption): void {
    if (this.worker) this.worker.onmessage = null;
    this.worker?.terminate();
    this.worker = undefined;
    this.isLoaded = false;
    for (const { reject, timer } of this.queue.splice(0)) {
      clearTimeout(timer);
      reject(interruption);
    }
  }

  private watchFirst(): void {
    const [first] = this.queue;
    if (!this.isLoaded || !first?.patienceMs) return;
    first.timer ??= window.setTimeout(() => this.stop(new Interruption("late")), first.patienceMs);
  }

  private receive(reply: Reply): void {
    if (reply.kind === "loaded") this.isLoaded = true;
    else if (reply.kind === "news") this.queue[0].onNews?.(reply.value as never);
    else if (reply.kind === "failure") this.stop(new Interruption("failed", reply.message));
    else {
      clearTimeout(this.queue[0].timer);
      this.queue.shift()?.resolve(reply.value as never);
    }
    this.watchFirst();
  }
}

/** For `catch`: makes an interruption a result. */
export function interruption(error: unknown): Interruption {
  if (error instanceof Interruption) return error;
  throw error;
}
