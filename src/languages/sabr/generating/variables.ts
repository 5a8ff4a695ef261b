// Code for the names that were resolved while compiling. A flag records whether one is bound, where that is in doubt.
import { CELL_BYTES } from "../cells.ts";
import { NAME_FAULTS } from "../name-faults.ts";
import type { Scope } from "../resolving/calls.ts";
import type { Certainty, Lookup } from "../resolving/resolution.ts";
import type { Name } from "../syntax.ts";
import type { Code, Slot } from "./code.ts";
import type { ProgramBuilder } from "./program-builder.ts";

/** The top level keeps this many of its own variables as locals. More would slow the compilers, and gain nothing. */
const MOST_TOP_LOCALS = 256;

/** Where one name's bindings in one table are kept. */
export class Homes {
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

  /** It holds the address of a boxed variable's cell, and the value of any other. */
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

  /** Only for a name that some lookup is in doubt about. */
  flag(name: Name): Slot {
    return this.flags.get(name) as Slot;
  }

  markBound(code: Code, name: Name): void {
    if (this.flags.has(name)) code.run(1).set(this.flag(name));
  }

  private isLocal(name: Name): boolean {
    if (this.scope.body.kind !== "top") return true;
    return !this.builder.resolution.shared.has(name) && this.code.routine.locals.length < MOST_TOP_LOCALS;
  }
}

/** The variables as one routine sees them. At the top level, `locals` is `globals`. */
export class Variables {
  constructor(
    private readonly builder: ProgramBuilder,
    private readonly code: Code,
    private readonly globals: Homes,
    private readonly locals: Homes,
  ) {}

  /** ( -- x ) */
  read(name: Name, lookup: Lookup): void {
    const { code } = this;
    const load = (homes: Homes): void => {
      code.get(homes.value(name));
      if (this.isBoxed(name)) code.run("fetch");
    };
    this.find(name, lookup, load, () => code.fail(NAME_FAULTS.unbound(name.text)));
  }

  /** ( -- address ) */
  address(name: Name, lookup: Lookup): void {
    const { code } = this;
    this.find(
      name,
      lookup,
      (homes) => code.get(homes.value(name)),
      () => code.run(0),
    );
  }

  /** ( x -- ) */
  write(name: Name, { global, local }: Lookup): void {
    const { code, globals, locals } = this;
    const store = (homes: Homes): void => {
      if (this.isBoxed(name)) code.get(homes.value(name)).run("store");
      else code.set(homes.value(name));
    };
    const bindAndStore = (): void => {
      if (locals !== globals && local !== "yes" && this.isBoxed(name)) this.giveCell(name);
      store(locals);
      if (local !== "yes") locals.markBound(code, name);
    };
    if (locals === globals && global !== "yes") bindAndStore();
    else this.either(name, globals, global, store, bindAndStore);
  }

  /** ( address -- ) */
  alias(name: Name, lookup: Lookup): void {
    const { code, locals } = this;
    const bind = (): void => locals.markBound(code.set(locals.value(name)), name);
    this.find(name, lookup, () => code.fail(NAME_FAULTS.bound(name.text)), bind);
  }

  /** Runs `found` with the table in which lookup finds the name, or else `missing`. */
  find(name: Name, { global, local }: Lookup, found: (homes: Homes) => void, missing: () => void): void {
    this.either(name, this.globals, global, found, () => this.either(name, this.locals, local, found, missing));
  }

  private either(
    name: Name,
    homes: Homes,
    isThere: Certainty,
    found: (homes: Homes) => void,
    missing: () => void,
  ): void {
    if (isThere === "yes") found(homes);
    else if (isThere === "no") missing();
    else this.code.get(homes.flag(name)).branch(() => found(homes), missing);
  }

  private giveCell(name: Name): void {
    const { code, locals } = this;
    const [top, end] = this.builder.callArena();
    code.get(locals.flag(name)).run("not");
    code.branch(() => code.run(CELL_BYTES).op("arena.take", top.index, end.index).set(locals.value(name)));
  }

  private isBoxed(name: Name): boolean {
    return this.builder.resolution.factsOf(name).isBoxed;
  }
}
