import type { Label, RoutineAssembler } from "../../../bytecode/assembler.ts";
import { compose, type Depth } from "../analysis/depth.ts";
import type { FlowState } from "../analysis/flow-state.ts";
import type { Instance } from "../analysis/plan.ts";
import { MODE } from "../glossary.ts";
import { SLOT } from "../protocol.ts";
import type { Token } from "../scanner.ts";
import { Code } from "./code.ts";
import type { TextBuilder } from "./text-builder.ts";

/** Writes an instance token by token, with the jumps between tokens and the trace. */
export class BodyCode extends Code {
  /** The token being written. */
  at = -1;
  private readonly labels = new Map<number, Label>();
  /** Where the code so far goes on, if it runs off its end. */
  private fallsTo?: number;

  constructor(
    builder: TextBuilder,
    routine: RoutineAssembler,
    readonly instance: Instance,
  ) {
    super(builder, routine);
  }

  get token(): Token {
    return this.builder.text.tokens[this.at];
  }

  get state(): FlowState {
    return this.stateAt(this.at) as FlowState;
  }

  /** Its floor is the least depth of the whole stack. */
  get depth(): Depth {
    return compose(this.instance.entryDepth, this.state.depth);
  }

  get mayTrace(): boolean {
    return (this.state.on & MODE.trace) !== 0;
  }

  stateAt(at: number): FlowState | undefined {
    return this.instance.states[at - this.instance.body.first];
  }

  begin(at: number): void {
    if (this.fallsTo !== at) this.closePath();
    this.fallsTo = undefined;
    this.at = at;
    this.span = this.token;
    if (this.labels.has(at) || this.token.loop?.open === at - 1) this.place(this.labelOf(at));
  }

  closePath(): void {
    if (this.fallsTo !== undefined) this.emit("jump", this.labelOf(this.fallsTo));
    this.fallsTo = undefined;
  }

  /** Ends the instruction, on a path that leads to that token. */
  goTo(next: number): void {
    this.trace(next);
    this.resume(next);
  }

  resume(next: number): void {
    if (this.stateAt(next)) this.fallsTo = next;
    else this.never();
  }

  /** Pops a flag, and ends the instruction in one of two ways. */
  fork(op: "jump-if" | "jump-unless", jump: number | (() => void), otherwise: () => void): void {
    if (typeof jump === "number" && !this.mayTrace) {
      this.emit(op, this.labelOf(jump));
    } else {
      const rest = this.routine.label();
      this.emit(op === "jump-if" ? "jump-unless" : "jump-if", rest);
      if (typeof jump === "number") this.goTo(jump);
      else jump();
      this.closePath();
      this.place(rest);
    }
    otherwise();
  }

  /** For code that pushes cells of its own first, so that an underflow still counts only the program's. */
  require(count: number): this {
    return this.depth.floor >= count ? this : this.constant(count).emit("need");
  }

  /** Adds the instruction's line, if the trace was on when it began. */
  trace(next: number): void {
    if (!this.mayTrace) return;
    const addLine = (): void => {
      this.describeState(next);
      this.service("trace.line", "service.stack");
    };
    if (!(this.state.off & MODE.trace)) addLine();
    else this.read(this.token.kind === "'" ? "wasTracing" : "trace").choose(addLine);
  }

  /** Tells a service what it cannot see in the machine's memory. */
  describeState(next: number): void {
    const state = this.stateAt(next) as FlowState;
    this.constant(this.at).emit("service.put", SLOT.token);
    this.constant(next).emit("service.put", SLOT.next);
    this.pushSelected(state).emit("service.put", SLOT.selected);
    this.read("returns").emit("service.put", SLOT.returns);
    if (state.on & state.off & MODE.float) this.read("float");
    else this.constant(state.on & MODE.float);
    this.emit("service.put", SLOT.isFloat);
  }

  private labelOf(at: number): Label {
    if (!this.labels.has(at)) this.labels.set(at, this.routine.label());
    return this.labels.get(at) as Label;
  }
}
