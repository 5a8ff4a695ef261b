import { ENTRY } from "../services/naming.ts";
import type { Name } from "../syntax.ts";
import type { Code, Slot } from "./code.ts";
import { FIRST_ID, NameTable, NO_OWNER } from "./name-table.ts";
import type { ProgramBuilder } from "./program-builder.ts";

/** The table of a program that gains texts as it runs. Every name has an entry, which its text's first code fills in. */
export class GrowingNameTable extends NameTable {
  readonly isEmpty = false;
  protected readonly firstEntry: number;
  private readonly count: Slot;

  constructor(
    builder: ProgramBuilder,
    readonly capacity: number,
  ) {
    super(builder);
    this.firstEntry = builder.assembler.data(new Uint8Array(capacity * ENTRY.bytes));
    this.count = builder.variable("names");
  }

  add(code: Code, names: readonly Name[]): void {
    for (const name of names) {
      code.run(NO_OWNER, this.entryOf(name) + ENTRY.owner, "store");
      code.run(this.spellingOf(name), this.entryOf(name) + ENTRY.spelling, "store");
    }
    const last = names.at(-1);
    if (last) code.run(last.index + 1).set(this.count);
  }

  idOf({ index }: Name): number {
    return FIRST_ID + index;
  }

  entryOf({ index }: Name): number {
    return this.firstEntry + index * ENTRY.bytes;
  }

  protected countIds(code: Code): Code {
    return code.get(this.count);
  }
}
