import { statSync } from "node:fs";
import { writeAtomically } from "./atomic-write.ts";
import { fileError } from "./call-error.ts";

/** For a command's own output, where a refusal is a wrong call. */
export function replaceFile(path: string, content: Uint8Array | string): void {
  try {
    writeAtomically(path, typeof content === "string" ? Buffer.from(content) : content);
  } catch (error) {
    throw fileError("write", path, error);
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
