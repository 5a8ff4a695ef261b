// What is certain to fail when it is reached. Known values are followed, so code that they rule out is not blamed.
import type { Unit } from "../../analysis/graph.ts";
import { Exploration, type PreparedProgram } from "./exploration.ts";
import { findFailures } from "./failures.ts";
import { type Finding, finding } from "./finding.ts";
import type { Dialect, Reading } from "./reading.ts";
import { findUnderflows } from "./underflows.ts";
import { findZeroDivisors } from "./zero-divisors.ts";

/** `called` are the units that the top level leads to, itself first. */
function errorsIn(exploration: Exploration, called: readonly Unit[], dialect: Dialect, reading: Reading): Finding[] {
  const failures = findFailures(exploration, called).map(({ span, cause, text }) =>
    finding(dialect.codeOf(cause) ?? "certain-fault", { ...text, span }),
  );
  return [...findUnderflows(exploration, called[0], reading), ...findZeroDivisors(exploration, called), ...failures];
}

/** Each call has a return stack of its own, so no caller can make up for a mistake with that. These are where to look. */
function returnStackSuspects({ outline, failures }: PreparedProgram, dialect: Dialect): number[] {
  const { code, causes, references } = outline.program;
  const misuses = failures.filter((pc) => dialect.codeOf(causes[code[pc].a]) === "return-stack");
  const suspects = new Set(misuses.map((pc) => outline.routineAt(pc).start));
  return [...suspects, ...references.filter((pc) => suspects.has(outline.routineAt(pc).start))];
}

/** Exploring takes most of a check's time. So if one that takes every branch shows no error, none other is made. */
export function findErrors(
  prepared: PreparedProgram,
  bothWays: { readonly exploration: Exploration; readonly called: readonly Unit[] },
  dialect: Dialect,
  reading: Reading,
): Finding[] {
  const suspects = returnStackSuspects(prepared, dialect);
  const isSameProgram = bothWays.exploration.prepared === prepared;
  if (
    isSameProgram &&
    suspects.length === 0 &&
    errorsIn(bothWays.exploration, bothWays.called, dialect, reading).length === 0
  ) {
    return [];
  }
  const exploration = new Exploration(prepared, {});
  exploration.explore(0);
  const findings = errorsIn(exploration, [...exploration.units.keys()], dialect, reading);
  const units = suspects.map((pc) => exploration.explore(pc));
  for (const { span, cause, text } of findFailures(exploration, units)) {
    if (dialect.codeOf(cause) === "return-stack") findings.push(finding("return-stack", { ...text, span }));
  }
  return findings;
}
