import { Fault, quote } from "../../source/diagnostic.ts";
import type { Source } from "../../source/source.ts";
import { didYouMean } from "../../source/suggest.ts";
import type { OwnModule } from "./hints/modules.ts";
import { adviseOnUnknown } from "./hints/unknown-names.ts";
import type { LibraryWord } from "./modules/modules.ts";
import type { Definition, Meaning, NameUse } from "./syntax.ts";
import type { Word } from "./words/word.ts";

export const NOUNS: Readonly<Record<Meaning["kind"], string>> = {
  builtin: "a built-in word",
  defined: "a word",
  dynamic: "a dynamic word",
  macro: "a macro",
  parameter: "a parameter",
  variable: "a variable",
};

function nounFor(meaning: Meaning): string {
  return meaning.kind === "parameter" && meaning.isLocal ? "a local" : NOUNS[meaning.kind];
}

const NEEDS: Readonly<Record<Exclude<NameUse["action"], "use">, [Meaning["kind"][], string, hint: string]>> = {
  into: [
    ["variable", "parameter"],
    "a variable or a parameter",
    "`var` in the place of the first `into` makes a variable",
  ],
  as: [["dynamic"], "a dynamic word", "declare it with `dyn` before its `def`"],
  ref: [["builtin", "defined", "dynamic"], "a word", "a block, as in `[ name ]`, is a reference to any code"],
};

/** Ties a use to its meaning, if that is of a kind that it can take. */
export function bind(use: NameUse, meaning: Meaning): void {
  const { action, name, span } = use;
  use.meaning = meaning;
  if (action === "use") return;
  const [kinds, wanted, hint] = NEEDS[action];
  if (!kinds.includes(meaning.kind)) {
    const notes =
      meaning.kind === "builtin" || (meaning.kind === "defined" && meaning.body.kind === "builtin")
        ? []
        : [{ message: "it is defined here", span: meaning.span }];
    throw new Fault(`\`${action}\` needs ${wanted}, but ${quote(name)} is ${nounFor(meaning)}`, span, {
      hint,
      notes,
    });
  }
  if (meaning.kind === "builtin" && meaning.returnStack) {
    throw new Fault(`${quote(name)} has no reference, because it uses the return stack`, span, {
      hint: "each call has a return stack of its own",
    });
  }
}

/** The words of a library module. They are the last resort for a name, so that none takes one from a program. */
export interface Offer {
  readonly source: Source;
  readonly words: ReadonlyMap<string, LibraryWord>;
  exported(name: string): Definition | undefined;
}

/** What each name means, at the place that the parser has reached. Parameters are the parser's own business. */
export class Names {
  private readonly latest = new Map<string, Definition>();
  private readonly history: { readonly definition: Definition; readonly shadowed?: Definition }[] = [];
  /** The library modules in use. */
  private readonly offers: Offer[] = [];

  constructor(readonly builtins: ReadonlyMap<string, Word>) {}

  find(name: string): Meaning | undefined {
    return this.latest.get(name) ?? this.builtins.get(name);
  }

  offer(module: Offer): void {
    this.offers.push(module);
  }

  /** The library's word, unless the program has that name for itself. */
  offered(name: string): Definition | undefined {
    if (this.latest.has(name)) return undefined;
    return this.offers.find(({ words }) => words.get(name)?.isMacro === false)?.exported(name);
  }

  offeredWords(): LibraryWord[] {
    return this.offers.flatMap(({ words }) => [...words.values()].filter(({ isMacro }) => !isMacro));
  }

  define(definition: Definition): void {
    this.history.push({ definition, shadowed: this.latest.get(definition.name) });
    this.latest.set(definition.name, definition);
  }

  /** The definitions that are not shadowed. */
  visible(): Iterable<Definition> {
    return this.latest.values();
  }

  /** How many definitions have been made. */
  get count(): number {
    return this.history.length;
  }

  /** The definitions after the first so many, in their order, shadowed ones too. */
  since(count: number): Definition[] {
    return this.history.slice(count).map(({ definition }) => definition);
  }

  /** Gives a function that forgets all that is defined from now on. */
  checkpoint(): () => void {
    const { length } = this.history;
    const offers = this.offers.length;
    return () => {
      this.offers.length = offers;
      for (const { definition, shadowed } of this.history.splice(length).reverse()) {
        if (shadowed) this.latest.set(definition.name, shadowed);
        else this.latest.delete(definition.name);
      }
    };
  }

  /** A name that meant nothing where it was used means its first `def`, `dyn` or `var`. */
  firstDefinitions(): Map<string, Definition> {
    const first = new Map<string, Definition>();
    for (const { definition } of this.history) {
      if (definition.kind !== "macro" && !first.has(definition.name)) first.set(definition.name, definition);
    }
    return first;
  }

  bindForward(
    uses: readonly NameUse[],
    parametersAround: (use: NameUse) => readonly string[],
    ownModule: OwnModule,
  ): void {
    if (uses.length === 0) return;
    const first = this.firstDefinitions();
    for (const use of uses) {
      const definition = first.get(use.name) ?? this.offered(use.name);
      if (!definition) throw this.unknown(use, parametersAround(use), ownModule);
      bind(use, definition);
    }
  }

  private unknown({ name, span, action }: NameUse, parameters: readonly string[], ownModule: OwnModule): Fault {
    const macro = this.latest.get(name);
    if (macro) {
      return new Fault(`the macro ${quote(name)} is used before it is defined`, span, {
        hint: "only `def`, `dyn` and `var` reach upward; move the definition above this place",
        notes: [{ message: "it is defined here", span: macro.span }],
      });
    }
    const known = [
      ...parameters,
      ...this.latest.keys(),
      ...this.builtins.keys(),
      ...this.offeredWords().map((word) => word.name),
    ];
    const advice =
      action === "use"
        ? adviseOnUnknown(name, span, new Set(known), ownModule)
        : { hint: didYouMean(name, known) ?? NEEDS[action][2] };
    return new Fault(`${quote(name)} is not defined`, span, { ...advice, reason: "undefined" });
  }
}
