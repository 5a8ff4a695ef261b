// What compiled code and the services agree on.
import type { Cause } from "../../../runtime/operations.ts";

/** The space keeps these apart from the host's words. */
export function serviceName(word: string): string {
  return `sabr ${word}`;
}

/** Files are numbered from here, far from what a program would pass by mistake. The standard three come first. */
const FIRST_FILE = 0x4649_0001n;
export const STANDARD_FILES = { stdout: FIRST_FILE, stderr: FIRST_FILE + 1n, stdin: FIRST_FILE + 2n } as const;

export const NOT_AN_OPEN_FILE: Cause = { message: "{0} is not an open file" };
export const NO_FILE: Cause = { message: "0 is not an open file", hint: "`open` gives 0 when it fails" };

/** A name that is looked up at run time has an entry in the program's memory. These are the offsets of its cells. */
export const ENTRY = {
  /** One of `KINDS`: what the name is globally. */
  kind: 0,
  /** A variable's address, a routine's reference, a struct's size or an enum's count. */
  value: 8,
  /** The frame of its innermost local binding, and that variable's address. */
  owner: 16,
  local: 24,
  /** The cell of a global variable. */
  cell: 32,
  /** The name as a string, for messages. */
  spelling: 40,
  bytes: 48,
} as const;

export const KINDS = { unbound: 0, variable: 1, routine: 2, struct: 3, enum: 4 } as const;
