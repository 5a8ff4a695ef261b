// Cells have no types, so a cell counts as a string if it points to memory that reads as text.
import type { Description } from "../../languages/language.ts";
import type { Machine } from "../../machine/machine.ts";

/** Only the start of a long string is looked at, and less of it is shown. */
const MOST_READ = 200;
const MOST_SHOWN = 40;

const LAST_CODE_POINT = 0x10ffffn;

/** Control characters other than white space and escape, and what is no character at all. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: strings for a terminal hold it
const NOT_TEXT = /(?![\t\n\r\x1b])[\p{Cc}\p{Cs}\p{Co}\p{Cn}\ufffd]/u;

function countedText({ memory }: Machine, address: bigint, length: bigint): string | undefined {
  const bytes = length > 0n ? memory.user(Number(address), Number(length)) : undefined;
  // As a stream, so that a character that the cut splits is left out.
  return bytes && new TextDecoder().decode(bytes.subarray(0, MOST_READ), { stream: bytes.length > MOST_READ });
}

function endedText({ memory }: Machine, address: bigint): string | undefined {
  const { cellBytes } = memory.layout;
  let text = "";
  for (let at = 0; at < MOST_READ; at++) {
    const cell = memory.user(Number(address) + at * cellBytes, cellBytes);
    const point = cell ? memory.getCell(cell.byteOffset) : -1n;
    if (point === 0n) break;
    if (point < 0n || point > LAST_CODE_POINT) return undefined;
    text += String.fromCodePoint(Number(point));
  }
  return text;
}

/** In quotes, if the cell seems to be a string, or the length of one whose address is `below` it. */
export function quotedString(
  { strings }: Description,
  machine: Machine,
  cell: bigint,
  below?: bigint,
): string | undefined {
  let text: string | undefined;
  if (strings === "code points") text = endedText(machine, cell);
  else if (strings === "utf-8" && below !== undefined) text = countedText(machine, below, cell);
  if (!text || NOT_TEXT.test(text)) return undefined;
  const characters = [...text];
  return JSON.stringify(characters.slice(0, MOST_SHOWN).join("")) + (characters.length > MOST_SHOWN ? "…" : "");
}
