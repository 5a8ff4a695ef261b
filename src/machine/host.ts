import type { Layout } from "../runtime/layout.ts";

/** A file that is open. Each method throws a `HostError` when the system refuses. */
export interface OpenFile {
  /** A pipe or a terminal: positions are ignored, and a read waits for some bytes and gives those. */
  readonly isStream?: boolean;
  /** Gives the number of bytes read: 0 at the end. Unless this is a stream, it is short only there. */
  read(into: Uint8Array, position: number): number;
  write(bytes: Uint8Array, position: number): void;
  size(): number;
  close(): void;
}

/** With `x`, the file must not exist yet. */
export type OpenMode = "r" | "r+" | "w" | "w+" | "wx" | "wx+" | "a" | "a+";

export interface Files {
  /** The modes are C's. Paths are relative to the working folder. */
  open(path: string, mode: OpenMode): OpenFile;
  /** Makes or replaces a file. If that fails, the file is as it was. The bytes are valid only during the call. */
  replace(path: string, content: Uint8Array): void;
}

/** What a program may ask of the user's terminal. Neither does anything if there is none. */
export interface Terminal {
  /** While this is on, input comes key by key and without echo. Whoever turns it on must turn it off. */
  readKeys(on: boolean): void;
  /** Opens the file in the user's editor, and waits for that to end. */
  edit(path: string): void;
}

export interface Pages {
  readonly initial: number;
  readonly maximum: number;
}

/** All that a machine knows of the world. */
export interface Host {
  /** The bytes are valid only during the call. */
  write(descriptor: number, bytes: Uint8Array): void;
  /** Waits for input, and gives the number of bytes read: 0 at the end. */
  read(into: Uint8Array): number;
  /** If `read` has nothing to give yet, not even the end, gives a promise for when it has. The run must be one that can wait. */
  awaitInput?(): Promise<unknown> | undefined;
  /** Milliseconds from any fixed moment. */
  now(): number;
  /** Where the random numbers of a program that gives no seed start. By default that differs from run to run. */
  readonly seed?: number;
  /** Whether output is passed on at each line end. */
  readonly lineBuffered?: boolean;
  /** Without this, a program can reach no file. */
  readonly files?: Files;
  readonly terminal?: Terminal;
  /** Gives a used memory in place of a new one. It must be zero, but for the stacks and the two buffers. */
  readonly allocate?: (pages: Pages, layout: Layout) => WebAssembly.Memory;
}

/** The system refused something. The message is for users, such as "no space left on device". */
export class HostError extends Error {
  constructor(
    message: string,
    /** Such as ENOENT. */
    readonly code: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** The reader of the output has gone, as after `| head`. That ends a run, but is no fault of the program's. */
export class ClosedPipe extends Error {}
