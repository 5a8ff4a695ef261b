import type { Frame } from "../../../analysis/graph.ts";
import type { Outline } from "../../../analysis/outline.ts";
import type { Profile } from "./profile.ts";

/** A profile counts a routine's runs from all callers together. This shares them out among its inlined copies. */
export class Frequencies {
  private readonly scales = new Map<Frame, number>();

  constructor(
    private readonly outline: Outline,
    private readonly profile: Profile,
  ) {}

  at(frame: Frame, pc: number): number {
    return this.scaleOf(frame) * this.profile.frequencyAt(pc);
  }

  /** Of the calls that go from the instruction to `target`. */
  ofCall(frame: Frame, pc: number, target: number): number {
    const { op } = this.outline.program.code[pc];
    return this.at(frame, pc) * (op.isIndirect ? this.profile.shareOfCallee(pc, target) : 1);
  }

  private scaleOf(frame: Frame): number {
    const { parent, path, start } = frame;
    if (!parent) return 1;
    const scale =
      this.scales.get(frame) ??
      this.ofCall(parent, path[path.length - 1], start) / (this.profile.callFrequencyAt(start) || 1);
    this.scales.set(frame, scale);
    return scale;
  }
}
