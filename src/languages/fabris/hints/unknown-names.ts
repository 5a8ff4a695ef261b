import { quote } from "../../../source/diagnostic.ts";
import { type Advice, fixOf, replacement } from "../../../source/fix.ts";
import { pastedCharacterHint } from "../../../source/pasted.ts";
import { type Span, textOf } from "../../../source/source.ts";
import { adviseSpelling } from "../../../source/suggest.ts";
import { libraryWords } from "../modules/modules.ts";
import type { Token } from "../tokenizer.ts";
import { FORMS, SYNTAX_WORDS } from "../words/syntax-words.ts";
import { adviseCHabit, adviseOnLength } from "./c.ts";
import { adviseForthConstruct } from "./forth.ts";
import { LIBRARY_SYNONYMS, lookUp, OTHER_WAYS, SYNONYMS } from "./habits.ts";
import { adviseUse, type OwnModule, usingModule } from "./modules.ts";
import { isOneOf, placeOf } from "./written.ts";

function adviseHabit(name: string, span: Span): Advice | undefined {
  const word = name.toLowerCase();
  const synonym = lookUp(SYNONYMS, word);
  if (synonym) return { hint: `Fabris writes this as \`${synonym}\``, fix: replacement(span, synonym) };
  const inLibrary = libraryWords().get(lookUp(LIBRARY_SYNONYMS, word) ?? word);
  if (inLibrary) {
    const { name, category } = inLibrary;
    return {
      hint: `Fabris has \`${name}\`, from \`use ${category}\``,
      fix: usingModule(category, replacement(span, name)),
    };
  }
  const hint = lookUp(OTHER_WAYS, word);
  return hint ? { hint } : undefined;
}

function adviseShape(name: string, span: Span, known: ReadonlySet<string>): Advice | undefined {
  if (name.endsWith(")") && !name.includes("("))
    return { hint: "a comment ends at its first `)`, so comments do not nest" };
  const [, first, rest] = /^(-?\d+)(\D.*)$/s.exec(name) ?? /^([^"'(]+?)((?:["'(]|--).*)$/s.exec(name) ?? [];
  if (known.has(first) || known.has(rest)) {
    return { hint: `put a space after ${quote(first)}`, fix: fixOf("Add a space", { span, text: `${first} ${rest}` }) };
  }
  if (!/^[-+]?\.?\d/.test(name)) return undefined;
  return { hint: "a number is written like 1000, -7, 0xff or 2.5, with white space around it" };
}

/** For a name that stands in parentheses after the name of its word, which is only a comment. */
function adviseInput(name: string, tokens: readonly Token[], at: number): Advice | undefined {
  const defined = tokens[tokens.findLastIndex(({ text }, place) => place < at && text === "def") + 1];
  const header = /^([^\s(]+)[ \t]*\(([^)]*?)(?:--|\))/.exec(
    defined.span.source.text.slice(defined.span.start, tokens[at].span.start),
  );
  const inputs = header?.[2].match(/[^\s,]+/g) ?? [];
  if (!header || !inputs.some((input) => input === name)) return undefined;
  return {
    hint: `parentheses make a comment; ${quote(`def ${header[1]} of ${inputs.join(" ")} as`)} names the inputs`,
  };
}

function adviseOnWritten(
  name: string,
  span: Span,
  known: ReadonlySet<string>,
  ownModule: OwnModule,
): Advice | undefined {
  const [tokens, at] = placeOf(span);
  const definer = tokens.find(
    (token, place) => tokens[place + 1]?.text === name && isOneOf(token, ": variable constant value"),
  );
  if (definer) return { hint: `${quote(definer.text)} defines nothing in Fabris; \`def\` and \`var\` do` };
  if (/^(?:length|len|size)$/.test(name) && tokens[at - 1]?.literal?.kind === "string") return adviseOnLength(span);
  const module = libraryWords().get(name)?.category;
  if (module) return adviseUse(module, span, ownModule);
  const isWritten = textOf(span) === name;
  return (
    (isWritten ? (adviseCHabit(tokens, at, known) ?? adviseForthConstruct(tokens, at)) : undefined) ??
    adviseInput(name, tokens, at) ??
    adviseHabit(name, span) ??
    adviseShape(name, span, known) ??
    adviseSpelling(name, span, [...known, ...SYNTAX_WORDS.keys(), ...FORMS.keys()])
  );
}

/** The likeliest reason why a name means nothing. A name that a macro has brought there gets no fix. */
export function adviseOnUnknown(
  name: string,
  span: Span,
  known: ReadonlySet<string>,
  ownModule: OwnModule,
): Advice | undefined {
  const pasted = pastedCharacterHint(name);
  if (pasted) return { hint: pasted };
  const advice = adviseOnWritten(name, span, known, ownModule);
  return advice && textOf(span) !== name ? { hint: advice.hint } : advice;
}
