import { REGISTERS, type Register } from "./layout.ts";
import type { HelperType, ImportedHelper } from "./operations.ts";

export const IMPORT_MODULE = "fabris";

function imported(params: HelperType[], results: HelperType[], writes: readonly Register[]): ImportedHelper {
  return { params, results, writes };
}

const OUTPUT: readonly Register[] = ["outputCursor", "outputStop", "outputRoom"];

/** With the memory, this is the whole boundary between generated code and its host. */
export const IMPORTS = {
  /** (cause, position, fp, two details). It does not return. */
  fault: imported(["i32", "i32", "i32", "i64", "i64"], [], []),
  /** (status). It does not return. */
  exit: imported(["i32"], [], []),
  /** (descriptor). Empties the output buffer, or for the channel of a file all the buffers. */
  flush: imported(["i32"], [], OUTPUT),
  /** Reads into the input buffer, and gives the number of bytes: 0 at the end. */
  fill: imported([], ["i32"], OUTPUT),
  /** Microseconds since the machine started. */
  clock: imported([], ["i64"], []),
  /** A number that differs from run to run. */
  entropy: imported([], ["i32"], []),
  // For whole files. Addresses are the program's own, and have been checked. One file at most is open.
  /** (path, its length) -> the size that the file seems to have, or -1. */
  openFile: imported(["i32", "i32"], ["i32"], OUTPUT),
  /** (address, room) -> the number of bytes read. After 0 at the end, or -1 for a failure, the file is closed. */
  readFile: imported(["i32", "i32"], ["i32"], []),
  /** (path, its length, address, length) -> whether the file now holds those bytes. */
  replaceFile: imported(["i32", "i32", "i32", "i64"], ["i32"], OUTPUT),
  /** Called when `fuel` has fallen below zero. It adds more, or faults. */
  refuel: imported([], [], ["fuel"]),
  /** (index). Runs one of the program's services. */
  service: imported(["i32"], [], REGISTERS),
  /** Tells where the interpreter is, by `position` and `fp`, so that what is hot can be compiled. */
  sample: imported([], [], []),
} as const;
