import { referenceValue } from "../../../runtime/references.ts";
import { CELL_BYTES } from "../cells.ts";
import type { IdWord } from "../resolving/usage.ts";
import { ENTRY } from "../services/naming.ts";
import type { Name } from "../syntax.ts";
import type { Code } from "./code.ts";
import { FIRST_ID, NameTable, NO_OWNER } from "./name-table.ts";
import type { ProgramBuilder } from "./program-builder.ts";

/** The table of a whole program. Only the names that need an entry have one. */
export class FixedNameTable extends NameTable {
  readonly isEmpty: boolean;
  protected readonly firstEntry: number;
  private readonly ids = new Map<Name, number>();
  private readonly entries = new Map<Name, number>();

  constructor(builder: ProgramBuilder) {
    super(builder);
    const { usage, syntax } = builder.resolution;
    // The ids that a program can hold come first, so that one comparison checks an id and one product finds its entry.
    const names = [...new Set([...usage.escaping, ...syntax.names])];
    for (const [at, name] of names.entries()) this.ids.set(name, FIRST_ID + at);
    const tabled = names.filter((name) => usage.facts[name.index].isTabled);
    const cells = new Array<number>((tabled.length * ENTRY.bytes) / CELL_BYTES).fill(0);
    for (const [at, name] of tabled.entries()) {
      cells[(at * ENTRY.bytes + ENTRY.owner) / CELL_BYTES] = NO_OWNER;
      cells[(at * ENTRY.bytes + ENTRY.spelling) / CELL_BYTES] = this.spellingOf(name);
    }
    this.firstEntry = builder.cells(cells);
    for (const [at, name] of tabled.entries()) this.entries.set(name, this.firstEntry + at * ENTRY.bytes);
    this.isEmpty = tabled.length === 0;
  }

  idOf(name: Name): number {
    return this.ids.get(name) as number;
  }

  entryOf(name: Name): number {
    return this.entries.get(name) as number;
  }

  /** The first references are the thunks: for each word, one for each name that escapes, in the order of their ids. */
  override apply(code: Code, word: IdWord): void {
    const { graph, usage } = this.builder.resolution;
    const first = [...graph.thunks.keys()].indexOf(word) * usage.escaping.length;
    if (!graph.thunks.has(word)) super.apply(code, word);
    else this.rowOf(this.checkId(code), referenceValue(first), referenceValue(1) - referenceValue(0)).op("call-ref");
  }

  protected countIds(code: Code): Code {
    return code.run(this.builder.resolution.usage.escaping.length);
  }
}
