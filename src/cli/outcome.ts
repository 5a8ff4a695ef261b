import { ClosedPipe, HostError } from "../machine/host.ts";
import { CallError } from "../node/call-error.ts";
import { isTerminal, writeStream } from "../node/descriptors.ts";
import { STDERR } from "../runtime/output.ts";
import { type Diagnostic, Fault } from "../source/diagnostic.ts";
import { printable, renderDiagnostic } from "../source/render.ts";

export const STATUS = { success: 0, fault: 1, wrongCall: 2 } as const;

/** Takes the arguments after its own name, and gives the exit status. */
export type Command = (args: readonly string[]) => number | Promise<number>;

export function usesColour(descriptor: number): boolean {
  return !process.env.NO_COLOR && process.env.TERM !== "dumb" && isTerminal(descriptor);
}

export function showDiagnostic(diagnostic: Diagnostic): void {
  writeStream(STDERR, renderDiagnostic(diagnostic, usesColour(STDERR)));
}

function explain(name: string, error: unknown): number {
  const say = (message: string, hint?: string): void =>
    writeStream(STDERR, `${name}: error: ${printable(message)}\n${hint ? `hint: ${printable(hint)}\n` : ""}`);
  if (error instanceof ClosedPipe) return STATUS.success;
  if (error instanceof CallError) {
    say(error.message, error.hint);
    return STATUS.wrongCall;
  }
  if (error instanceof Fault) showDiagnostic(error.diagnostic);
  else if (error instanceof HostError) say(error.message);
  else if (process.env.FABRIS_DEBUG) console.error(error);
  else
    say(
      `internal error: ${error instanceof Error ? error.message : error}`,
      "this is a bug; FABRIS_DEBUG=1 shows where",
    );
  return STATUS.fault;
}

/** Runs a command, and turns whatever it throws into a message and a status. */
export async function conclude<Status>(
  name: string,
  command: () => Status | Promise<Status>,
): Promise<Status | number> {
  try {
    return await command();
  } catch (error) {
    try {
      return explain(name, error);
    } catch {
      // Standard error cannot be written either.
      return STATUS.fault;
    }
  }
}
