import { asContent, bytesOf, isAsyncIterable, isThenable } from "./arguments.ts";
import { failureOf } from "./faults.ts";
import type { Content, Input } from "./types.ts";

/** The caller's `stdin`, in each of its forms. */
export class InputSource {
  private unread: Uint8Array = new Uint8Array(0);
  /** Whether the next read is to meet an end of the input. */
  private isAtEnd = false;
  /** It outlasts a wait that is aborted, so that no piece is lost. */
  private arrival?: Promise<void>;
  private iterator?: AsyncIterator<Content>;
  /** Absent if all of the input was given at once. */
  private readonly nextPiece?: () => unknown;

  constructor(stdin: Input) {
    if (typeof stdin === "function") this.nextPiece = stdin;
    else if (isAsyncIterable(stdin)) this.nextPiece = () => this.pull(stdin);
    else this.unread = bytesOf(stdin);
  }

  get comesInPieces(): boolean {
    return this.nextPiece !== undefined;
  }

  /** Asks for more if all has been read. Gives a promise if that has yet to come. */
  prepare(): Promise<void> | undefined {
    if (this.unread.length > 0 || this.isAtEnd || this.arrival) return this.arrival;
    const { nextPiece } = this;
    let piece: unknown;
    try {
      piece = nextPiece?.();
    } catch (error) {
      throw failureOf("stdin", error);
    }
    if (isThenable(piece)) this.arrival = this.receive(Promise.resolve(piece));
    else this.accept(piece);
    return this.arrival;
  }

  read(into: Uint8Array): number {
    const part = this.unread.subarray(0, into.length);
    into.set(part);
    this.unread = this.unread.subarray(part.length);
    this.isAtEnd = false;
    return part.length;
  }

  /** As leaving a `for await` loop does. */
  close(): void {
    const end = async (): Promise<unknown> => this.iterator?.return?.();
    if (this.iterator) end().catch(() => {});
  }

  private async receive(promise: Promise<unknown>): Promise<void> {
    try {
      this.accept(await promise.catch((error) => Promise.reject(failureOf("stdin", error))));
    } finally {
      this.arrival = undefined;
    }
  }

  private accept(piece: unknown): void {
    this.unread = bytesOf(asContent("the result of stdin", piece ?? ""));
    this.isAtEnd = this.unread.length === 0;
  }

  /** A stream may have empty pieces before its end. */
  private async pull(stream: AsyncIterable<Content>): Promise<Content | undefined> {
    this.iterator ??= stream[Symbol.asyncIterator]();
    for (;;) {
      const { done, value } = await this.iterator.next();
      if (done) return undefined;
      if (value?.length !== 0) return value;
    }
  }
}
