import type { Host } from "../machine/host.ts";
import { MemoryFiles } from "../machine/memory-files.ts";
import { MemoryLease } from "../machine/memory-pool.ts";
import { DEFAULT_MEMORY_BYTES } from "../runtime/limits.ts";
import { STDERR } from "../runtime/output.ts";
import { bytesOf } from "./arguments.ts";
import { InputSource } from "./input.ts";
import type { StartSettings } from "./options.ts";
import { Sink } from "./output.ts";
import type { FileContents, Output } from "./types.ts";

/** The world as the library shows it to a program: the caller's input, listeners and files, and a clock. */
export class LibraryHost implements Host {
  readonly lineBuffered: boolean;
  readonly files?: MemoryFiles;
  readonly awaitInput: Host["awaitInput"];
  readonly allocate: Host["allocate"];
  private readonly stdout: Sink;
  private readonly stderr: Sink;
  private readonly input: InputSource;
  private readonly lease: MemoryLease;

  /** Bytecode from elsewhere can read what it has not written, so it gets a memory that nobody has used. */
  constructor({ stdin, onStdout, onStderr, files, limits }: StartSettings, isBytecode: boolean) {
    this.lineBuffered = onStdout !== undefined;
    this.stdout = new Sink("onStdout", onStdout);
    this.stderr = new Sink("onStderr", onStderr);
    this.input = new InputSource(stdin);
    this.awaitInput = this.input.comesInPieces ? () => this.input.prepare() : undefined;
    this.lease = new MemoryLease(!isBytecode);
    this.allocate = this.lease.allocate;
    const contents = files && Object.entries(files).map(([path, content]) => [path, bytesOf(content)] as const);
    this.files = contents && new MemoryFiles(contents, limits.memoryBytes ?? DEFAULT_MEMORY_BYTES);
  }

  write(descriptor: number, bytes: Uint8Array): void {
    (descriptor === STDERR ? this.stderr : this.stdout).write(bytes);
  }

  read(into: Uint8Array): number {
    return this.input.read(into);
  }

  now(): number {
    return performance.now();
  }

  /** Unless this is the end, the first bytes of a character are left out of the text until its last has come. */
  takeOutput<Target extends object>(target: Target, isEnd: boolean): Target & Output {
    const [stdout, bytes] = this.stdout.take(isEnd);
    const [stderr] = this.stderr.take(isEnd);
    Object.defineProperty(target, "stdoutBytes", { get: () => bytes.slice(), configurable: true });
    return Object.assign(target, { stdout, stderr }) as Target & Output;
  }

  fileContents(): FileContents {
    return Object.fromEntries(this.files?.contents() ?? []);
  }

  /** The machine will not be used again. */
  close(): void {
    this.input.close();
    this.lease.release();
  }
}
