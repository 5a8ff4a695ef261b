// What is certain to fail when it is reached. Known values are followed, so code that they rule out is not blamed.
import { findConstants } from "../../analysis/constants.ts";
import { ModRef } from "../../analysis/mod-ref.ts";
import { Linker } from "../../runtime/linker.ts";
import { Exploration, type PreparedProgram } from "./exploration.ts";
import { findFailures, isFailure } from "./failures.ts";
import { type Finding, finding } from "./finding.ts";
import type { Dialect, Reading } from "./reading.ts";
import { findUnderflows } from "./underflows.ts";
import { findZeroDivisors } from "./zero-divisors.ts";

export function findErrors(prepared: PreparedProgram, dialect: Dialect, reading: Reading): Finding[] {
  const { outline, layout } = prepared;
  const { program } = outline;
  const modRef = new ModRef(outline, new Linker(layout, program.causes, false));
  const constants = findConstants(program, layout, modRef);
  const exploration = new Exploration(prepared, { constants });
  const top = exploration.explore(0);
  const findings = [
    ...findUnderflows(exploration, top, reading),
    ...findZeroDivisors(exploration, top, prepared, constants),
  ];
  for (const { span, cause, text } of findFailures(exploration, exploration.units.keys())) {
    findings.push(finding(dialect.codeOf(cause) ?? "certain-fault", { ...text, span }));
  }
  // Each call has a return stack of its own, so no caller can make up for a mistake with that.
  const misuses = (pc: number): boolean =>
    isFailure(program.code[pc]) && dialect.codeOf(program.causes[program.code[pc].a]) === "return-stack";
  const suspects = new Set<number>();
  for (let pc = 0; pc < program.code.length; pc++) if (misuses(pc)) suspects.add(outline.routineAt(pc).start);
  const starts = [...suspects, ...program.references.filter((pc) => suspects.has(outline.routineAt(pc).start))];
  for (const { span, cause, text } of findFailures(
    exploration,
    starts.map((pc) => exploration.explore(pc)),
  )) {
    if (dialect.codeOf(cause) === "return-stack") findings.push(finding("return-stack", { ...text, span }));
  }
  return findings;
}
