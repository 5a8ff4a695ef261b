import type { Modules } from "../../languages/language.ts";
import { fileModules, sourceOf } from "../../node/sources.ts";
import type { Source } from "../../source/source.ts";

const NO_FILE: Source = { name: "", text: "" };

function isOnDisk({ name, text }: Source): boolean {
  try {
    return sourceOf(name).text === text;
  } catch {
    // The search for it will tell what is wrong.
    return false;
  }
}

/**
 * Modules on disk, for a session that outlasts edits to them. A compiler reads each `Source` once. So once one file has
 * changed, all get new ones, since an unchanged module may have compiled in the words of the changed one.
 */
export class SessionModules implements Modules {
  private modules = fileModules(NO_FILE);
  private readonly found = new Set<Source>();
  private mayBeStale = false;

  /** Within one entry the files count as unchanged. */
  beginEntry(): void {
    this.mayBeStale = true;
  }

  beside(path: string, from: Source): Source | undefined {
    return this.find((modules) => modules.beside(path, from));
  }

  onSearchPath(path: string): Source | undefined {
    return this.find((modules) => modules.onSearchPath(path));
  }

  private find(seek: (modules: Modules) => Source | undefined): Source | undefined {
    if (this.mayBeStale && ![...this.found].every(isOnDisk)) {
      this.modules = fileModules(NO_FILE);
      this.found.clear();
    }
    this.mayBeStale = false;
    const source = seek(this.modules);
    if (source) this.found.add(source);
    return source;
  }
}
