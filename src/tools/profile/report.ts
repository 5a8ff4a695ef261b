import type { Routine } from "../../bytecode/program.ts";
import { printable } from "../../source/render.ts";
import { locate } from "../../source/source.ts";

export interface WordProfile {
  readonly word: Routine;
  readonly calls: bigint;
  /** Milliseconds in the word's own code, and with all that it calls. */
  readonly self: number;
  readonly total: number;
}

const TITLES = ["calls", "self ms", "self %", "total ms", "word"];

function describe({ name, kind, span }: Routine): string {
  if (kind === "top") return "(top level)";
  if (kind === "builtin") return `${name}  built in`;
  return `${kind === "block" ? "(block)" : name}  ${span.source.name}:${locate(span).line}`;
}

/** The words that were called, the slowest first. */
export function renderProfile(profiles: readonly WordProfile[]): string {
  const whole = profiles.reduce((sum, { self }) => sum + self, 0);
  const rows = profiles
    .filter(({ calls }) => calls > 0n)
    .sort((a, b) => b.self - a.self || Number(b.calls - a.calls))
    .map(({ word, calls, self, total }) => [
      String(calls).replace(/\B(?=(\d{3})+$)/g, ","),
      ...[self, whole && (100 * self) / whole, total].map((amount) => amount.toFixed(1)),
      printable(describe(word)),
    ]);
  const widths = TITLES.map((title, at) => rows.reduce((most, row) => Math.max(most, row[at].length), title.length));
  const line = (row: readonly string[]): string =>
    `${row.map((cell, at) => (at === row.length - 1 ? cell : cell.padStart(widths[at]))).join("  ")}\n`;
  return [TITLES, ...rows].map(line).join("");
}
