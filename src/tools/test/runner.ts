// Runs a suite's parts in turn on one machine, so that variables and memory last as they would in a plain run.
import { NOT_AS_EXPECTED } from "../../bytecode/instructions/checks.ts";
import type { EngineName } from "../../engines/engines.ts";
import { Executable } from "../../machine/executable.ts";
import type { Host } from "../../machine/host.ts";
import type { Limits } from "../../machine/limits.ts";
import { Machine } from "../../machine/machine.ts";
import { faultIn, spellOut } from "../../machine/report.ts";
import { type Diagnostic, Fault } from "../../source/diagnostic.ts";
import type { Span } from "../../source/source.ts";
import type { Suite } from "./suite.ts";

/** An `ok` in a loop may fail in every round, and a test may print without end. */
const MOST_FAILURES = 10;
const MOST_OUTPUT_BYTES = 2000;

/** One test, or the code between two tests if that has failed. */
export interface Outcome {
  readonly isTest: boolean;
  /** Where it starts. */
  readonly span: Span;
  readonly failures: Diagnostic[];
  /** The end of what it has printed. */
  output: Uint8Array;
  checks: number;
}

export interface TestOptions {
  readonly engine: EngineName;
  /** For each test anew. */
  readonly limits: Limits;
}

function outcomeAt(span: Span, isTest: boolean): Outcome {
  return { isTest, span, failures: [], output: new Uint8Array(0), checks: 0 };
}

export class Runner {
  /** The inner tests that have not been reached so far. */
  readonly skipped: Map<number, Span>;
  private readonly machine: Machine;
  private current: Outcome;
  private isInTopTest = false;

  constructor(
    private readonly suite: Suite,
    { engine, limits }: TestOptions,
    private readonly report: (outcome: Outcome) => void,
  ) {
    const host: Host = { write: (_, bytes) => this.collect(bytes), read: () => 0, now: () => performance.now() };
    const { span } = suite.program.routines[0];
    const services = new Map([
      ["test", () => this.reachTest()],
      ["ok", () => this.compare()],
    ]);
    const args = [span.source.name];
    this.machine = new Machine(new Executable(suite.program, { engine }), { host, args, limits, services });
    this.current = outcomeAt(span, false);
    this.skipped = new Map(suite.innerTests.map((test) => [test.start, test]));
  }

  run(): void {
    const { parts, innerTests } = this.suite;
    // What follows the last test is the program's own work.
    const end = innerTests.length > 0 ? parts.length : parts.findLastIndex(({ isTest }) => isTest) + 1;
    this.runPart(0, false);
    for (const { routine, isTest } of parts.slice(0, end)) {
      const held = isTest ? this.replaceStack([]) : undefined;
      this.runPart(routine, isTest);
      if (held) this.replaceStack(held);
    }
  }

  private replaceStack(items: readonly bigint[]): bigint[] {
    const { memory } = this.machine;
    const old = this.machine.stack();
    memory.depth = items.length;
    for (const [index, item] of items.entries()) memory.setItem(index, item);
    return old;
  }

  private runPart(routine: number, isTest: boolean): void {
    const { machine } = this;
    this.current = outcomeAt(machine.program.routines[routine].span, isTest);
    this.isInTopTest = isTest;
    try {
      machine.run(routine);
      if (isTest && machine.exitCode !== undefined)
        this.fail(`the test ended the program, with status ${machine.exitCode}`);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      this.current.failures.push(error.diagnostic);
    }
    this.finish();
  }

  private finish(): void {
    const { isTest, checks, failures } = this.current;
    if (isTest && checks === 0 && failures.length === 0) this.fail("this test has reached no `ok`");
    if (isTest || failures.length > 0) this.report(this.current);
  }

  private fail(message: string): void {
    this.current.failures.push({ severity: "error", message, span: this.current.span });
  }

  /** An inner test starts on the stack as it is, since the code around it goes on. */
  private reachTest(): void {
    const [{ pc }] = this.machine.calls();
    const { span } = this.machine.program.code[pc];
    const isOwn = span.source === this.suite.program.routines[0].span.source;
    if (isOwn) this.skipped.delete(span.start);
    if (this.isInTopTest || !isOwn) return;
    this.machine.streams.flush();
    this.finish();
    this.current = outcomeAt(span, true);
  }

  private compare(): void {
    const { machine, current } = this;
    const cells = [machine.input(0), machine.input(1)];
    current.checks++;
    if (cells[0] === cells[1]) return;
    const fault = faultIn(machine.program, machine.calls(), (span) => spellOut(NOT_AS_EXPECTED, span, cells));
    if (current.failures.length + 1 >= MOST_FAILURES) throw fault;
    current.failures.push(fault.diagnostic);
  }

  private collect(bytes: Uint8Array): void {
    const { current } = this;
    current.output = Uint8Array.of(...current.output, ...bytes.subarray(-MOST_OUTPUT_BYTES)).slice(-MOST_OUTPUT_BYTES);
  }
}
