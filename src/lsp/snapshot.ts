import { readdirSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Location, Position, Range } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Modules } from "../languages/language.ts";
import { LANGUAGE_NAMES, LANGUAGES, type LanguageName, languageOfFile } from "../languages/languages.ts";
import { CallError } from "../node/call-error.ts";
import { modulesFoundBy, realFile, sourceOf } from "../node/sources.ts";
import { decodeSource } from "../source/decode.ts";
import { Fault } from "../source/diagnostic.ts";
import { lineAround, lineStarts, type Source, type Span } from "../source/source.ts";
import { obtain } from "../tools/service/model.ts";
import { type Analysis, analyse } from "../tools/service/service.ts";

/** A search for the users of a module ends after so many folders, in case the workspace is a whole disk. */
const MOST_FOLDERS = 20_000;

export function pathOf(uri: string): string | undefined {
  try {
    // Neovim gives this URI to a buffer that has no name.
    return uri === "file://" ? undefined : fileURLToPath(uri);
  } catch {
    return undefined;
  }
}

/** What tells a file from all others, whatever links lead to it and however its URI is spelled. */
export function identityOf(uri: string): string {
  const path = pathOf(uri);
  return path === undefined ? uri : (realFile(path) ?? path);
}

/** It changes when the file does, or comes, or goes. */
function stampOf(path: string): string {
  try {
    const { ctimeMs, size, ino } = statSync(path);
    return `${ctimeMs} ${size} ${ino}`;
  } catch {
    return "";
  }
}

function* filesIn(roots: readonly string[], extensions: readonly string[], goesDown: boolean): Generator<string> {
  // The set grows as it is walked.
  const folders = new Set(roots);
  for (const folder of folders) {
    try {
      for (const entry of readdirSync(folder, { withFileTypes: true })) {
        const { name } = entry;
        if (name.startsWith(".") || name === "node_modules") continue;
        if (extensions.some((end) => name.toLowerCase().endsWith(end))) yield join(folder, name);
        if (goesDown && entry.isDirectory() && folders.size < MOST_FOLDERS) folders.add(join(folder, name));
      }
    } catch {
      // A folder that cannot be listed holds nothing to edit.
    }
  }
}

/** The files as they are at one moment: the open documents, and under those the disk. */
export class Snapshot {
  /** By real path, or by URI for a document that is no file. */
  private readonly files = new Map<string, Source>();
  private readonly documents = new Map<Source, TextDocument>();
  private readonly byUri = new Map<string, Source>();
  private readonly analyses = new Map<Source, Analysis>();
  /** For each program, the real paths where it has sought modules. */
  private readonly sought = new Map<Source, Set<string>>();
  private readonly stamps = new Map<string, string>();

  constructor(
    documents: readonly TextDocument[],
    private readonly folders: readonly string[],
  ) {
    for (const document of documents) {
      const source = decodeSource(pathOf(document.uri) ?? document.uri, document.getText());
      this.files.set(identityOf(document.uri), source);
      this.documents.set(source, document);
      this.byUri.set(document.uri, source);
    }
  }

  /** Whether a file that was read, or sought, has changed on the disk since. */
  get isStale(): boolean {
    return [...this.stamps].some(([path, stamp]) => stampOf(path) !== stamp);
  }

  analysisAt(uri: string): Analysis | undefined {
    const source = this.byUri.get(uri);
    return source && this.analysisOf(source);
  }

  /** The identities of the files that the program has so far sought as modules, whether they are there or not. */
  modulesSoughtBy({ source }: Analysis): ReadonlySet<string> {
    return this.sought.get(source) ?? new Set();
  }

  /** The names of the other files in its folder. */
  filesBeside({ language, source }: Analysis): string[] {
    const paths = [...filesIn(this.folderOf(source), language.extensions, false)];
    return paths.filter((path) => path !== source.name).map((path) => basename(path));
  }

  /** That program, and then those in the workspace or beside it that may share a module with it. */
  programsAround(first: Analysis): Analysis[] {
    const { language, source } = first;
    const { modules } = language.tools.indexer;
    if (!modules) return [first];
    const sources = new Set([source, ...this.documents.keys()]);
    const { extensions } = language;
    for (const path of [
      ...filesIn(this.folderOf(source), extensions, false),
      ...filesIn(this.folders, extensions, true),
    ]) {
      const file = this.find(path);
      // A file that uses no module is analysed with the programs that use it.
      if (file && modules.pattern.test(file.text)) sources.add(file);
    }
    return [...sources].map((each) => this.analysisOf(each)).filter((each) => each.language === language);
  }

  /** A position past the end of its line, or of the text, stands for that end. */
  offsetOf(source: Source, { line, character }: Position): number {
    const start = lineStarts(source)[line];
    if (start === undefined) return source.text.length;
    return Math.min(start + Math.max(0, character - this.hidden(source, line)), lineAround(source, start).end);
  }

  positionOf(source: Source, offset: number): Position {
    const { line, start } = lineAround(source, offset);
    return { line: line - 1, character: Math.min(offset, source.text.length) - start + this.hidden(source, line - 1) };
  }

  rangeOf({ source, start, end }: Span): Range {
    return { start: this.positionOf(source, start), end: this.positionOf(source, end) };
  }

  /** None for a place in a built-in module. */
  locationOf(span: Span): Location | undefined {
    const { source } = span;
    const hasUri = this.documents.has(source) || this.stamps.has(source.name);
    return hasUri ? { uri: this.uriOf(source), range: this.rangeOf(span) } : undefined;
  }

  uriOf(source: Source): string {
    return this.documents.get(source)?.uri ?? pathToFileURL(source.name).href;
  }

  /** Not so for a document that was never saved, or that the editor has from elsewhere. */
  isFile(source: Source): boolean {
    return pathOf(this.uriOf(source)) !== undefined;
  }

  private folderOf(source: Source): string[] {
    return this.isFile(source) ? [dirname(source.name)] : [];
  }

  /** A source has no byte-order mark, but an editor that sends one counts it. */
  private hidden(source: Source, line: number): number {
    return line === 0 && this.documents.get(source)?.getText()[0] === "\ufeff" ? 1 : 0;
  }

  private analysisOf(source: Source): Analysis {
    return obtain(this.analyses, source, () => {
      const id = this.documents.get(source)?.languageId as LanguageName;
      const language = LANGUAGE_NAMES.includes(id) ? id : languageOfFile(source.name);
      return analyse(LANGUAGES[language], source, { modules: this.modulesOf(source) });
    });
  }

  private modulesOf(main: Source): Modules {
    const sought = obtain(this.sought, main, () => new Set<string>());
    const onDisk = (path: string): Source | undefined => {
      sought.add(realFile(path) ?? resolve(path));
      return this.find(resolve(path));
    };
    const { beside, onSearchPath } = modulesFoundBy(onDisk);
    return {
      onSearchPath,
      beside: (path, from) => {
        if (this.isFile(from)) return beside(path, from);
        // A URI such as `untitled:1` has no folder. That document is likely to be saved in the workspace.
        if (!URL.canParse(path, from.name))
          return this.folders.map((folder) => onDisk(resolve(folder, path))).find(Boolean);
        const { href } = new URL(path, from.name);
        sought.add(href);
        return this.files.get(href);
      },
    };
  }

  private find(path: string): Source | undefined {
    obtain(this.stamps, path, () => stampOf(path));
    const real = realFile(path);
    try {
      return real === undefined ? this.files.get(path) : obtain(this.files, real, () => sourceOf(path));
    } catch (error) {
      // A file that cannot be read as text is as good as missing.
      if (error instanceof CallError || error instanceof Fault) return undefined;
      throw error;
    }
  }
}
