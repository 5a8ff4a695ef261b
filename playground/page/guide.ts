import type { LanguageName } from "../../src/languages/languages.ts";
import type { Book } from "../lazy/manual.ts";
import type { Shelf } from "../model/shelf.ts";
import { drawChapter, type ExampleAction } from "./chapter-drawing.ts";
import { button, byId, CANNOT_LOAD, element, fill } from "./dom.ts";
import { showMatchingWords } from "./word-search.ts";

/** Here the guide takes the place of the editor. cards.css has the same width. */
const isCovering = (): boolean => matchMedia("(max-width: 760px)").matches;

const bookmarkOf = ({ language, title }: Book): string => `place.${language}.${title}`;
const chapterAt = ({ chapters }: Book, link: string): number => chapters.findIndex(({ links }) => links.includes(link));

/** The panel that Learn opens: the tutorial and the references of the language that is being edited. */
export class Guide {
  private books: readonly Book[] = [];
  private book?: Book;
  private language?: LanguageName;
  private readonly pane = byId("guide-pane");
  private readonly contents = byId<HTMLSelectElement>("guide-contents");
  private readonly search = byId<HTMLInputElement>("guide-search");

  constructor(
    private readonly shelf: Shelf,
    private readonly onExample: ExampleAction,
  ) {
    byId("learn").onclick = () => this.choose(!this.isOpen);
    byId("guide-close").onclick = () => this.choose(false);
    this.contents.onchange = () => this.turnTo(this.contents.selectedIndex);
    this.search.oninput = () => showMatchingWords(this.pane, this.search.value);
    // Whoever follows a link has come for the program.
    this.setOpen(!isCovering() && shelf.setting("guide") !== "closed" && location.hash === "");
  }

  private get isOpen(): boolean {
    return byId("learn").ariaExpanded === "true";
  }

  setLanguage(language: LanguageName): void {
    if (language === this.language) return;
    this.language = language;
    this.start();
  }

  private choose(isOpen: boolean): void {
    this.shelf.remember("guide", isOpen ? "" : "closed");
    this.setOpen(isOpen);
    if (!isOpen) byId("learn").focus();
  }

  private async setOpen(isOpen: boolean): Promise<void> {
    byId("learn").ariaExpanded = String(isOpen);
    document.querySelector("main")?.classList.toggle("is-learning", isOpen);
    if (!isOpen || this.books.length > 0) return;
    const manual = await import("../lazy/manual.ts").catch(() => undefined);
    if (!manual) return fill(this.pane, [element("p", "hint", CANNOT_LOAD)]);
    this.books = manual.BOOKS;
    this.start();
  }

  private start(): void {
    const first = this.books.find(({ language }) => language === this.language);
    if (first) this.open(first);
  }

  /** With no link, it opens where it was left. */
  private open(book: Book, link = this.shelf.setting(bookmarkOf(book))): void {
    this.book = book;
    const hadFocus = byId("guide-books").contains(document.activeElement);
    const offered = this.books.filter((other) => other === book || other.language === this.language);
    const tabs = offered.map((other) => {
      const tab = button(other.title, () => this.open(other), "");
      tab.ariaCurrent = String(other === book);
      return tab;
    });
    fill(byId("guide-books"), tabs);
    if (hadFocus) tabs[offered.indexOf(book)].focus();
    fill(
      this.contents,
      book.chapters.map(({ title }) => new Option(title)),
    );
    byId("guide-menu").hidden = book.isWordList;
    this.search.hidden = !book.isWordList;
    this.search.value = "";
    this.turnTo(Math.max(chapterAt(book, link), 0));
  }

  private turnTo(index: number): void {
    const book = this.book as Book;
    const { chapters, isWordList } = book;
    const onExample: ExampleAction = (...example) => {
      if (isCovering()) this.setOpen(false);
      this.onExample(...example);
    };
    const sections = (isWordList ? chapters : [chapters[index]]).map((chapter) => drawChapter(chapter, onExample));
    fill(this.pane, [...sections, isWordList ? element("p", "hint no-match") : this.turningButtons(index)]);
    for (const link of this.pane.querySelectorAll("a")) this.redirect(link);
    this.pane.classList.toggle("word-list", isWordList);
    this.pane.scrollTop = 0;
    if (isWordList && index > 0) sections[index].scrollIntoView();
    this.contents.selectedIndex = index;
    if (!isWordList) this.shelf.remember(bookmarkOf(book), chapters[index].links[0]);
  }

  private turningButtons(index: number): HTMLElement {
    const turner = (to: number, label: (title: string) => string, className: string): HTMLElement[] => {
      const chapter = this.book?.chapters[to];
      const turn = (): void => {
        this.turnTo(to);
        this.pane.focus();
      };
      return chapter ? [button(label(chapter.title), turn, className)] : [];
    };
    return element("div", "turning", [
      ...turner(index - 1, () => "Previous", "button quiet"),
      ...turner(index + 1, (title) => `Next: ${title}`, "button strong"),
    ]);
  }

  /** A link to a page that the playground does not have becomes plain text. */
  private redirect(link: HTMLAnchorElement): void {
    const href = link.getAttribute("href") ?? "";
    const book = this.books.find((other) => chapterAt(other, href) >= 0);
    if (href.startsWith("https:")) Object.assign(link, { target: "_blank", rel: "noreferrer" });
    else if (!book) link.replaceWith(...link.childNodes);
    else {
      const follow = (): void => {
        this.open(book, href);
        this.pane.focus();
      };
      link.replaceWith(button(link.textContent, follow, "link"));
    }
  }
}
