// Reads the library one definition at a time, so that a program pays only for the words that it uses.

import { lazily } from "../../../source/lazily.ts";
import type { Source } from "../../../source/source.ts";
import type { Context } from "../context.ts";
import { MOST_EXPANDED_TOKENS } from "../limits.ts";
import { Names, type Offer } from "../names.ts";
import { Parser } from "../parser.ts";
import { Body, type Definition, type Meaning } from "../syntax.ts";
import type { Word } from "../words/word.ts";
import { LIBRARY_MODULES, type LibraryModule, type LibraryWord } from "./modules.ts";
import { primitives } from "./primitives.ts";

/** The names inside one module, which no name of a program's can shadow. */
class ModuleNames extends Names implements Offer {
  private readonly read = new Set<string>();

  constructor(
    private readonly library: Library,
    private readonly module: LibraryModule,
  ) {
    super(library.builtins);
  }

  get source(): Source {
    return this.module.source;
  }

  get words(): ReadonlyMap<string, LibraryWord> {
    return this.module.contents().words;
  }

  exported(name: string): Definition | undefined {
    return this.words.has(name) ? (this.find(name) as Definition) : undefined;
  }

  override find(name: string): Meaning | undefined {
    const { places, uses } = this.module.contents();
    const place = places.get(name);
    if (place && !this.read.has(name)) {
      this.read.add(name);
      // The top level is never run, so a module's variables start as 0.
      const top = new Body("top", "top", place);
      const context: Context = {
        unit: { top, words: [], forwardUses: [] },
        names: this,
        expansion: { tokens: 0, most: MOST_EXPANDED_TOKENS },
        forms: { taken: new Set(), isAnyUsed: false, hidesMacro: false },
        isBuiltin: true,
        use: () => {},
      };
      new Parser(context, place, top, "chained").parse();
    }
    const meaning = super.find(name) ?? this.library.primitives().get(name);
    if (meaning) return meaning;
    const owner = uses.map((used) => this.library.open(used)).find((used) => used?.words.has(name));
    return owner?.exported(name);
  }
}

/** One program's copy of the library. */
export class Library {
  readonly primitives = lazily(() => new Map(primitives().map((word) => [word.name, word])));
  private readonly opened = new Map<string, ModuleNames>();

  constructor(readonly builtins: ReadonlyMap<string, Word>) {}

  open(name: string): Offer | undefined {
    const module = LIBRARY_MODULES.get(name);
    if (module && !this.opened.has(name)) this.opened.set(name, new ModuleNames(this, module));
    return this.opened.get(name);
  }
}
