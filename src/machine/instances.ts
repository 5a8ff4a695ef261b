import type { Site } from "../bytecode/frames.ts";
import { gatewayTo, type HostFunctions } from "../runtime/gateway.ts";
import { IMPORT_MODULE } from "../runtime/imports.ts";
import type { Cause } from "../runtime/operations.ts";
import { type Build, type Executable, keyOf, type Mode, type Part } from "./executable.ts";
import type { Memory } from "./memory.ts";

/** What running code needs of its machine. */
export interface Runtime extends Omit<HostFunctions, "fault" | "interpret" | "optimize"> {
  /** The cause's details are in the exchange. */
  raise(cause: Cause, position: number, fp: number): never;
  /** Milliseconds from any fixed moment. */
  now(): number;
}

/** One of the executable's modules, joined to a machine's memory. */
interface Instance extends Build {
  readonly enter: (argument: number) => number;
}

/** The modules that work on one machine's memory. Each is instantiated when it is first needed. */
export class Instances {
  private readonly byKey = new Map<string, Instance>();
  private mode: Mode = { metered: false };
  /** The instance that runs, or ran last. */
  private current?: Instance;

  constructor(
    private readonly executable: Executable,
    private readonly memory: Memory,
    private readonly runtime: Runtime,
  ) {}

  /** The places that the positions of optimised code stand for. */
  get sites(): readonly Site[] {
    return this.current?.sites ?? [];
  }

  /** Readies the code that runs the routine. */
  select(routine: number, mode: Mode): void {
    this.mode = mode;
    const instance = this.instanceOf(routine === 0 ? "top" : "words");
    if (instance !== this.current) this.placeImage(instance);
    this.current = instance;
  }

  /** Runs the selected code from the position, with `sp` and `fp` as the registers give them. */
  enter(position: number): void {
    this.current?.enter(position);
  }

  /** The same, from within a service, at the start of any routine or reference. */
  enterNested(position: number): void {
    (this.executable.options.engine === "opt" ? this.instanceOf("interpreter") : this.current)?.enter(position);
  }

  useHeap(action: "allocate" | "free", argument: number): number {
    return this.instanceOf(action, { metered: false }).enter(argument);
  }

  private placeImage({ image }: Build): void {
    if (image) new Int32Array(this.memory.wasm.buffer, this.memory.layout.code).set(image);
  }

  private instanceOf(part: Part, mode = this.mode): Instance {
    const key = keyOf(part, mode);
    const instance = this.byKey.get(key) ?? this.instantiate(part, mode);
    this.byKey.set(key, instance);
    return instance;
  }

  private instantiate(part: Part, mode: Mode): Instance {
    const { runtime } = this;
    const build = this.executable.build(part, mode);
    const fallback = part.startsWith("deep") ? "interpreter" : "bridge";
    const hotSpots: Record<number, Instance> = {};
    const functions: HostFunctions = {
      ...runtime,
      fault: (cause, position, fp) => runtime.raise(build.causes[cause], position, fp),
      interpret: (position: number) => this.instanceOf(fallback).enter(position),
      optimize: (spot: number) => {
        hotSpots[spot] ??= this.instanceOf(`${part === "bridge" ? "deep" : "usual"} ${spot}`);
        hotSpots[spot].enter(0);
      },
    };
    const imports = { [IMPORT_MODULE]: { gateway: gatewayTo(functions), memory: this.memory.wasm } };
    const enter = new WebAssembly.Instance(build.module, imports).exports.enter as Instance["enter"];
    if (part === "interpreter" || part === "bridge") this.placeImage(build);
    build.warmUp?.(enter, runtime.now);
    return { ...build, enter };
  }
}
