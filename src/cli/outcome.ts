import { ClosedPipe, HostError } from "../machine/host.ts";
import { CallError } from "../node/call-error.ts";
import { isTerminal, writeStream } from "../node/descriptors.ts";
import { Interrupted } from "../node/interrupts.ts";
import { STDERR } from "../runtime/output.ts";
import { type Diagnostic, Fault } from "../source/diagnostic.ts";
import { printable, renderDiagnostic } from "../source/render.ts";

/** The last two are what a shell reports for the signals SIGINT and SIGPIPE. */
export const STATUS = { success: 0, fault: 1, wrongCall: 2, interrupted: 130, closedPipe: 141 } as const;

/** Takes the arguments after its own name, and gives the exit status. */
export type Command = (args: readonly string[]) => number | Promise<number>;

export function usesColour(descriptor: number): boolean {
  return !process.env.NO_COLOR && process.env.TERM !== "dumb" && isTerminal(descriptor);
}

export function showDiagnostic(diagnostic: Diagnostic): void {
  writeStream(STDERR, renderDiagnostic(diagnostic, usesColour(STDERR)));
}

function explain(name: string, error: unknown): void {
  const say = (message: string, hint?: string): void =>
    writeStream(STDERR, `${name}: error: ${printable(message)}\n${hint ? `hint: ${printable(hint)}\n` : ""}`);
  if (error instanceof CallError) say(error.message, error.hint);
  else if (error instanceof Fault) showDiagnostic(error.diagnostic);
  else if (error instanceof HostError) say(error.message);
  else if (process.env.FABRIS_DEBUG) console.error(error);
  else
    say(
      `internal error: ${error instanceof Error ? error.message : error}`,
      "this is a bug; FABRIS_DEBUG=1 shows where",
    );
}

/** Says what went wrong, and gives the status for it. */
function report(name: string, error: unknown): number {
  try {
    explain(name, error);
  } catch {
    // Standard error cannot be written either.
  }
  return error instanceof CallError ? STATUS.wrongCall : STATUS.fault;
}

/** Runs a command, and turns whatever it throws into a message and a status. */
export async function conclude<Status>(
  name: string,
  command: () => Status | Promise<Status>,
): Promise<Status | number> {
  try {
    return await command();
  } catch (error) {
    if (error instanceof ClosedPipe) return STATUS.closedPipe;
    if (!(error instanceof Interrupted)) return report(name, error);
    // A shell stops its script only if the command has died of the signal.
    if (process.platform !== "win32") process.kill(process.pid, "SIGINT");
    return STATUS.interrupted;
  }
}

/** The status of a command that goes on after a failure: the worst so far. */
export class Verdict {
  private status: number = STATUS.success;

  /** Gives the status once the work is done, or once its output has no reader. */
  static of(work: (verdict: Verdict) => void): number {
    const verdict = new Verdict();
    try {
      work(verdict);
      return verdict.status;
    } catch (error) {
      if (!(error instanceof ClosedPipe)) throw error;
      return verdict.status || STATUS.closedPipe;
    }
  }

  fail(status: number = STATUS.fault): void {
    this.status = Math.max(this.status, status);
  }

  /** Does a part of the work, whose failure is reported and does not stop the rest. */
  attempt(part: () => void): void {
    try {
      part();
    } catch (error) {
      if (error instanceof ClosedPipe) throw error;
      this.fail(report("fabris", error));
    }
  }
}
