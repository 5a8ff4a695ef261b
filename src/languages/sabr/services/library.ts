// The words of `io` and `math`.
import { SERVICE_FUEL } from "../../../machine/limits.ts";
import type { Machine } from "../../../machine/machine.ts";
import { INVALID_CONVERSION } from "../../../runtime/formatting/conversion.ts";
import { quote } from "../../../source/diagnostic.ts";
import { ByteWriter } from "../../../wasm/byte-writer.ts";
import { bitsOf, floatOf, unsigned, utf8 } from "../cells.ts";
import { characterOf, fetchString, popItems, storeCells } from "./access.ts";
import { DiskFile, type FileTable, type Stream } from "./files.ts";
import { type Conversion, fillStars, formatNumber, formatText, parseFormat } from "./format.ts";
import { decodeCharacters, mostUsefulBytes } from "./input.ts";
import { STANDARD_FILES } from "./naming.ts";
import { printToString } from "./new-string.ts";

/** Its parameters after the first are the items that it takes. */
export type Action = (machine: Machine, ...cells: bigint[]) => bigint | undefined;

export const MATH = { sin: Math.sin, cos: Math.cos, tan: Math.tan } as const;

/** Formats are parsed once, within bounds that keep a program from filling the host's memory with them. */
const MOST_KEPT_FORMATS = 1000;
const LONGEST_KEPT_FORMAT = 200;

function write(machine: Machine, stream: Stream, content: string | Uint8Array): undefined {
  machine.charge(content.length);
  stream.write(typeof content === "string" ? utf8(content) : content);
}

function convert(machine: Machine, stream: Stream, conversion: Conversion, cell: bigint): undefined {
  const { letter, text, precision } = conversion;
  if (!letter)
    throw machine.fault(
      INVALID_CONVERSION.message.replace("{text}", () => quote(text)),
      INVALID_CONVERSION.hint,
    );
  if (letter === "c") return write(machine, stream, formatText(characterOf(machine, cell), conversion));
  if (letter !== "s") return write(machine, stream, formatNumber(cell, conversion));
  const string = fetchString(machine, cell, (start) => write(machine, stream, start), precision);
  return write(machine, stream, formatText(string, conversion));
}

function readBytes(machine: Machine, stream: Stream, most: bigint): Uint8Array {
  // A character has up to four bytes. One more than could be stored is enough to fault on.
  const wanted = Math.min(Number(unsigned(most)), 4 * mostUsefulBytes(machine, "memoryEnd"));
  const bytes = new ByteWriter();
  while (bytes.length < wanted) {
    const part = stream.read(wanted - bytes.length);
    if (part.length === 0) break;
    machine.charge(part.length);
    bytes.bytes(part);
  }
  return bytes.view();
}

export function libraryActions(files: FileTable): Record<string, Action> {
  const put = (machine: Machine, file: bigint, text: string): undefined =>
    write(machine, files.get(machine, file), text);
  const formats = new Map<string, (string | Conversion)[]>();
  const piecesOf = (format: string): Iterable<string | Conversion> => {
    const isKept = format.length <= LONGEST_KEPT_FORMAT && formats.size < MOST_KEPT_FORMATS;
    if (isKept && !formats.has(format)) formats.set(format, [...parseFormat(format)]);
    return formats.get(format) ?? parseFormat(format);
  };
  const print = (machine: Machine, stream: Stream, format: bigint): undefined => {
    const pop = (): bigint => popItems(machine, 1)[0];
    for (const piece of piecesOf(fetchString(machine, format))) {
      machine.charge(SERVICE_FUEL);
      if (typeof piece === "string") write(machine, stream, piece);
      else {
        const conversion = piece.hasStar && piece.letter ? fillStars(piece, pop) : piece;
        convert(machine, stream, conversion, conversion.letter ? pop() : 0n);
      }
    }
  };
  const seek = (machine: Machine, origin: bigint, offset: bigint, file: bigint): bigint => {
    const stream = files.get(machine, file);
    return stream instanceof DiskFile && stream.seek(origin, offset) ? 0n : -1n;
  };
  return {
    ...Object.fromEntries(
      Object.entries(MATH).map(([name, compute]): [string, Action] => [name, (_, x) => bitsOf(compute(floatOf(x)))]),
    ),
    stdout: (_) => STANDARD_FILES.stdout,
    stderr: (_) => STANDARD_FILES.stderr,
    stdin: (_) => STANDARD_FILES.stdin,
    "File.putc": (machine, point, file) => put(machine, file, characterOf(machine, point)),
    "File.puts"(machine, address, file) {
      const putText = (text: string): undefined => put(machine, file, text);
      return putText(fetchString(machine, address, putText));
    },
    "File.printf": (machine, format, file) => print(machine, files.get(machine, file), format),
    sprintf: (machine, format) => printToString(machine, (stream) => print(machine, stream, format)),
    /** One conversion of a format that the compiler has taken apart. */
    convert(machine, cell, format, file) {
      const [piece = ""] = piecesOf(fetchString(machine, format));
      return typeof piece === "string"
        ? put(machine, file, piece)
        : convert(machine, files.get(machine, file), piece, cell);
    },
    open: (machine, mode, path) => files.open(machine, fetchString(machine, path), fetchString(machine, mode)),
    "buffer writes": (machine, file) => void files.lendBuffer(machine, file, "write"),
    "buffer reads": (machine, file) => void files.lendBuffer(machine, file, "read"),
    "File.close"(machine, file) {
      files.close(machine, file);
      return 0n;
    },
    "File.seek": seek,
    "File.tell"(machine, file) {
      const stream = files.get(machine, file);
      return stream instanceof DiskFile ? stream.tell() : -1n;
    },
    "File.rewind": (machine, file) => void seek(machine, 0n, 0n, file),
    "File.read_utf8"(machine, most, address, file) {
      const bytes = readBytes(machine, files.get(machine, file), most);
      const end = bytes.indexOf(0);
      storeCells(machine, address, decodeCharacters(machine, end < 0 ? bytes : bytes.subarray(0, end)));
      return BigInt(bytes.length);
    },
    "File.read_bytes"(machine, most, address, file) {
      const bytes = readBytes(machine, files.get(machine, file), most);
      storeCells(machine, address, bytes);
      return BigInt(bytes.length);
    },
    "File.gotoxy": (machine, x, y, file) => put(machine, file, `\x1b[${y};${x}f`),
    "File.cls": (machine, file) => put(machine, file, "\x1b[2J"),
    "File.toggle_cursor": (machine, flag, file) => put(machine, file, flag ? "\x1b[?25h" : "\x1b[?25l"),
  };
}
