// Turns what the core throws into what the library's users see, and the other way round.
import { BytecodeError } from "../bytecode/file/envelope.ts";
import { HostError } from "../machine/host.ts";
import { platformRefusal } from "../machine/platform-errors.ts";
import { Fault as CoreFault, causeOf } from "../source/diagnostic.ts";
import { renderDiagnostic } from "../source/render.ts";
import type { Span } from "../source/source.ts";
import { Fault, type LimitName } from "./fault.ts";

/** Bytecode files hold faults as plain text, so a limit is known by its words. */
const LIMIT_MESSAGES: Readonly<Record<LimitName, RegExp>> = {
  fuel: /^out of fuel\b/,
  time: /^out of time\b/,
  memory: /^(cannot .*: )?out of memory\b/,
  output: /^too much output\b/,
  stack:
    /^((return )?stack overflow$|calls are nested too deep$|more than \d+ items were put back|the host's own stack)/,
};

function limitOf(error: CoreFault): LimitName | undefined {
  // What a callback has thrown may say anything.
  if ("cause" in error) return undefined;
  return (Object.keys(LIMIT_MESSAGES) as LimitName[]).find((limit) => LIMIT_MESSAGES[limit].test(error.message));
}

function asCoreFault(error: unknown, start: Span): CoreFault | undefined {
  if (error instanceof CoreFault) return error;
  if (error instanceof HostError) return Object.assign(new CoreFault(error.message, start), causeOf(error));
  if (error instanceof BytecodeError)
    return new CoreFault(`bad bytecode: ${error.message}`, start, { hint: error.hint });
  const refusal = platformRefusal(error);
  return refusal && new CoreFault(refusal.message, start, { hint: refusal.hint });
}

/** What is thrown where no instruction is running becomes a fault at `start`. */
export function published(error: unknown, start: Span): unknown {
  const fault = asCoreFault(error, start);
  if (!fault) return error;
  const { message, file, line, column, diagnostic } = fault;
  const details = {
    file,
    line,
    column,
    hint: diagnostic.hint,
    limit: limitOf(fault),
    report: renderDiagnostic(diagnostic),
  };
  return Object.assign(new Fault(message, causeOf(fault)), details);
}

/** What one of the user's functions threw, as an error that the machine makes a fault of. */
export function failureOf(callback: string, thrown: unknown): HostError {
  const reason = thrown instanceof Error ? thrown.message : thrown;
  const message = typeof reason === "string" && reason ? `${callback} failed: ${reason}` : `${callback} failed`;
  return new HostError(message, "ECANCELED", { cause: thrown });
}
