import { DEFAULT_ENGINE, type EngineName } from "../../engines/engines.ts";
import { LANGUAGES, languageOfFile, titlesOf } from "../../languages/languages.ts";
import { CallError } from "../../node/call-error.ts";
import { writeStream } from "../../node/descriptors.ts";
import { findFiles } from "../../node/find-files.ts";
import { fileModules, sourceOf } from "../../node/sources.ts";
import { STDOUT } from "../../runtime/output.ts";
import { type Diagnostic, Fault } from "../../source/diagnostic.ts";
import { printable, renderDiagnostic } from "../../source/render.ts";
import { describePlace, lineAround } from "../../source/source.ts";
import { counted } from "../../tools/check/finding.ts";
import { type Outcome, Runner, type TestOptions } from "../../tools/test/runner.ts";
import { limitsOf, MACHINE_FLAGS } from "../execution/options.ts";
import { command } from "../flags.ts";
import { usesColour, Verdict } from "../outcome.ts";

const DEFAULT_TIMEOUT_SECONDS = "5";

const TESTED = Object.values(LANGUAGES).filter(({ tools }) => tools.tests);

/** Errors are failures outside any test. */
const tallyOf = () => ({ passed: 0, failed: 0, skipped: 0, errors: 0 });
type Tally = ReturnType<typeof tallyOf>;

function summaryOf({ passed, failed, skipped, errors }: Tally): string {
  const rare = [skipped > 0 && `${skipped} not reached`, errors > 0 && `${counted(errors, "error")} outside tests`];
  return [`${passed} passed`, `${failed} failed`, ...rare.filter(Boolean)].join(", ");
}

function show(diagnostic: Diagnostic): void {
  writeStream(STDOUT, renderDiagnostic(diagnostic, usesColour(STDOUT)));
}

function showFailures({ isTest, span, failures, output }: Outcome): void {
  const line = lineAround(span.source, span.start);
  for (const failure of failures) {
    const { source, start } = failure.span;
    const isNear = source === span.source && start >= line.start && start <= line.end;
    const where = isTest ? { message: "in this test", span } : { message: "outside any test" };
    show(isTest && isNear ? failure : { ...failure, notes: [...(failure.notes ?? []), where] });
  }
  const printed = output.length > 0 ? new TextDecoder().decode(output).replace(/\n$/, "").split("\n") : [];
  writeStream(STDOUT, `${printed.map((text) => `  printed: ${printable(text)}\n`).join("")}\n`);
}

function testFile(path: string, isNamed: boolean, options: TestOptions, tally: Tally, verdict: Verdict): void {
  const { tests } = LANGUAGES[languageOfFile(path)].tools;
  if (!tests) throw new CallError(`cannot test ${path}: only ${titlesOf(TESTED)} has \`test\``);
  try {
    const source = sourceOf(path);
    if (!isNamed && !tests.mentionsTests(source)) return;
    const runner = new Runner(tests.compileSuite(source, fileModules(source)), options, (outcome) => {
      tally[outcome.failures.length === 0 ? "passed" : outcome.isTest ? "failed" : "errors"]++;
      if (outcome.failures.length === 0) return;
      verdict.fail();
      showFailures(outcome);
    });
    runner.run();
    for (const span of runner.skipped.values()) {
      tally.skipped++;
      writeStream(STDOUT, `${printable(describePlace(span))}: this test was not reached\n`);
    }
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    tally.errors++;
    verdict.fail();
    show(error.diagnostic);
    writeStream(STDOUT, "\n");
  }
}

export default command(
  {
    synopsis: ["fabris test [options] [FILE|DIR…]"],
    about:
      "Runs each `test … ok` in the Fabris files, by default in all those under the current folder.\n" +
      "It exits with 1 if any fails. The limits hold for each test anew.",
    flags: {
      ...MACHINE_FLAGS,
      timeout: { ...MACHINE_FLAGS.timeout, help: `${MACHINE_FLAGS.timeout.help} (default ${DEFAULT_TIMEOUT_SECONDS})` },
    },
  },
  (flags, operands) => {
    const engine = (flags.engine as EngineName | undefined) ?? DEFAULT_ENGINE;
    const options = { engine, limits: limitsOf({ timeout: DEFAULT_TIMEOUT_SECONDS, ...flags }) };
    const files = findFiles(
      operands.length > 0 ? operands : ["."],
      TESTED.flatMap(({ extensions }) => extensions),
    );
    return Verdict.of((verdict) => {
      const total = tallyOf();
      for (const path of files) verdict.attempt(() => testFile(path, operands.includes(path), options, total, verdict));
      const isEmpty = Object.values(total).every((count) => count === 0);
      writeStream(STDOUT, `${isEmpty ? `no tests in ${counted(files.length, "file")}: ` : ""}${summaryOf(total)}\n`);
    });
  },
);
