import { readdirSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileError } from "./call-error.ts";

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    // Reading it will tell what is wrong.
    return false;
  }
}

function entriesOf(folder: string) {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    throw fileError("read", folder, error);
  }
}

/** Links to folders are not followed, since they may lead in a circle. */
function filesIn(root: string, extensions: readonly string[]): string[] {
  const files: string[] = [];
  const folders = [root];
  for (const folder of folders) {
    for (const entry of entriesOf(folder)) {
      const path = join(folder, entry.name);
      if (entry.name.startsWith(".") || entry.name === "node_modules") continue;
      if (entry.isDirectory()) folders.push(path);
      else if (extensions.some((end) => entry.name.toLowerCase().endsWith(end)) && !isFolder(path)) files.push(path);
    }
  }
  return files.sort();
}

/** The named files, and those with such an extension in the named folders. Each comes once. */
export function findFiles(paths: readonly string[], extensions: readonly string[]): string[] {
  const files = paths.flatMap((path) => (isFolder(path) ? filesIn(path, extensions) : [path]));
  return [...new Map(files.map((path) => [resolve(path), path])).values()];
}
