// The pages of docs/ that the playground shows. It is a bundle of its own, which the page loads when Learn is opened.
import { marked, type Token, type Tokens } from "marked";
import fabrisReference from "../../docs/fabris.md?raw";
import fabrisLibrary from "../../docs/fabris-library.md?raw";
import fabrisWords from "../../docs/fabris-words.md?raw";
import sabrReference from "../../docs/sabr.md?raw";
import sabrWords from "../../docs/sabr-words.md?raw";
import stableReference from "../../docs/stable.md?raw";
import stableInstructions from "../../docs/stable-instructions.md?raw";
import tutorial from "../../docs/tutorial.md?raw";
import type { LanguageName } from "../../src/languages/languages.ts";
import type { Draft } from "../model/draft.ts";

/** Markup that is made from the project's own text, or a program. */
export type Block = string | Draft;

export interface Chapter {
  readonly title: string;
  /** The links that lead to it, as another page of docs/ writes them. */
  readonly links: readonly string[];
  readonly blocks: readonly Block[];
}

export interface Book {
  readonly title: string;
  readonly language: LanguageName;
  /** A list of words is searched as a whole, and any other book is read a chapter at a time. */
  readonly isWordList: boolean;
  readonly chapters: readonly Chapter[];
}

const isHeading = (token: Token): token is Tokens.Heading => token.type === "heading";
const isCode = (token: Token | undefined, tag: string): token is Tokens.Code =>
  token?.type === "code" && token.lang === tag;

function anchorOf({ text }: Tokens.Heading): string {
  const lowerCase = text.toLowerCase();
  return lowerCase.replace(/[^\p{L}\p{N}_ -]/gu, "").replaceAll(" ", "-");
}

/** A program's input is the `stdin` block after it. */
function blockOf(token: Token, next: Token | undefined, language: LanguageName): Block {
  if (!isCode(token, language)) return marked.parser([token]);
  return { language, source: `${token.text}\n`, stdin: isCode(next, "stdin") ? `${next.text}\n` : "", args: "" };
}

function chaptersOf(file: string, markdown: string, language: LanguageName): Chapter[] {
  const tokens = marked.lexer(markdown.replaceAll("](#", `](${file}#`)).filter(({ type }) => type !== "space");
  const starts = tokens.flatMap((token, at) => (isHeading(token) && token.depth <= 2 ? at : []));
  return starts.map((start, index) => {
    const own = tokens.slice(start, starts[index + 1]);
    const headings = own.filter(isHeading);
    return {
      title: headings[0].text.replaceAll("`", ""),
      links: [...(index === 0 ? [file] : []), ...headings.map((heading) => `${file}#${anchorOf(heading)}`)],
      blocks: own.map((token, at) => blockOf(token, own[at + 1], language)),
    };
  });
}

function book(language: LanguageName, title: string, pages: Record<string, string>, isWordList = false): Book {
  const chapters = Object.entries(pages).flatMap(([file, markdown]) => chaptersOf(file, markdown, language));
  return { language, title, isWordList, chapters };
}

/** Each language's first is where a new visitor starts. */
export const BOOKS: readonly Book[] = [
  book("fabris", "Tutorial", { "tutorial.md": tutorial }),
  book("fabris", "Words", { "fabris-words.md": fabrisWords, "fabris-library.md": fabrisLibrary }, true),
  book("fabris", "Language", { "fabris.md": fabrisReference }),
  book("sabr", "Language", { "sabr.md": sabrReference }),
  book("sabr", "Words", { "sabr-words.md": sabrWords }, true),
  book("stable", "Language", { "stable.md": stableReference }),
  book("stable", "Instructions", { "stable-instructions.md": stableInstructions }, true),
];
