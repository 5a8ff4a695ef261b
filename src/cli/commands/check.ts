import { CallError } from "../../node/call-error.ts";
import { writeStream } from "../../node/descriptors.ts";
import { findFiles } from "../../node/find-files.ts";
import { readNamedFile, sourceOf } from "../../node/sources.ts";
import { STDERR, STDOUT } from "../../runtime/output.ts";
import { printable } from "../../source/render.ts";
import { describePlace } from "../../source/source.ts";
import { type Checked, checkSource, type Finding, unlessFault } from "../../tools/check/check.ts";
import { counted } from "../../tools/check/finding.ts";
import { plainReport, renderFinding } from "../../tools/check/report.ts";
import { isBytecodeFile } from "../bytecode-files.ts";
import { command, type Flags } from "../flags.ts";
import { type CompileFlags, compileOptionsFor, languageFor, languagesFor, TOOL_FLAGS } from "../loading.ts";
import { usesColour, Verdict } from "../outcome.ts";

function checkFile(path: string, flags: CompileFlags): Checked {
  const bytes = readNamedFile(path);
  if (isBytecodeFile(path, bytes)) throw new CallError(`cannot check ${path}: it is bytecode`, "check its source");
  return unlessFault(() => {
    const source = sourceOf(path, bytes);
    return checkSource(languageFor(path, flags), source, compileOptionsFor(source, flags));
  });
}

/** A module's findings come again with each file that uses it. */
function merged(all: readonly Checked[]): Checked {
  const keyed = all
    .flatMap(({ diagnostics }) => diagnostics)
    .map((finding): [string, Finding] => [`${describePlace(finding.span)} ${finding.code}`, finding]);
  return { diagnostics: [...new Map(keyed).values()], effects: all.flatMap(({ effects }) => effects) };
}

function showFindings(findings: readonly Finding[], errors: number): void {
  if (findings.length === 0) return;
  const colour = usesColour(STDERR);
  const summary = `${counted(errors, "error")}, ${counted(findings.length - errors, "warning")}\n`;
  writeStream(STDERR, [...findings.map((finding) => renderFinding(finding, colour)), summary].join("\n"));
}

function show(checked: Checked, errors: number, flags: Flags<"json" | "effects">): void {
  if (flags.json !== undefined) writeStream(STDOUT, `${JSON.stringify(plainReport(checked), undefined, 2)}\n`);
  else {
    const lines = checked.effects.map(({ name, span, effect }) => `${describePlace(span)}: ${name} ${effect}`);
    if (flags.effects !== undefined) writeStream(STDOUT, lines.map((line) => `${printable(line)}\n`).join(""));
    showFindings(checked.diagnostics, errors);
  }
}

export default command(
  {
    synopsis: ["fabris check [--effects] [--json] FILE|DIR…"],
    about:
      "Finds mistakes in programs without running them. It exits with 1 if there is an error, but not for warnings.",
    flags: {
      effects: { help: "Print each word's stack effect" },
      json: { help: "Print the findings and the effects as JSON" },
      ...TOOL_FLAGS,
    },
  },
  (flags, operands) => {
    if (operands.length === 0) throw new CallError("check needs a file", "write `fabris check FILE…`");
    const extensions = languagesFor(flags).flatMap((language) => language.extensions);
    return Verdict.of((verdict) => {
      const all: Checked[] = [];
      for (const path of findFiles(operands, extensions)) verdict.attempt(() => all.push(checkFile(path, flags)));
      const checked = merged(all);
      const errors = checked.diagnostics.filter(({ severity }) => severity === "error").length;
      if (errors > 0) verdict.fail();
      show(checked, errors, flags);
    });
  },
);
