// The bundled libraries. Their bodies use core words only, so a program that replaces one word changes no other.
import { lazily } from "../../../source/lazily.ts";
import { ADDITIONS } from "./additions.ts";
import vectorText from "./vector.sabrc?raw";
import { macro, special, type Word } from "./word.ts";

export interface Library {
  readonly words: readonly Word[];
  /** Sabr code that defines those words that have no body. */
  readonly text?: string;
  /** The words of an addition are the parser's last resort for a token. */
  readonly isAddition?: boolean;
}

/** A word that `call_bif` reaches by its two numbers. */
export interface Primitive extends Word {
  readonly module: number;
  readonly index: number;
}

const LOGIC = { not: "0 =", buf: "0 !=", and: "0 = swap 0 = | 0 =", or: "| 0 !=" } as const;
const UNARY_UPDATES = "++ -- ~ not buf";
const BINARY_UPDATES = "+ - * / % f+ f- f* f/ f% << >> & | ^ and or";

/** `+set`, `+store` and their like. */
function updates(operators: string, operand: "" | "x "): Word[] {
  return operators.split(" ").flatMap((operator) => {
    const compute = `${operand && "rot "}${LOGIC[operator as keyof typeof LOGIC] ?? operator} swap`;
    const result = `\`v ${operand}${operator}\``;
    return [
      macro(
        `${operator}set`,
        `${operand}id --`,
        `Changes a variable from v to ${result}.`,
        `{ dup exec ${compute} set }`,
      ),
      macro(
        `${operator}store`,
        `${operand}addr --`,
        `Changes a cell from v to ${result}.`,
        `{ dup fetch ${compute} store }`,
      ),
    ];
  });
}

function standardWords(): Word[] {
  return [
    macro("true", "-- flag", "Is the token -1.", "-1"),
    macro("false", "-- flag", "Is the token 0.", "0"),
    macro("null", "-- addr", "Is the token 0, as the address of nothing.", "0"),
    macro("not", "x -- flag", "Whether x is 0.", `{ ${LOGIC.not} }`),
    macro("buf", "x -- flag", "Whether x is other than 0.", `{ ${LOGIC.buf} }`),
    macro("and", "a b -- flag", "Whether neither is 0.", `{ ${LOGIC.and} }`),
    macro("or", "a b -- flag", "Whether at least one is other than 0.", `{ ${LOGIC.or} }`),
    macro("select", "a b flag -- x", "Keeps b when the flag is 0, and a when it is not.", "{ if drop else nip end }"),
    macro("cr", "--", "Prints a line end.", "{ 10 putc }"),
    macro("space", "--", "Prints a space.", "{ 32 putc }"),
    macro("putsln", "addr --", "Prints a string and a line end.", "{ puts 10 putc }"),
    macro("cells", "n -- u", "Gives the size of n cells in bytes.", "{ 8 * }"),
    macro("at", "i addr -- addr", "Gives the address of cell i of an array.", "{ swap 8 * + }"),
    macro(
      "alloc~?",
      "u -- addr",
      "Does `alloc`, and opens an `if` for the case that it failed.",
      "{ alloc dup 0 = if }",
    ),
    macro("method", "id --", "Opens a func whose top argument goes into the variable `this`.", "{ func $this set }"),
    macro("nullset", "id --", "Sets a variable to 0.", "{ 0 swap set }"),
    macro("nullstore", "addr --", "Sets a cell to 0.", "{ 0 swap store }"),
    ...updates(UNARY_UPDATES, ""),
    ...updates(BINARY_UPDATES, "x "),
  ];
}

function numbered(module: number, words: readonly Word[]): Primitive[] {
  return words.map((word, index) => ({ ...word, module, index, body: `{ ${module} ${index} call_bif }` }));
}

/** By module, then by index. */
const primitives = lazily((): readonly (readonly Primitive[])[] => [
  numbered(0, [
    special("sin", "f -- f", "Gives the sine of an angle in radians."),
    special("cos", "f -- f", "Gives the cosine of an angle in radians."),
    special("tan", "f -- f", "Gives the tangent of an angle in radians."),
  ]),
  numbered(1, [
    special("stdout", "-- file", "Is standard output."),
    special("stderr", "-- file", "Is standard error."),
    special("stdin", "-- file", "Is standard input."),
    special("File.putc", "u file --", "Writes one character."),
    special("File.puts", "addr file --", "Writes a string."),
    special("File.printf", "... format file --", "Writes the format, taking one item for each conversion in it."),
    special("open", "mode path -- file", "Opens a file in one of C's modes, or gives 0 when it cannot."),
    special("File.close", "file -- n", "Closes a file, and gives 0."),
    special("File.seek", "origin offset file -- n", "Moves to a byte position, and gives 0, or -1 when it cannot."),
    special("File.tell", "file -- n", "Gives the position in bytes."),
    special("File.rewind", "file --", "Moves to the start."),
    special("File.read_utf8", "max addr file -- n", "Reads n bytes, at most max, and stores their characters."),
    special("File.read_bytes", "max addr file -- n", "Reads n bytes, at most max, and stores each in a cell."),
    special("File.gotoxy", "x y file --", "Writes the sequence that moves a terminal's cursor."),
    special("File.cls", "file --", "Writes the sequence that clears a terminal."),
    special("File.toggle_cursor", "flag file --", "Writes the sequence that shows or hides a terminal's cursor."),
  ]),
]);

export function primitiveAt(module: bigint, index: bigint): Primitive | undefined {
  return primitives()[Number(module)]?.[Number(index)];
}

function ioWords(): Word[] {
  const io = primitives()[1];
  const onStdout = io
    .filter(({ name }) => /printf|gotoxy|cls|cursor/.test(name))
    .map(({ name, effect, module, index }) =>
      macro(
        name.replace("File.", ""),
        effect.replace(/file /, ""),
        `Is \`${name}\` on standard output.`,
        `{ ${module} 0 call_bif ${module} ${index} call_bif }`,
      ),
    );
  return [
    ...io,
    ...onStdout,
    macro("SEEK_SET", "-- origin", "Makes `File.seek` count from the start.", "0"),
    macro("SEEK_CUR", "-- origin", "Makes `File.seek` count from the present position.", "1"),
    macro("SEEK_END", "-- origin", "Makes `File.seek` count from the end.", "2"),
  ];
}

function vectorWords(): Word[] {
  return [
    special("Vector", "-- u", "Is a struct with the members `_data`, `_size` and `_capacity`."),
    special("Vector.init", "v --", "Makes an empty vector."),
    special("Vector.free", "v --", "Frees the elements, and leaves the vector empty."),
    special("Vector.size", "v -- n", "Gives the number of elements."),
    special("Vector.at", "i v -- addr", "Gives the address of an element, with no check of i."),
    special("Vector.fetch_at", "i v -- x", "Reads an element."),
    special("Vector.store_at", "x i v --", "Writes an element."),
    special("Vector.front", "v -- addr", "Gives the first element's address."),
    special("Vector.back", "v -- addr", "Gives the last element's address."),
    special("Vector.reserve", "n v -- flag", "Makes room for n elements, growing to the next power of two above n."),
    special("Vector.resize", "n v -- flag", "Makes the number of elements n, without clearing any."),
    special("Vector.push_back", "x v -- flag", "Adds an element at the end; false means out of memory."),
    special("Vector.pop_back", "v -- flag", "Discards the last element; false means that there was none."),
  ];
}

/** `std` is always loaded. */
export const LIBRARIES: Readonly<Record<string, () => Library>> = {
  std: lazily(() => ({ words: standardWords() })),
  math: lazily(() => ({
    words: [...primitives()[0], macro("PI", "-- f", "Is the float nearest to π.", `${Math.PI}`)],
  })),
  io: lazily(() => ({ words: ioWords() })),
  vector: lazily(() => ({ words: vectorWords(), text: vectorText })),
  ...ADDITIONS,
};
