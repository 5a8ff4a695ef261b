import { layoutOf, type Site } from "../bytecode/frames.ts";
import type { Program } from "../bytecode/program.ts";
import type { Engine, Generated, Job, MayWait, WarmUp } from "../engines/engine.ts";
import { ENGINES, type EngineName } from "../engines/engines.ts";
import type { Depth } from "../engines/optimizer/convention.ts";
import { countingInterpreter, hotSpotEngine } from "../engines/optimizer/tiering.ts";
import type { Layout } from "../runtime/layout.ts";
import { Linker } from "../runtime/linker.ts";
import type { Cause } from "../runtime/operations.ts";
import { withinTime } from "../source/deadline.ts";
import { allocate, free } from "./host-heap.ts";

export interface ExecutableOptions {
  /** A tool may bring an engine of its own. */
  readonly engine: EngineName | Engine;
  readonly hotCount?: Job["hotCount"];
  /** Bounds the making of each module. */
  readonly timeoutMs?: number;
}

/**
 * The modules that a machine may need. They all work on its one memory. `opt`'s usual code hands over to the `bridge`, an
 * interpreter whose hot spots become deep code. That hands over to the plain `interpreter`.
 */
export type Part = "top" | "words" | "bridge" | "interpreter" | "allocate" | "free" | HotSpot;

type HotSpot = `${Depth} ${number}`;

/** What a run asks of its code. It may differ from one call of a machine to the next. */
export interface Mode {
  readonly metered: boolean;
  readonly mayWait?: MayWait;
}

export function keyOf(part: Part, { metered, mayWait }: Mode): string {
  return `${part} ${metered} ${mayWait?.key}`;
}

/** A compiled module, and what its host needs to start it and to read its faults. */
export interface Build {
  readonly module: WebAssembly.Module;
  readonly causes: readonly Cause[];
  readonly sites: readonly Site[];
  readonly image?: Int32Array;
  readonly warmUp?: WarmUp;
}

/** A program and an engine. Any number of machines share it. Each of its modules is built when one first needs it. */
export class Executable {
  private readonly builds = new Map<string, Build>();

  constructor(
    readonly program: Program,
    readonly options: ExecutableOptions,
    readonly layout: Layout = layoutOf(program),
  ) {}

  build(part: Part, mode: Mode): Build {
    const { metered, mayWait } = mode;
    const key = keyOf(part, mode);
    let build = this.builds.get(key);
    if (!build) {
      const { program } = this;
      const linker = new Linker(this.layout, program.causes, metered);
      const routines = new Set(part === "words" ? program.words.values() : [0]);
      const entries = [...routines].map((routine) => program.routines[routine].start);
      const { hotCount, timeoutMs } = this.options;
      const generate = (): Generated => this.engineFor(part)({ program, linker, entries, hotCount, mayWait });
      const { source } = program.routines[0].span;
      const { enter, image, sites = [], warmUp } = withinTime(timeoutMs, source, generate);
      linker.module.export("enter", enter);
      build = { module: new WebAssembly.Module(linker.module.encode()), causes: linker.causes, sites, image, warmUp };
      this.builds.set(key, build);
    }
    return build;
  }

  private engineFor(part: Part): Engine {
    const [kind, spot] = part.split(" ") as [Exclude<Part, HotSpot> | Depth, string?];
    if (kind === "usual" || kind === "deep") return hotSpotEngine(Number(spot), kind);
    const { engine } = this.options;
    const chosen = typeof engine === "string" ? ENGINES[engine] : engine;
    return { top: chosen, words: chosen, bridge: countingInterpreter, interpreter: ENGINES.switch, allocate, free }[
      kind
    ];
  }
}
