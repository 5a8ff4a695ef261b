import { HostError } from "../machine/host.ts";
import type { Machine } from "../machine/machine.ts";
import { Resources } from "../machine/resources.ts";
import type { Span } from "../source/source.ts";
import { Fault } from "./fault.ts";
import { published } from "./faults.ts";
import { Heap } from "./heap.ts";
import type { LibraryHost } from "./host.ts";

/** What a machine and its host words share. The words run before the library has the machine. */
export class Session {
  /** The `this` of the host word that may call back now. */
  activeWord?: object;
  /** How many blocks had been lent when that word began. */
  lentBefore = 0;
  /** What must end the run, even if the host word that it was thrown to has caught it. */
  ending?: unknown;
  isDisposed = false;
  readonly resources = new Resources();
  private readonly ownFaults = new WeakSet<object>();
  private heap?: Heap;

  constructor(
    readonly host: LibraryHost,
    readonly context: unknown,
  ) {}

  /** Its memory may be another machine's by then. */
  requireUndisposed(): void {
    if (this.isDisposed) throw new Error("the machine has been disposed of");
  }

  /** The machine is not running. */
  close(): void {
    this.isDisposed = true;
    try {
      this.resources.close();
    } catch (error) {
      // Each run ends by flushing its files, and has faulted if that failed.
      if (!(error instanceof HostError)) throw error;
    }
    this.host.close();
  }

  beginWord(scope: object): void {
    this.activeWord = scope;
    this.lentBefore = this.heap?.lent.count ?? 0;
  }

  heapOf(core: Machine): Heap {
    this.heap ??= new Heap(core);
    return this.heap;
  }

  publish(error: unknown, start: Span): unknown {
    const result = published(error, start);
    if (result instanceof Fault) this.ownFaults.add(result);
    return result;
  }

  /** Such a fault has its place already, so it passes through a host word as it is. */
  isOwnFault(error: unknown): boolean {
    return this.ownFaults.has(error as object);
  }
}
