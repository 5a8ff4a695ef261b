/** Something that a program has open. Each method may throw a `HostError`. */
export interface Resource {
  /** Passes on what is buffered. */
  flush(): void;
  close(): void;
}

/** Does every action, whatever the others throw, and then throws the first failure. */
function doAll(actions: Iterable<() => void>): void {
  const failures: unknown[] = [];
  for (const action of actions) {
    try {
      action();
    } catch (error) {
      failures.push(error);
    }
  }
  if (failures.length > 0) throw failures[0];
}

/** Like `try` with `finally`, but that a failure to clean up never hides the action's own. */
export function withCleanUp<Result>(action: () => Result, cleanUp: () => void): Result {
  let result: Result | undefined;
  doAll([() => (result = action()), cleanUp]);
  return result as Result;
}

/**
 * All that a program has open. Its machine flushes them before a wait for input, and whenever a run stops. Whoever
 * started the program closes them, also after a fault or Ctrl-C.
 */
export class Resources {
  /** The standard streams of the machine that is running. */
  output?: Pick<Resource, "flush">;
  private readonly open = new Set<Resource>();

  add(resource: Resource): void {
    this.open.add(resource);
  }

  /** For one that the program closes itself. */
  remove(resource: Resource): void {
    this.open.delete(resource);
  }

  flush(): void {
    if (this.open.size === 0) this.output?.flush();
    else doAll([this.output, ...this.open].map((resource) => () => resource?.flush()));
  }

  close(): void {
    const closings = [...this.open].map((resource) => () => this.open.delete(resource) && resource.close());
    doAll([() => this.flush(), ...closings]);
  }
}
