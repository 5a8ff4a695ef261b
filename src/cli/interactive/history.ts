import { appendFileSync, mkdirSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { asHostError, writeStream } from "../../node/descriptors.ts";
import { replaceFile } from "../../node/replace-file.ts";
import { STDERR } from "../../runtime/output.ts";
import { printable } from "../../source/render.ts";

export const MOST_HISTORY_ENTRIES = 1000;

/** What people type may be private. */
const MODES = { folder: 0o700, file: 0o600 } as const;

/** An empty FABRIS_HISTORY turns the files off. */
function historyFolder(): string {
  const { FABRIS_HISTORY, XDG_STATE_HOME } = process.env;
  return FABRIS_HISTORY ?? join(XDG_STATE_HOME || join(homedir(), ".local", "state"), "fabris");
}

/**
 * A file with a line for each entry, in which the entry's own line ends are carriage returns. Each is appended at once,
 * so sessions can run side by side, or be killed.
 */
export class History {
  /** The newest comes first. */
  readonly entries: string[] = [];
  private path?: string;

  constructor(name: string) {
    const folder = historyFolder();
    if (folder) this.path = join(folder, `${name}.history`);
    this.attempt((path) => {
      mkdirSync(dirname(path), { recursive: true, mode: MODES.folder });
      appendFileSync(path, "", { mode: MODES.file });
      const lines = readFileSync(path, "utf8").split(/\r?\n/).filter(Boolean);
      const kept = lines.slice(-MOST_HISTORY_ENTRIES);
      for (const line of kept) this.entries.unshift(line.replaceAll("\r", "\n"));
      if (lines.length > 2 * MOST_HISTORY_ENTRIES) replaceFile(path, `${kept.join("\n")}\n`);
    });
  }

  add(entry: string): void {
    if (entry.trim() === "" || entry === this.entries[0]) return;
    if (this.entries.unshift(entry) > MOST_HISTORY_ENTRIES) this.entries.pop();
    this.attempt((path) => appendFileSync(path, `${entry.replaceAll("\n", "\r")}\n`, { mode: MODES.file }));
  }

  /** A history that cannot be kept is no reason to stop. */
  private attempt(action: (path: string) => void): void {
    if (!this.path) return;
    try {
      action(this.path);
    } catch (error) {
      const { message } = asHostError(error) as Error;
      writeStream(STDERR, `fabris: warning: ${printable(`cannot keep the history in ${this.path}: ${message}`)}\n`);
      this.path = undefined;
    }
  }
}
