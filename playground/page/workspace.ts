import { LANGUAGE_NAMES, LANGUAGES } from "../../src/languages/languages.ts";
import type { Draft } from "../model/draft.ts";
import { EXAMPLES } from "../model/examples.ts";
import type { Entry, Shelf } from "../model/shelf.ts";
import { button, byId, element, fill } from "./dom.ts";
import { hideNotice, showNotice } from "./notice.ts";

const SHARED_ID = "shared";
const LESSON_ID = "lesson";

/** The menu's heading for a program that is neither an example nor the visitor's own, and is gone once it is left. */
const VISITING: ReadonlyMap<string, string> = new Map([
  [SHARED_ID, "From a link"],
  [LESSON_ID, "From Learn"],
]);

const CANNOT_SAVE = "This browser is not saving your work: its storage is full or turned off. Keep a copy with Share.";

/**
 * Which program is open, and the controls that choose it. Examples, lessons and shared programs never change: the first edit
 * makes a copy among the visitor's own. So opening something can never replace their work.
 */
export class Workspace {
  current: Entry;
  private isOwn = false;
  private linkNotice?: HTMLElement;
  private readonly menu = byId<HTMLSelectElement>("programs");

  constructor(
    private readonly shelf: Shelf,
    private readonly onOpen: (entry: Entry) => void,
  ) {
    this.current = this.lastOpen();
    for (const language of LANGUAGE_NAMES) {
      byId(`language-${language}`).onchange = () => this.choose(this.lastOpen(language));
    }
    this.menu.onchange = () => this.choose(this.find(this.menu.value) ?? this.current);
    byId("new").onclick = () => this.startNew();
    byId("delete").onclick = () => this.deleteCurrent();
    addEventListener("storage", () => this.followOtherTab());
    addEventListener("beforeunload", (event) => {
      if (shelf.hasUnsaved) event.preventDefault();
    });
  }

  open(entry: Entry): void {
    this.settle(entry);
    this.onOpen(entry);
  }

  openShared(draft: Draft): void {
    this.open({ ...draft, id: SHARED_ID, title: "Shared program" });
    this.linkNotice = showNotice(
      "info",
      "This program came from a link, and has not been run. Your own programs are as you left them.",
      [button("Back to my work", () => this.choose(this.lastOpen()))],
    );
  }

  openLesson(draft: Draft, title: string): void {
    this.choose({ ...draft, id: LESSON_ID, title });
  }

  /** The program is being run, in whichever view. */
  noteRun(): void {
    this.linkNotice?.remove();
  }

  edit(change: Partial<Draft>): void {
    const edited = { ...this.current, ...change };
    if (this.isOwn) {
      this.current = edited;
      this.save(edited);
      return;
    }
    const copy = this.shelf.create(edited, `${edited.title} (my copy)`);
    hideNotice();
    this.save(copy);
    this.settle(copy);
  }

  private choose(entry: Entry): void {
    hideNotice();
    this.open(entry);
  }

  private settle(entry: Entry): void {
    this.current = entry;
    this.isOwn = this.shelf.get(entry.id) !== undefined;
    if (!VISITING.has(entry.id)) this.shelf.remember(`open.${entry.language}`, entry.id);
    if (entry.id !== SHARED_ID) {
      this.shelf.remember("language", entry.language);
      // A reload must no longer bring back a link's program.
      if (location.hash) history.replaceState(null, "", location.pathname + location.search);
    }
    this.draw();
  }

  private save(entry: Entry): void {
    const wasSaving = !this.shelf.hasUnsaved;
    if (!this.shelf.save(entry) && wasSaving) showNotice("error", CANNOT_SAVE);
  }

  private find(id: string): Entry | undefined {
    return EXAMPLES.find((example) => example.id === id) ?? this.shelf.get(id);
  }

  private lastOpen(language = this.shelf.setting("language")): Entry {
    const first = EXAMPLES.find((example) => example.language === language) ?? EXAMPLES[0];
    return this.find(this.shelf.setting(`open.${first.language}`)) ?? first;
  }

  private startNew(): void {
    const entry = this.shelf.create({ language: this.current.language, source: "", stdin: "", args: "" }, "My program");
    hideNotice();
    this.save(entry);
    this.open(entry);
  }

  private deleteCurrent(): void {
    const deleted = this.current;
    this.shelf.remove(deleted.id);
    this.open(this.lastOpen(deleted.language));
    const undo = button("Undo", () => {
      hideNotice();
      this.save(deleted);
      this.open(deleted);
    });
    showNotice("info", `Deleted “${deleted.title}”.`, [undo]);
    undo.focus();
  }

  /** Otherwise the next key here would undo what was typed there. */
  private followOtherTab(): void {
    const { id, source, stdin, args } = this.current;
    const stored = this.shelf.get(id);
    if (stored && (stored.source !== source || stored.stdin !== stdin || stored.args !== args)) {
      this.current = stored;
      this.onOpen(stored);
    }
    this.draw();
  }

  private draw(): void {
    const { current } = this;
    const { language } = current;
    const groups: [string, readonly Entry[]][] = [
      [VISITING.get(current.id) ?? "", VISITING.has(current.id) ? [current] : []],
      ["Your programs", this.shelf.list()],
      [`${LANGUAGES[language].title} examples`, EXAMPLES],
    ];
    const optionGroups = groups.flatMap(([label, entries]) => {
      const options = entries.flatMap((entry) =>
        entry.language === language ? new Option(entry.title, entry.id) : [],
      );
      return options.length > 0 ? Object.assign(element("optgroup", "", options), { label }) : [];
    });
    fill(this.menu, optionGroups);
    this.menu.value = current.id;
    byId<HTMLInputElement>(`language-${language}`).checked = true;
    byId("delete").hidden = !this.isOwn;
  }
}
