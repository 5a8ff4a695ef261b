import { Explorer } from "../../analysis/explorer.ts";
import type { Entrance, Unit } from "../../analysis/graph.ts";
import type { ModRef } from "../../analysis/mod-ref.ts";
import type { Site } from "../../bytecode/frames.ts";
import type { Register } from "../../runtime/layout.ts";
import type { Linker } from "../../runtime/linker.ts";
import type { Expr } from "../../wasm/expression.ts";
import type { FunctionHandle } from "../../wasm/function-builder.ts";
import type { Budget } from "./budget.ts";
import { Inlining } from "./build/inlining.ts";
import { NATIVE_STACK_BYTES, signatureOf } from "./emit/convention.ts";
import type { Facts } from "./facts.ts";
import type { Target } from "./ir/ir.ts";
import { Frequencies } from "./profile/frequencies.ts";
import type { Profile } from "./profile/profile.ts";
import type { Tuning } from "./tuning.ts";

/** The variables and registers that keep one value for as long as the module's code runs. */
export interface Constants {
  ofVariable(index: number): Expr | undefined;
  ofRegister(register: Register): Expr | undefined;
}

/** What differs between compiling a hot region and compiling a whole program ahead of time. */
export interface Plan {
  readonly facts: Facts;
  readonly linker: Linker;
  readonly profile: Profile;
  readonly modRef: ModRef;
  readonly constants: Constants;
  /** Compiling adds to these. */
  readonly sites: Site[];
  readonly budget: Budget;
  /** The most instructions that inlining may add. */
  readonly inliningAllowance: number;
  /** For a loop that is to come out to the interpreter now and then: after how many rounds. */
  roundsPerEntry(unit: Unit): number | undefined;
  readonly tuning: Tuning;
}

/** What the functions of one module share. */
export class Compilation {
  readonly functions = new Map<Unit, FunctionHandle>();
  /** Asking for a unit's function adds it here, which is what gets it compiled. */
  readonly pending = new Map<Unit, FunctionHandle>();
  readonly frequencies: Frequencies;
  readonly nativeStackBytes: number;
  private readonly explorer: Explorer;
  private table?: Target;

  constructor(readonly plan: Plan) {
    const { facts, profile, constants, linker, tuning } = plan;
    const { outline, pieces } = facts;
    this.frequencies = new Frequencies(outline, profile);
    this.nativeStackBytes = tuning.nativeStackBytes ?? NATIVE_STACK_BYTES;
    const inlining = new Inlining(outline, profile, this.frequencies, plan.inliningAllowance);
    this.explorer = new Explorer(outline, linker.layout, {
      constants: { get: (index) => constants.ofVariable(index) },
      covers: (pc) => profile.covers(pc),
      guess: (pc) => profile.guessAt(pc),
      inline: (call, target, state) => inlining.choose(call, target, state),
      isSplit: (pc) => pieces.isSplit(pc),
      startsPiece: (pc) => pieces.isEntry(pc),
    });
  }

  functionOf(unit: Unit): FunctionHandle {
    const { linker } = this.plan;
    const known = this.functions.get(unit);
    if (known) return known;
    const handle = linker.module.declare(signatureOf(unit.effect, linker, this.localsPassedTo(unit).length));
    this.functions.set(unit, handle);
    this.pending.set(unit, handle);
    return handle;
  }

  localsPassedTo({ entrance, start }: Unit): number[] {
    return entrance === "rest" ? this.plan.facts.liveness.localsAt(start) : [];
  }

  functionAt(pc: number, entrance: Entrance): FunctionHandle {
    return this.functionOf(this.explorer.explore(pc, entrance));
  }

  tableOfReferences(): Target {
    const { facts, linker } = this.plan;
    this.table ??= linker.module.table(
      signatureOf("dynamic", linker),
      facts.outline.program.references.map((pc) => this.functionAt(pc, "indirect")),
    );
    return this.table;
  }
}
