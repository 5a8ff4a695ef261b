// The ways to start a program: as a machine that stays, or for one run.
import { isIdKey } from "../bytecode/program.ts";
import { Echo } from "../machine/echo.ts";
import type { Machine as CoreMachine } from "../machine/machine.ts";
import { STDOUT } from "../runtime/output.ts";
import { asContent, asObject } from "./arguments.ts";
import { Fault } from "./fault.ts";
import { LibraryHost } from "./host.ts";
import { StartedMachine } from "./machine.ts";
import { type CompileSettings, compileSettings, KEYS, type StartSettings, startSettings } from "./options.ts";
import { CompiledProgram, compileSource, loadBytecode } from "./program.ts";
import { Session } from "./session.ts";
import { readStack } from "./stack.ts";
import type { AsyncRunOptions, CompileOptions, Content, Language, Machine, Program, RunResult } from "./types.ts";

/** Nobody gets the machine, so its fault carries the output. */
function failedStart(session: Session, error: unknown): unknown {
  session.close();
  return error instanceof Fault ? session.host.takeOutput(error, true) : error;
}

export function compileProgram<L extends Language>(content: Content, options: CompileOptions<L>): Program<L> {
  const loaded = loadBytecode(asContent("the source", content), options.file);
  const settings = compileSettings(options, loaded?.language);
  const bytecode = loaded ?? compileSource(content, settings, { callable: true });
  const program = new CompiledProgram(bytecode, settings);
  const open = (name: "start" | "startAsync", given: object): [Session, StartSettings] => {
    const start = startSettings(asObject(`the options of ${name}`, given, KEYS[name]), settings.limits);
    return [new Session(new LibraryHost(start, loaded !== undefined), start.context), start];
  };
  return {
    words: [...bytecode.words.keys()].filter((key) => !isIdKey(key)),
    toBytes: () => program.toBytes(),
    start(given = {}): Machine<L> {
      const [session, start] = open("start", given);
      try {
        return new StartedMachine<L>(program.start(session, start), session, start.limits);
      } catch (error) {
        throw failedStart(session, error);
      }
    },
    async startAsync(given = {}): Promise<Machine<L>> {
      const [session, start] = open("startAsync", given);
      try {
        return new StartedMachine<L>(await program.startAsync(session, start), session, start.limits);
      } catch (error) {
        throw failedStart(session, error);
      }
    },
  };
}

/** A program that is compiled, run to its end and disposed of. */
export class SingleRun<L extends Language> {
  private readonly settings: CompileSettings;
  private readonly start: StartSettings;
  private readonly session: Session;
  private readonly loaded: ReturnType<typeof loadBytecode>;
  private readonly loadFault?: unknown;

  constructor(
    private readonly content: Content,
    options: AsyncRunOptions<L>,
  ) {
    asContent("the source", content);
    try {
      this.loaded = loadBytecode(content, options.file);
    } catch (error) {
      this.loadFault = error;
    }
    this.settings = compileSettings(options, this.loaded?.language);
    this.start = startSettings(options, this.settings.limits);
    this.session = new Session(new LibraryHost(this.start, this.loaded !== undefined), this.start.context);
  }

  run(): RunResult<L> {
    try {
      const [program, echoed] = this.compile();
      return this.ended(program.start(this.session, this.start, echoed));
    } catch (error) {
      return this.failed(error);
    }
  }

  async runAsync(): Promise<RunResult<L>> {
    try {
      const [program, echoed] = this.compile();
      return this.ended(await program.startAsync(this.session, this.start, echoed));
    } catch (error) {
      return this.failed(error);
    }
  }

  private compile(): [program: CompiledProgram, echoedBytes: number] {
    const { settings } = this;
    if (this.loadFault) throw this.loadFault;
    const echo = new Echo((bytes) => this.session.host.write(STDOUT, bytes), this.start.limits);
    // Only a host word could call the program's words.
    const options = { echo: echo.write, callable: settings.words.size > 0 };
    const bytecode = this.loaded ?? compileSource(this.content, settings, options);
    return [new CompiledProgram(bytecode, settings), echo.bytesWritten];
  }

  private ended(core: CoreMachine): RunResult<L> {
    return this.resultOf({ stack: readStack<L>(core), exitCode: (core.exitCode ?? 0) & 0xff });
  }

  private failed(error: unknown): RunResult<L> {
    if (error instanceof Fault) return this.resultOf({ stack: [], exitCode: 1, fault: error });
    this.session.close();
    throw error;
  }

  private resultOf(outcome: Pick<RunResult<L>, "stack" | "exitCode" | "fault">): RunResult<L> {
    const { host } = this.session;
    this.session.close();
    const result = Object.assign(host.takeOutput({}, true), outcome);
    return Object.defineProperty(result, "files", { get: () => host.fileContents() }) as RunResult<L>;
  }
}
