import { statSync } from "node:fs";
import { HostError } from "../machine/host.ts";
import { writeAtomically } from "./atomic-write.ts";
import { CallError } from "./call-error.ts";
import { asHostError } from "./descriptors.ts";

/** For a command's own output, where a refusal is a wrong call. */
export function replaceFile(path: string, content: Uint8Array | string): void {
  try {
    writeAtomically(path, content);
  } catch (error) {
    const refusal = asHostError(error);
    if (!(refusal instanceof HostError)) throw refusal;
    throw new CallError(`cannot write ${path}: ${refusal.code === "EISDIR" ? "it is a folder" : refusal.message}`);
  }
}

/** Whether both paths lead to one file that exists, through whatever links. */
export function isSameFile(first: string, second: string): boolean {
  try {
    const [a, b] = [first, second].map((path) => statSync(path, { bigint: true }));
    return a.dev === b.dev && a.ino === b.ino;
  } catch {
    return false;
  }
}
