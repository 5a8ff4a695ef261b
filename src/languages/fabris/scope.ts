import { Fault, quote } from "../../source/diagnostic.ts";
import type { Context } from "./context.ts";
import { Locals } from "./locals.ts";
import { bind } from "./names.ts";
import type { Structure } from "./structure.ts";
import type { Captured, Definition, Meaning, NameUse, Parameter } from "./syntax.ts";
import type { PlacedToken } from "./token-stream.ts";
import { FORMS } from "./words/syntax-words.ts";
import type { Entry } from "./words/word.ts";

/** Defines and uses the names of one file, at the place that its parser has reached. */
export class Scope {
  readonly locals = new Locals();

  constructor(
    private readonly context: Context,
    private readonly structure: Structure,
  ) {}

  /** The one place where a name in the text gets its meaning. */
  private find({ text, home }: PlacedToken): Meaning | undefined {
    return home ? home.find(text) : (this.locals.find(text) ?? this.context.names.find(text));
  }

  resolve(token: PlacedToken): Meaning | undefined {
    const meaning = this.find(token);
    this.context.steps?.push({ kind: "name", token, meaning });
    return meaning;
  }

  formOf(token: PlacedToken): Entry | undefined {
    const { forms } = this.context;
    const form = FORMS.get(token.text);
    if (!form || forms.taken.has(form.name) || this.find(token)) return undefined;
    forms.isAnyUsed = true;
    return form;
  }

  define<Made extends Definition>(token: PlacedToken, definition: Made): Made {
    this.context.steps?.push({ kind: "definition", token, meaning: definition });
    if (definition.kind === "parameter") this.locals.declare(definition);
    else {
      this.locals.hide(definition.name);
      this.context.names.define(definition);
    }
    return definition;
  }

  declare(token: PlacedToken, isStatic: boolean): Captured {
    const { text: name, span } = token;
    if (isStatic) return this.define(token, { kind: "variable", name, span, isBuiltin: this.context.isBuiltin });
    const owner = this.structure.body;
    const local: Parameter = { kind: "parameter", name, span, owner, isLocal: true };
    owner.locals.push(local);
    return this.define(token, local);
  }

  /** For `local` and `for`, which make a variable at the top level. */
  declareLocal(token: PlacedToken): Captured {
    if (this.find(token)?.kind === "macro") this.context.forms.hidesMacro = true;
    return this.declare(token, this.structure.isAtTopLevel);
  }

  use(action: NameUse["action"], { text: name, span }: PlacedToken, meaning?: Meaning): void {
    const use: NameUse = { kind: "name", span, action, name, meaning };
    if (meaning) bind(use, meaning);
    else this.context.unit.forwardUses.push(use);
    const isCell = meaning?.kind === "parameter" || meaning?.kind === "variable";
    if (isCell && this.structure.isOuter(meaning)) this.capture(meaning, use);
    this.structure.add(use);
  }

  private capture(named: Captured, { action, span }: NameUse): void {
    if (action === "into") {
      const noun = named.kind === "parameter" && !named.isLocal ? "parameter" : "local";
      throw new Fault(`a block cannot change the ${noun} ${quote(named.name)}`, span, {
        hint: "a block holds only a copy of its value; a `var` can be changed from anywhere",
      });
    }
    // Each block around the name gets a copy, so captures multiply as macros do.
    this.context.expansion.tokens += this.structure.capture(named);
    if (this.context.expansion.tokens > this.context.expansion.most) {
      throw new Fault("blocks capture too many parameters", span);
    }
  }
}
