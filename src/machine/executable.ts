import { layoutOf, type Site } from "../bytecode/frames.ts";
import type { Program } from "../bytecode/program.ts";
import type { Engine, MayWait } from "../engines/engine.ts";
import { type EngineName, STRATEGIES } from "../engines/engines.ts";
import { SAMPLE_PERIOD } from "../engines/optimizer/tiers/hot-spots.ts";
import { type Experience, Tiering } from "../engines/optimizer/tiers/tiering.ts";
import type { Tuning } from "../engines/optimizer/tuning.ts";
import type { Layout } from "../runtime/layout.ts";
import { Linker } from "../runtime/linker.ts";
import { withinTime } from "../source/deadline.ts";
import { compileModule, type Module } from "./modules.ts";
import { combiningInterpreterFor, interpreterFor } from "./shared-interpreter.ts";

export interface ExecutableOptions {
  /** A tool may bring an engine of its own. */
  readonly engine: EngineName | Engine;
  readonly tuning?: Tuning;
  /** Bounds the making of each module. */
  readonly timeoutMs?: number;
}

/** The modules that a machine may need: to run the top level, and to run the words. */
export type Part = "top" | "words";

/** What a run asks of its code. It may differ from one call of a machine to the next. */
export interface Mode {
  readonly metered: boolean;
  /** Whether the run has a limit of fuel, so that what it uses must not depend on what other machines have done. */
  readonly isRepeatable?: boolean;
  readonly mayWait?: MayWait;
}

export function keyOf({ metered, isRepeatable, mayWait }: Mode): string {
  return `${metered} ${isRepeatable} ${mayWait?.key}`;
}

/** A compiled module, and what its host needs to start it and to read its faults. */
export interface Build {
  readonly module: Module;
  readonly sites?: readonly Site[];
  readonly image?: Int32Array;
  /** That of the shared interpreter. */
  readonly linker?: Linker;
}

/** A program and an engine. Any number of machines share it. Each of its modules is built when one first needs it. */
export class Executable {
  /** For each mode, what the last machine to compile a hot region had learnt. */
  readonly experiences = new Map<string, Experience<Module>>();
  private readonly builds = new Map<string, Build>();

  constructor(
    readonly program: Program,
    readonly options: ExecutableOptions,
    readonly layout: Layout = layoutOf(program),
  ) {}

  get isTiered(): boolean {
    return this.options.engine === "opt";
  }

  build(part: Part, mode: Mode): Build {
    return this.once(`${this.isTiered ? "top" : part} ${mode.metered}`, () => this.generate(part, mode));
  }

  /** The first tier again, with combined instructions. */
  combiningBuild({ metered }: Mode): Build {
    const { program, layout, samplePeriod } = this;
    return this.once(`combining ${metered}`, () => combiningInterpreterFor(program, layout, metered, samplePeriod));
  }

  /** For one machine. */
  newTiering(mode: Mode): Tiering<Module> {
    const { metered, mayWait } = mode;
    const { program, layout } = this;
    return new Tiering({ program, layout, mayWait, tuning: this.options.tuning ?? {} }, (write) => {
      const linker = new Linker(layout, undefined, metered, this.build("top", mode).linker);
      const code = write(linker);
      return { module: compileModule(linker, code.enter), code };
    });
  }

  private get samplePeriod(): number {
    return this.options.tuning?.samplePeriod ?? SAMPLE_PERIOD;
  }

  private once(key: string, generate: () => Build): Build {
    const build =
      this.builds.get(key) ?? withinTime(this.options.timeoutMs, this.program.routines[0].span.source, generate);
    this.builds.set(key, build);
    return build;
  }

  private generate(part: Part, { metered }: Mode): Build {
    const { program, layout } = this;
    const { engine, tuning } = this.options;
    if (engine === "opt") return interpreterFor(program, layout, metered, this.samplePeriod);
    const linker = new Linker(layout, program.causes, metered);
    const routines = new Set(part === "words" ? program.words.values() : [0]);
    const entries = [...routines].map((routine) => program.routines[routine].start);
    const write = typeof engine === "string" ? STRATEGIES[engine] : engine;
    const { enter, image, sites } = write({ program, linker, entries, tuning });
    return { module: compileModule(linker, enter), sites, image };
  }
}
