import { Fault } from "./diagnostic.ts";
import { allowGrowthFor } from "./growth.ts";
import type { Source } from "./source.ts";

/** The most text that one program may have, with its modules. */
export const MOST_SOURCE_LENGTH = 32 << 20;

/** UTF-8 takes at most three bytes for each unit of length. */
export const MOST_SOURCE_BYTES = 3 * MOST_SOURCE_LENGTH;

/** Enough of a file to tell wide characters from a stray zero. */
const SAMPLE_BYTES = 16;

type Encoding = "utf-8" | "utf-16le" | "utf-16be";

export function encodingOf(bytes: Uint8Array): Encoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  return "utf-8";
}

function normalise(name: string, text: string): Source {
  return { name, text: text.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n") };
}

function decodeStrictly(bytes: Uint8Array, encoding: Encoding, stream: boolean): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes, { stream });
  } catch {
    return undefined;
  }
}

function invalidText(name: string, bytes: Uint8Array, encoding: Encoding): Fault {
  // The decoder does not say where it failed, so look for the longest beginning that it accepts.
  let good = 0;
  for (let step = 2 ** Math.ceil(Math.log2(bytes.length)); step >= 1; step /= 2) {
    const longer = good + step;
    if (longer <= bytes.length && decodeStrictly(bytes.subarray(0, longer), encoding, true) !== undefined)
      good = longer;
  }
  const start = normalise(name, decodeStrictly(bytes.subarray(0, good), encoding, true) ?? "").text.length;
  const source = normalise(name, new TextDecoder(encoding).decode(bytes));
  const span = { source, start, end: start + 1 };
  return new Fault(`this is not valid ${encoding.toUpperCase()} text`, span, { hint: "save the file as UTF-8" });
}

/** Such a file would pass for UTF-8 with zeros in it, and a zero is white space to Fabris and the end to STABLE. */
function otherEncodingOf(bytes: Uint8Array): string | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, SAMPLE_BYTES))
    .replace(/[^\0]/g, "x")
    .replaceAll("\0", "0");
  if (/^(xx00|00xx)/.test(start) && (encodingOf(bytes) === "utf-16le" || bytes[2] === 0xfe)) return "UTF-32";
  return /^((x0){2,}|(0x){2,})$/.test(start) ? "UTF-16 without a byte-order mark" : undefined;
}

function refusal(name: string, message: string, hint?: string): Fault {
  return new Fault(message, { source: { name, text: "" }, start: 0, end: 0 }, { hint });
}

function decodeBytes(name: string, bytes: Uint8Array): string {
  const other = otherEncodingOf(bytes);
  if (other) throw refusal(name, `this file seems to be ${other}`, "save the file as UTF-8");
  const encoding = encodingOf(bytes);
  const text = decodeStrictly(bytes, encoding, false);
  if (text === undefined) throw invalidText(name, bytes, encoding);
  return text;
}

/** The one way in for program text, as people save it: UTF-8, or UTF-16 with a byte-order mark, and any line ends. */
export function decodeSource(name: string, content: string | Uint8Array): Source {
  const isShort = content.length <= MOST_SOURCE_BYTES;
  const source = isShort && normalise(name, typeof content === "string" ? content : decodeBytes(name, content));
  if (!source || source.text.length > MOST_SOURCE_LENGTH) {
    throw refusal(name, `the program is too long: the limit is ${MOST_SOURCE_LENGTH >> 20} MiB`);
  }
  allowGrowthFor(source);
  return source;
}
