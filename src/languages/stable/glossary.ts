// The one table of STABLE's instructions and extensions. The compiler and the reference page come from it.

/** The run-time switches, as bits. The keep mode is two, since its halves are ended by different calls. */
export const MODE = { float: 1, keepOrder: 2, keepEqual: 4, trace: 8 } as const;
export const ALL_MODES = 15;
export const KEEP_MODES = MODE.keepOrder | MODE.keepEqual;

export interface Entry {
  /** The cells that it takes and gives, the deepest first. */
  readonly effect: string;
  readonly inputs: number;
  readonly outputs: number;
  readonly description: string;
}

export interface InstructionEntry extends Entry {
  /** How it is written, where that is not its key. */
  readonly form?: string;
}

export interface Extension extends Entry {
  readonly name: string;
  /** The modes that it turns on, and off. */
  readonly sets?: number;
  readonly clears?: number;
  /** Whether it never comes back. */
  readonly stops?: boolean;
}

function entry(effect: string, description: string): Entry {
  const [inputs, outputs] = effect.split("--").map((side) => side.match(/\S+/g)?.length ?? 0);
  return { effect, inputs, outputs, description };
}

function written(form: string, effect: string, description: string): InstructionEntry {
  return { form, ...entry(effect, description) };
}

export const INSTRUCTIONS = {
  number: written("42", "-- n", "Pushes a decimal number; in float mode, one with a dot is a float."),
  character: written("`c", "-- code", "Pushes the code of the next character, where backtick has that meaning."),
  string: written('"text"', "--", "Prints the text between the quotes, which has no escapes."),
  "+": entry("a b -- sum", "Adds."),
  "-": entry("a b -- difference", "Subtracts b from a."),
  "*": entry("a b -- product", "Multiplies."),
  "/": entry("a b -- quotient", "Divides a by b; an integer quotient is cut toward zero."),
  "%": entry("a b -- remainder", "Gives the integer remainder, whose sign is that of a."),
  _: entry("a -- negated", "Changes the sign."),
  "&": entry("a b -- bits", "Keeps the bits that are set in both."),
  "|": entry("a b -- bits", "Keeps the bits that are set in either."),
  "~": entry("a -- bits", "Flips every bit."),
  "<": entry("a b -- flag", "Gives -1 if a is less than b, else 0."),
  ">": entry("a b -- flag", "Gives -1 if a is greater than b, else 0."),
  "=": entry("a b -- flag", "Gives -1 if the two have the same bits, else 0."),
  "#": entry("a -- a a", "Copies the top cell."),
  "\\": entry("a --", "Discards the top cell."),
  $: entry("a b -- b a", "Exchanges the top two cells."),
  "@": entry("a b -- a b a", "Copies the second cell to the top."),
  select: written("x", "--", "Any small letter selects the register of that name."),
  step: written("x+ x-", "--", "A sign that follows a register's letter counts that register up or down by one."),
  ";": entry("-- x", "Reads the selected register."),
  ":": entry("x --", "Writes the selected register."),
  "?": entry("-- x", "Reads the cell that the selected register points to."),
  "!": entry("x --", "Writes the cell that the selected register points to."),
  ".": entry("n --", "Prints a number, and nothing after it."),
  ",": entry("byte --", "Writes the lowest eight bits as one byte."),
  "^": entry("-- byte", "Waits for a key or a byte of input, and gives 0 when the input has ended."),
  "(": entry("flag --", "On 0, skips past the next closing parenthesis."),
  ")": entry("--", "Marks where a skip ends."),
  "[": entry("flag -- flag", "On 0, skips past the loop's end; the flag stays either way."),
  "]": entry("flag --", "Goes back to the start of the loop's body, unless the flag is 0."),
  "{": written("{X", "--", "Makes the code up to the closing brace the function X, a capital letter."),
  "}": entry("--", "Returns from the function."),
  call: written("X", "--", "Any capital letter calls the function that now has that name."),
  "'": entry("n --", "Calls extension n."),
} satisfies Record<string, InstructionEntry>;

function extension<const Name extends string>(
  name: Name,
  effect: string,
  description: string,
  more: Pick<Extension, "sets" | "clears" | "stops"> = {},
): Extension & { readonly name: Name } {
  return { name, ...entry(effect, description), ...more };
}

/** By number. The effects leave out the number itself. */
export const EXTENSIONS = [
  extension("float", "--", "Enters float mode, and ends keep mode for `<` and `>`.", {
    sets: MODE.float,
    clears: MODE.keepOrder,
  }),
  extension("integer", "--", "Leaves float mode, and ends keep mode for `<` and `>`.", {
    clears: MODE.float | MODE.keepOrder,
  }),
  extension("breakpoint", "--", "Has no effect."),
  extension("trace", "--", "Starts to log each instruction in the file `trace`.", { sets: MODE.trace }),
  extension("untrace", "--", "Stops that log.", { clears: MODE.trace }),
  extension("keep", "--", "Enters keep mode, where `<`, `=` and `>` compare integers and leave their first cell.", {
    sets: KEEP_MODES,
  }),
  extension("clock", "-- ms", "Gives the lowest 32 bits of the time since 1970, in milliseconds."),
  extension("edit", "n --", "On a terminal, opens code block n in the user's editor."),
  extension("load", "n --", "Replaces the program by code block n; 0 stands for 99.", { stops: true }),
  extension("page", "n --", "Saves the data block, and brings block n into cells 1000 to 1999."),
  extension("state", "--", "Prints the machine's state on one line."),
  extension("quit", "status --", "Saves the data block, and ends the run with that exit status.", { stops: true }),
  extension("current", "-- n", "Gives the number of the data block."),
  extension("backup", "--", "Copies the data block's cells to 2000 and up."),
  extension("restore", "--", "Copies 1000 cells from 2000 and up over the data block."),
];

export type ExtensionName = (typeof EXTENSIONS)[number]["name"];

export const REGISTER_NAMES = "abcdefghijklmnopqrstuvwxyz";
export const FUNCTION_NAMES = REGISTER_NAMES.toUpperCase();

/** The registers are the first of these. */
export const MEMORY_CELLS = 4000;
export const CELL_BYTES = 4;
