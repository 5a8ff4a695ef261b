import { FIRST_BUFFER_CHANNEL } from "../runtime/channels.ts";
import { BUFFER_BYTES, REGISTER_AT } from "../runtime/layout.ts";
import { LINE_END, STDERR, STDOUT } from "../runtime/output.ts";
import { type Host, HostError } from "./host.ts";
import type { Memory } from "./memory.ts";
import type { Resources } from "./resources.ts";

/** In `inputMark` once the instruction that set it has had the buffer filled. */
const NO_MARK = -1;

/** The host's side of the two buffers in a machine's memory. */
export class Streams {
  /** Whether the instructions that read can be run again. Only then is what they take recorded. */
  canRewind = false;
  private outputLeft = Number.POSITIVE_INFINITY;
  /** The pieces that the running instruction has used up. An empty one is an end of the input. */
  private taken: Uint8Array[] = [];
  private takenBytes = 0;
  /** The register `inputPassed`, were the buffer to start where that instruction did. */
  private passedBefore = 0;
  /** What an instruction had taken when it had to wait, the last piece first. */
  private replay: Uint8Array[] = [];

  constructor(
    private readonly memory: Memory,
    private readonly host: Host,
    private readonly resources: Resources,
    /** Makes the fault for output past the limit. */
    private readonly tooMuchOutput: () => Error,
    /** Unwinds the running instruction. */
    private readonly wait: (until: Promise<unknown>) => never,
  ) {}

  /** The buffer is empty. */
  allowOutput(bytes: number): void {
    this.outputLeft = bytes;
    this.setStop();
  }

  /** Goes on where the other's streams stand. Its output has been flushed, and nothing is put back on its input. */
  takeOver({ memory: other, outputLeft }: Streams): void {
    const { memory } = this;
    const unread = other.bytes.subarray(other.layout.input).subarray(other.get("inputCursor"), other.get("inputEnd"));
    memory.bytes.set(unread, memory.layout.input);
    memory.set("inputEnd", unread.length);
    memory.set("inputStop", unread.length);
    this.allowOutput(outputLeft);
  }

  flush(descriptor = this.memory.view.getInt32(REGISTER_AT.holdsErrors, true) ? STDERR : STDOUT): void {
    if (descriptor >= FIRST_BUFFER_CHANNEL) {
      this.resources.flush();
      return;
    }
    const { memory } = this;
    const { view } = memory;
    const cursor = view.getInt32(REGISTER_AT.outputCursor, true);
    view.setInt32(REGISTER_AT.outputCursor, 0, true);
    view.setInt32(REGISTER_AT.holdsErrors, 0, true);
    if (cursor === 0) return;
    const count = Math.min(cursor, this.outputLeft);
    this.outputLeft -= count;
    this.setStop();
    if (count > 0)
      this.host.write(descriptor, memory.bytes.subarray(memory.layout.output, memory.layout.output + count));
    if (count < cursor) throw this.tooMuchOutput();
  }

  /** For a service. Its output joins the program's own. */
  write(bytes: Uint8Array, descriptor = STDOUT): void {
    const { memory } = this;
    if (descriptor !== STDOUT) this.flush();
    for (let done = 0; done < bytes.length; ) {
      const cursor = memory.get("outputCursor");
      const part = bytes.subarray(done, done + BUFFER_BYTES + 1 - cursor);
      if (descriptor === STDERR) memory.set("holdsErrors", 1);
      memory.bytes.set(part, memory.layout.output + cursor);
      memory.set("outputCursor", cursor + part.length);
      const endsLine = this.host.lineBuffered && part.includes(LINE_END);
      if (endsLine || cursor + part.length > memory.get("outputRoom")) this.flush(descriptor);
      else this.setStop();
      done += part.length;
    }
    if (descriptor !== STDOUT) this.flush(descriptor);
  }

  /** A prompt must show before the wait for its answer. */
  fill(): number {
    const { memory } = this;
    this.resources.flush();
    const buffer = memory.bytes.subarray(memory.layout.input, memory.layout.input + BUFFER_BYTES);
    if (this.canRewind) this.record(buffer);
    const piece = this.replay.pop();
    if (piece) {
      buffer.set(piece);
      return piece.length;
    }
    const arrival = this.host.awaitInput?.();
    if (!arrival) return this.host.read(buffer);
    if (this.canRewind) this.rewind();
    return this.wait(arrival);
  }

  /** For a service: the next byte of input, which stays unread, or -1 at the end. It does not see what was put back. */
  peek(): number {
    const { memory } = this;
    if (memory.get("inputCursor") === memory.get("inputEnd")) {
      const length = this.fill();
      memory.set("inputPassed", memory.get("inputPassed") | memory.get("inputEnd"));
      memory.set("inputCursor", 0);
      memory.set("inputEnd", length);
      if (memory.get("pushback") === 0) memory.set("inputStop", length);
      if (length === 0) return -1;
    }
    return memory.bytes[memory.layout.input + memory.get("inputCursor")];
  }

  /** For a service: whether no input has been taken yet. */
  get isAtStart(): boolean {
    return this.memory.get("inputPassed") === 0 && this.memory.get("inputCursor") === 0;
  }

  take(): number {
    const byte = this.peek();
    if (byte >= 0) this.memory.set("inputCursor", this.memory.get("inputCursor") + 1);
    return byte;
  }

  /** Keeps what the running instruction has taken of the buffer, which is about to be filled anew. */
  private record(buffer: Uint8Array): void {
    const { memory } = this;
    const mark = memory.get("inputMark");
    const piece = buffer.slice(Math.max(mark, 0), memory.get("inputEnd"));
    if (mark === NO_MARK) this.taken.push(piece);
    else {
      [this.taken, this.takenBytes] = [piece.length > 0 ? [piece] : [], 0];
      this.passedBefore = memory.get("inputPassed") | mark;
    }
    memory.set("inputMark", NO_MARK);
    this.takenBytes += piece.length;
    if (this.takenBytes > memory.get("memoryLimit") + BUFFER_BYTES) {
      throw new HostError("out of memory: one read has taken more input than the memory could hold", "ENOMEM");
    }
  }

  private rewind(): void {
    const { memory } = this;
    this.replay = this.taken.reverse();
    this.taken = [];
    for (const register of ["inputCursor", "inputStop", "inputEnd"] as const) memory.set(register, 0);
    memory.set("pushback", memory.get("pushbackMark"));
    memory.set("inputPassed", this.passedBefore);
  }

  private setStop(): void {
    const { view } = this.memory;
    const room = Math.min(BUFFER_BYTES, this.outputLeft);
    const stop = this.host.lineBuffered ? view.getInt32(REGISTER_AT.outputCursor, true) : room;
    view.setInt32(REGISTER_AT.outputRoom, room, true);
    view.setInt32(REGISTER_AT.outputStop, stop, true);
  }
}
