import { positionOf, type Site } from "../bytecode/frames.ts";
import { NATIVE_STACK_BYTES } from "../engines/optimizer/emit/convention.ts";
import { CALLS_SAMPLED } from "../engines/optimizer/tiers/hot-spots.ts";
import { patchedOpcode } from "../engines/optimizer/tiers/interpreter.ts";
import type { Compiled, Tiering } from "../engines/optimizer/tiers/tiering.ts";
import { FIXED_REGISTERS } from "../runtime/layout.ts";
import { type Build, type Executable, keyOf, type Mode } from "./executable.ts";
import { type HeapAction, heapModule } from "./host-heap.ts";
import type { Memory } from "./memory.ts";
import { Bindings, type Exports, type Module, type Runtime } from "./modules.ts";
import { activations } from "./report.ts";

/** The first few runs inside a service may each take this much more of the host's stack. Deeper ones are interpreted. */
const NESTED_STACK_BYTES = 16_000;
const MOST_NESTED_COMPILED = 3;

/** What a machine supplies. */
export interface Services extends Omit<Runtime, "program" | "sample"> {
  /** Milliseconds from any fixed moment. */
  now(): number;
}

/** One mode's compiled regions. */
interface HotCode {
  readonly tiering: Tiering<Module>;
  /** The slot in the interpreter's table for each instruction at which a region is entered. */
  readonly slots: Map<number, number>;
  /** The interpreter with combined instructions, once it has taken over. */
  build?: Build;
}

/** Unwinds an interpreter that has been replaced. */
const REPLACED = new Error("the interpreter has been replaced");

/** The modules that work on one machine's memory. Each is instantiated when it is first needed. */
export class Instances {
  private readonly bindings: Bindings;
  private readonly runtime: Runtime;
  private mode: Mode = { metered: false };
  private isTop = false;
  /** What runs, or ran last. */
  private build?: Build;
  private exports?: Exports;
  private readonly hotCodeByMode = new Map<string, HotCode>();
  private hotCode?: HotCode;
  private readonly heap: Partial<Record<HeapAction, Exports>> = {};
  private slotCount = 0;
  private nesting = 0;

  constructor(
    private readonly executable: Executable,
    private readonly memory: Memory,
    private readonly services: Services,
  ) {
    this.bindings = Bindings.of(memory.wasm);
    this.runtime = { program: executable.program, sample: () => this.sample(), ...services };
  }

  /** The places that the positions of optimised code stand for. */
  get sites(): readonly Site[] {
    return this.hotCode?.tiering.sites ?? this.build?.sites ?? [];
  }

  /** Readies the code that runs the routine. */
  select(routine: number, mode: Mode): void {
    if (this.build && mode === this.mode && this.isTop === (routine === 0)) return;
    const hotCode = this.hotCodeByMode.get(keyOf(mode));
    const build = hotCode?.build ?? this.executable.build(routine === 0 ? "top" : "words", mode);
    const isPlaced = build === this.build && hotCode === this.hotCode;
    this.exports = this.bindings.exportsOf(build.module);
    this.build = build;
    this.hotCode = hotCode;
    this.mode = mode;
    this.isTop = routine === 0;
    if (!isPlaced) this.placeImage(build);
  }

  /** Runs the selected code from the position, with `sp` and `fp` as the registers give them. */
  enter(position: number): void {
    try {
      this.run(this.exports as Exports, position);
    } catch (error) {
      if (error !== REPLACED) throw error;
      this.run(this.exports as Exports, this.memory.get("position"));
    }
  }

  /** The same, from within a service, at the start of any routine or reference. */
  enterNested(position: number): void {
    const { memory } = this;
    const outer = memory.get("nativeBytes");
    memory.set("nativeBytes", NATIVE_STACK_BYTES - (++this.nesting <= MOST_NESTED_COMPILED ? NESTED_STACK_BYTES : 0));
    try {
      this.enter(position);
    } finally {
      this.nesting--;
      memory.set("nativeBytes", outer);
    }
  }

  useHeap(action: HeapAction, argument: number): number {
    this.heap[action] ??= this.bindings.exportsOf(heapModule(action, this.executable.layout));
    return this.run(this.heap[action], argument);
  }

  private run({ enter }: Exports, argument: number): number {
    const { bindings } = this;
    const outer = bindings.runtime;
    bindings.runtime = this.runtime;
    try {
      return enter(argument);
    } finally {
      bindings.runtime = outer;
    }
  }

  private placeImage({ image }: Build): void {
    const { memory } = this;
    const { layout } = this.executable;
    if (image) new Int32Array(memory.wasm.buffer, layout.code).set(image);
    for (const register of FIXED_REGISTERS) memory.set(register, layout[register]);
    for (const [pc, slot] of this.hotCode?.slots ?? []) this.patch(pc, slot);
  }

  private patch(pc: number, slot: number): void {
    const { view, layout } = this.memory;
    const address = layout.code + positionOf(pc);
    view.setInt32(address, patchedOpcode(view.getInt32(address, true), slot), true);
  }

  /** The interpreter calls this now and then. */
  private sample(): void {
    const { executable, memory, mode } = this;
    if (!executable.isTiered) return;
    const hotCode = this.hotCode ?? this.startTiering();
    const calls: number[] = [];
    for (const { pc } of activations(executable.program, memory, [], memory.get("position"), memory.get("fp")))
      if (calls.push(pc) === CALLS_SAMPLED) break;
    const region = hotCode.tiering.sample(calls, memory.view);
    if (region) {
      this.install(hotCode, region);
      if (!mode.isRepeatable) executable.experiences.set(keyOf(mode), hotCode.tiering.experience(memory.view));
    } else if (hotCode.tiering.hasInterpretedLong && !hotCode.build && this.nesting === 0) this.combine(hotCode);
  }

  /** An outer run's interpreter would not know the new opcodes, so there must be none. */
  private combine(hotCode: HotCode): never {
    const old = this.exports?.regions as WebAssembly.Table;
    this.build = this.executable.combiningBuild(this.mode);
    hotCode.build = this.build;
    this.exports = this.bindings.exportsOf(this.build.module);
    for (const slot of hotCode.slots.values()) this.fill(slot, old.get(slot));
    this.placeImage(this.build);
    throw REPLACED;
  }

  private fill(slot: number, enter: Exports["enter"]): void {
    const table = this.exports?.regions as WebAssembly.Table;
    if (slot >= table.length) table.grow(slot + 1 - table.length);
    table.set(slot, enter);
  }

  private startTiering(): HotCode {
    const { executable, mode } = this;
    const hotCode: HotCode = { tiering: executable.newTiering(mode), slots: new Map() };
    this.hotCode = hotCode;
    this.hotCodeByMode.set(keyOf(mode), hotCode);
    const experience = executable.experiences.get(keyOf(mode));
    if (experience) hotCode.tiering.adopt(experience, this.memory.view);
    for (const region of experience?.regions ?? []) this.install(hotCode, region);
    return hotCode;
  }

  private install({ slots }: HotCode, { module, entries, warmUp }: Compiled<Module>): void {
    const { enter } = this.bindings.exportsOf(module);
    const slot = this.slotCount++;
    this.fill(slot, enter);
    warmUp(enter, this.services.now);
    for (const pc of entries) {
      slots.set(pc, slot);
      this.patch(pc, slot);
    }
  }
}
