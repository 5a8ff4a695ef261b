import { LANGUAGES } from "../src/languages/languages.ts";
import { decodeSource } from "../src/source/decode.ts";
import { Fault } from "../src/source/diagnostic.ts";
import { wasiCommand } from "../src/tools/wasi/command.ts";

/** Undefined if the program has a mistake, prints while it is compiled, or needs a service. */
export function buildCommand(language, text) {
  const source = decodeSource(`main${LANGUAGES[language].extensions[0]}`, text);
  let hasPrinted = false;
  try {
    const bytes = wasiCommand(LANGUAGES[language].compile(source, { echo: () => (hasPrinted = true) }));
    return hasPrinted ? undefined : { name: source.name, bytes };
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
  }
}

/** Runs a command on a model of WASI, which needs no process and can misbehave on demand. */
export function runOnModel({ name, bytes }, options = {}) {
  const { args = [], stdin = "", mostBytes = Number.POSITIVE_INFINITY, errno = () => 0, isTerminal, onWrite } = options;
  const argv = [name, ...args].map((arg) => Buffer.from(`${arg}\0`));
  const written = [[], [], []];
  let unread = Buffer.from(stdin);
  const memory = () => Buffer.from(instance.exports.memory.buffer);
  const transfer = (move) => (descriptor, vector, _, result) => {
    const code = errno(descriptor);
    const [address, length] = [vector, vector + 4].map((at) => memory().readUInt32LE(at));
    if (!code)
      memory().writeUInt32LE(
        move(descriptor, memory().subarray(address, address + Math.min(length, mostBytes))),
        result,
      );
    return code;
  };
  const system = {
    args_sizes_get(count, size) {
      memory().writeUInt32LE(argv.length, count);
      memory().writeUInt32LE(Buffer.concat(argv).length, size);
    },
    args_get(pointers, texts) {
      argv.reduce(
        (at, arg, index) => memory().writeUInt32LE(at, pointers + 4 * index) && at + arg.copy(memory(), at),
        texts,
      );
    },
    clock_time_get: (_, __, result) => void memory().writeBigUInt64LE(process.hrtime.bigint(), result),
    fd_fdstat_get: (_, result) =>
      void memory()
        .fill(0, result, result + 24)
        .writeUInt8(isTerminal ? 2 : 4, result),
    fd_read: transfer((_, into) => {
      const count = unread.copy(into);
      unread = unread.subarray(count);
      return count;
    }),
    fd_write: transfer((descriptor, piece) => {
      written[descriptor].push(Buffer.from(piece));
      onWrite?.(piece.toString());
      return piece.length;
    }),
    poll_oneoff(subscription) {
      const [type, subject] = [memory()[subscription + 8], memory().readUInt32LE(subscription + 16)];
      return options.onPoll?.(["clock", "read", "write"][type], subject) ?? 0;
    },
    proc_exit(status) {
      throw status;
    },
  };
  const instance = new WebAssembly.Instance(new WebAssembly.Module(bytes), { wasi_snapshot_preview1: system });
  let exit = 0;
  try {
    instance.exports._start();
  } catch (status) {
    if (typeof status !== "number") throw status;
    exit = status;
  }
  const [, stdout, stderr] = written.map((pieces) => new TextDecoder().decode(Buffer.concat(pieces)));
  return { stdout, stderr, exit };
}
