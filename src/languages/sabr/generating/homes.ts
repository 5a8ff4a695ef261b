// Where the variables are kept whose names were resolved while compiling.
import type { Scope } from "../resolving/calls.ts";
import type { Name } from "../syntax.ts";
import type { Code, Slot } from "./code.ts";
import type { ProgramBuilder } from "./program-builder.ts";

/** The top level keeps this many of its own variables as locals. More would slow the compilers, and gain nothing. */
const MOST_TOP_LOCALS = 256;

/** The slots that hold the globals, or one func's locals. */
export interface Homes {
  /** It holds the address of a boxed variable's cell, and the value of any other. */
  value(name: Name): Slot;
  /** It is 0 while the name is unbound. A name has one only if some lookup is in doubt about it. */
  flag(name: Name): Slot | undefined;
}

/** Those of a func or of the top level. */
export class ScopeHomes implements Homes {
  private readonly values = new Map<Name, Slot>();
  private readonly flags = new Map<Name, Slot>();

  /** Writes the code that clears the flags, so it comes at the start of the scope's routine. */
  constructor(
    private readonly builder: ProgramBuilder,
    private readonly code: Code,
    private readonly scope: Scope,
  ) {
    for (const name of builder.resolution.flagged.get(scope) ?? []) {
      const label = `${name.text}?`;
      const flag = this.isLocal(name) ? code.local(label) : builder.variable(label);
      if (flag.kind === "local") code.run(0).set(flag);
      this.flags.set(name, flag);
    }
  }

  value(name: Name): Slot {
    const { builder } = this;
    let slot = this.values.get(name);
    if (!slot) {
      if (this.scope.body.kind === "top" && builder.resolution.factsOf(name).isBoxed) {
        slot = builder.variable(name.text, builder.cells([0]));
      } else slot = this.isLocal(name) ? this.code.local(name.text) : builder.variable(name.text);
      this.values.set(name, slot);
    }
    return slot;
  }

  flag(name: Name): Slot | undefined {
    return this.flags.get(name);
  }

  private isLocal(name: Name): boolean {
    if (this.scope.body.kind !== "top") return true;
    return !this.builder.resolution.shared.has(name) && this.code.routine.locals.length < MOST_TOP_LOCALS;
  }
}

/** The active func's locals as a macro finds them: in variables of the program, which the func fills for each call. */
export class BorrowedHomes implements Homes {
  private readonly slots = new Map<Name, [value: Slot, flag: Slot]>();

  constructor(private readonly builder: ProgramBuilder) {}

  value(name: Name): Slot {
    return this.slotsOf(name)[0];
  }

  flag(name: Name): Slot {
    return this.slotsOf(name)[1];
  }

  /** Swaps a func's locals with these. A second swap after the call also restores what an outer macro had borrowed. */
  swap(code: Code, lender: Homes, names: Iterable<Name>): void {
    for (const name of names) {
      for (const part of ["value", "flag"] as const) {
        const [own, lent] = [lender[part](name) as Slot, this[part](name)];
        code.get(own).get(lent).set(own).set(lent);
      }
    }
  }

  private slotsOf(name: Name): [Slot, Slot] {
    let slots = this.slots.get(name);
    if (!slots) {
      slots = [this.builder.variable(`borrowed ${name.text}`), this.builder.variable(`borrowed ${name.text}?`)];
      this.slots.set(name, slots);
    }
    return slots;
  }
}
