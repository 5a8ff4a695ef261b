// Code for the names that were resolved while compiling. A flag records whether one is bound, where that is in doubt.
import { CELL_BYTES } from "../cells.ts";
import { NAME_FAULTS } from "../name-faults.ts";
import type { Scope } from "../resolving/calls.ts";
import type { Certainty, Lookup } from "../resolving/resolution.ts";
import type { Name } from "../syntax.ts";
import type { Code, Slot } from "./code.ts";
import { type Homes, ScopeHomes } from "./homes.ts";
import type { ProgramBuilder } from "./program-builder.ts";

/** The variables as one routine sees them. */
export class Variables {
  /** They are the globals where no func can be active. */
  private readonly locals: Homes;

  constructor(
    private readonly builder: ProgramBuilder,
    private readonly code: Code,
    private readonly scope: Scope,
    private readonly globals: Homes,
  ) {
    if (scope.isFunc) this.locals = new ScopeHomes(builder, code, scope);
    else this.locals = scope.mayRunInFunc ? builder.borrowed : globals;
  }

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
    const bindAndStore = (homes: Homes): void => {
      if (homes !== globals && this.isBoxed(name)) this.giveCell(name);
      store(homes);
      this.markBound(homes, name);
    };
    const elsewhere = (): void => (local === "yes" ? store(locals) : this.inInnermost(bindAndStore));
    if (locals === globals && global !== "yes") bindAndStore(globals);
    else this.either(name, globals, global, store, elsewhere);
  }

  /** ( address -- ) */
  alias(name: Name, lookup: Lookup): void {
    const { code } = this;
    const bind = (homes: Homes): void => {
      code.set(homes.value(name));
      this.markBound(homes, name);
    };
    const refuse = (): Code => code.fail(NAME_FAULTS.bound(name.text));
    this.find(name, lookup, refuse, () => this.inInnermost(bind));
  }

  /** The flag of a name with several definitions says which has run, counting from 1. */
  markBound(homes: Homes, name: Name, value = 1): void {
    const flag = homes.flag(name);
    if (flag) this.code.run(value).set(flag);
  }

  /** Writes a call that may run macros, which use these locals. */
  lend(names: ReadonlySet<Name> | undefined, call: () => void): void {
    const swap = (): void => {
      if (names && this.scope.isFunc) this.builder.borrowed.swap(this.code, this.locals, names);
    };
    swap();
    call();
    swap();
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
    else this.code.get(homes.flag(name) as Slot).branch(() => found(homes), missing);
  }

  /** A new variable is local if a func is active. Only a macro may have to ask. */
  private inInnermost(bind: (homes: Homes) => void): void {
    const { locals, globals, scope } = this;
    if (!scope.mayRunInFunc || !Number.isFinite(scope.firstOutsideFuncs)) bind(locals);
    else
      this.code.get(this.builder.frame()).branch(
        () => bind(locals),
        () => bind(globals),
      );
  }

  private giveCell(name: Name): void {
    const { code, locals } = this;
    code.get(locals.flag(name) as Slot).run("not");
    code.branch(() => code.run(CELL_BYTES).allot(this.builder.callArena()).set(locals.value(name)));
  }

  private isBoxed(name: Name): boolean {
    return this.builder.resolution.factsOf(name).isBoxed;
  }
}
