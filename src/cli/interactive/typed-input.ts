// A running program waits for input inside WebAssembly, where no event or signal handler can reach it. So the terminal
// stays raw, Ctrl-C comes as a key, and this does the little editing that a terminal would.

import { readInput, writeStream } from "../../node/descriptors.ts";
import { BUFFER_BYTES } from "../../runtime/layout.ts";
import { STDOUT } from "../../runtime/output.ts";
import { printable } from "../../source/render.ts";
import { Interruption } from "../../tools/live/controls.ts";

const KEYS = { interrupt: "\x03", end: "\x04", eraseLine: "\x15", backspace: "\b", delete: "\x7f" } as const;

/** What an arrow or a function key sends. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are a terminal's keys
const ESCAPE_SEQUENCE = /\x1b(?:\[[\d;]*|O)[@-~]/g;

const decoder = new TextDecoder();

/** Waits for keys, and gives them without echo. Throws an `Interruption` at Ctrl-C. */
export function readKeys(): string {
  const buffer = new Uint8Array(BUFFER_BYTES);
  const count = readInput(buffer);
  const keys = count === 0 ? KEYS.end : decoder.decode(buffer.subarray(0, count), { stream: true });
  if (keys.includes(KEYS.interrupt)) throw new Interruption();
  return keys.replace(/\r\n?/g, "\n");
}

/** Gives whole lines, or what has been typed before Ctrl-D. */
export function readTypedLines(): string {
  let lines = "";
  const line: string[] = [];
  while (lines === "" || line.length > 0) {
    for (const key of readKeys().replace(ESCAPE_SEQUENCE, "")) {
      if (key === KEYS.end) return lines + line.join("");
      if (key === "\n") {
        lines += `${line.splice(0).join("")}\n`;
        writeStream(STDOUT, key);
      } else if (key === KEYS.eraseLine || key === KEYS.backspace || key === KEYS.delete) {
        const erased = line.splice(key === KEYS.eraseLine ? 0 : -1);
        writeStream(STDOUT, "\b \b".repeat(erased.map(printable).join("").length));
      } else {
        line.push(key);
        writeStream(STDOUT, printable(key));
      }
    }
  }
  return lines;
}
