import { ClosedPipe, HostError } from "../machine/host.ts";
import { asHostError } from "./descriptors.ts";

/** The command was called wrongly, or one of its files cannot be used. */
export class CallError extends Error {
  constructor(
    message: string,
    readonly hint?: string,
  ) {
    super(message);
  }
}

/** Puts the system's refusal of a file that the user has named into words. Any other error stays as it is. */
export function fileError(verb: "read" | "write", path: string, error: unknown): Error {
  const refusal = asHostError(error);
  if (!(refusal instanceof HostError)) return refusal as Error;
  if (refusal.code === "EPIPE") return new ClosedPipe();
  return new CallError(`cannot ${verb} ${path}: ${refusal.code === "EISDIR" ? "it is a folder" : refusal.message}`);
}
