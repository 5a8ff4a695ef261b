// The words that the compiler itself knows. None of them can be a name.
import { lazily } from "../../../source/lazily.ts";
import { builtIn, type MicroOp, special, type Word } from "./word.ts";

const SPACE = 32;

function emit(text: string): MicroOp[] {
  return [...text].flatMap((character) => [character.charCodeAt(0), "emit"]);
}

function arithmetic(): Word[] {
  return [
    builtIn("+", "a b -- n", "Adds, wrapping at 64 bits.", "add"),
    builtIn("-", "a b -- n", "Subtracts b from a, wrapping at 64 bits.", "sub"),
    builtIn("*", "a b -- n", "Multiplies, wrapping at 64 bits.", "mul"),
    builtIn("/", "a b -- n", "Divides, rounding toward zero; a zero divisor is a fault.", "div"),
    builtIn("%", "a b -- n", "Gives what `/` leaves over, which is negative only if a is.", "mod"),
    builtIn("u/", "a b -- u", "Divides unsigned numbers.", "div.u"),
    builtIn("u%", "a b -- u", "Gives what `u/` leaves over.", "mod.u"),
    builtIn("neg", "a -- n", "Changes the sign.", "neg"),
    builtIn("++", "a -- n", "Adds one.", "inc"),
    builtIn("--", "a -- n", "Subtracts one.", "dec"),
    builtIn("&", "a b -- x", "Keeps the bits that are set in both.", "and"),
    builtIn("|", "a b -- x", "Keeps the bits that are set in either.", "or"),
    builtIn("^", "a b -- x", "Keeps the bits that are set in just one.", "xor"),
    builtIn("~", "a -- x", "Flips every bit.", "inv"),
    builtIn("<<", "a n -- x", "Shifts left by the low six bits of n.", "shl"),
    builtIn(">>", "a n -- x", "Shifts right by the low six bits of n, bringing in zeros.", "shr.u"),
    builtIn("f+", "a b -- f", "Adds floats.", "float.add"),
    builtIn("f-", "a b -- f", "Subtracts floats.", "float.sub"),
    builtIn("f*", "a b -- f", "Multiplies floats.", "float.mul"),
    builtIn("f/", "a b -- f", "Divides floats; a zero divisor is a fault here too.", "float.div.checked"),
    builtIn("f%", "a b -- f", "Gives the exact remainder of floats, signed like a.", "float.mod.checked"),
    builtIn("fneg", "a -- f", "Changes a float's sign.", "float.neg"),
    builtIn("itof", "n -- f", "Gives the float nearest to a signed number.", "float.from"),
    builtIn("utof", "u -- f", "Gives the float nearest to an unsigned number.", "float.from.u"),
    builtIn("ftoi", "f -- n", "Cuts off the fraction, stopping at the ends of the range; NaN is 0.", "float.truncate"),
    {
      ...special("ftou", "f -- u", "Like `ftoi`, but reaches up to 2^64-1."),
      steps: ["dup", "float.truncate", 0, "min", "swap", "float.truncate.u", "or"],
    },
  ];
}

function comparisons(): Word[] {
  const orders = [
    ["<", "lt", "less than"],
    ["<=", "le", "at most"],
    [">", "gt", "greater than"],
    [">=", "ge", "at least"],
  ] as const;
  const effect = "a b -- flag";
  return [
    builtIn("=", effect, "Whether the two have the same bits.", "eq"),
    builtIn("!=", effect, "Whether the two differ in any bit.", "ne"),
    ...orders.map(([sign, op, words]) => builtIn(sign, effect, `Whether a is ${words} b.`, op)),
    ...orders.map(([sign, op, words]) => builtIn(`u${sign}`, effect, `Whether a is ${words} b, unsigned.`, `${op}.u`)),
    builtIn("f=", effect, "Whether two floats are equal, which a NaN never is.", "float.eq"),
    builtIn("f!=", effect, "Whether two floats are not equal.", "float.ne"),
    ...orders.map(([sign, op, words]) => builtIn(`f${sign}`, effect, `Whether float a is ${words} b.`, `float.${op}`)),
  ];
}

function stack(): Word[] {
  return [
    builtIn("drop", "a --", "Discards the top item.", "drop"),
    builtIn("dup", "a -- a a", "Copies the top item.", "dup"),
    builtIn("swap", "a b -- b a", "Exchanges the top two items.", "swap"),
    builtIn("nip", "a b -- b", "Discards the second item.", "nip"),
    builtIn("over", "a b -- a b a", "Copies the second item to the top.", "over"),
    builtIn("tuck", "a b -- b a b", "Copies the top item under the second.", "tuck"),
    builtIn("rot", "a b c -- b c a", "Moves the third item to the top.", "rot"),
    builtIn("2drop", "a b --", "Discards the top pair.", "drop2"),
    builtIn("2dup", "a b -- a b a b", "Copies the top pair.", "dup2"),
    builtIn("2swap", "a b c d -- c d a b", "Exchanges the top two pairs.", "swap2"),
    builtIn("2nip", "a b c d -- c d", "Discards the second pair.", "nip2"),
    builtIn("2over", "a b c d -- a b c d a b", "Copies the second pair to the top.", "over2"),
    builtIn("2tuck", "a b c d -- c d a b c d", "Copies the top pair under the second.", "tuck2"),
    builtIn("2rot", "a b c d e f -- c d e f a b", "Moves the third pair to the top.", "rot2"),
  ];
}

function namesAndMemory(): Word[] {
  return [
    special("set", "x id --", "Stores x in a variable, which it creates if the name is not bound."),
    special("addr", "id -- addr", "Gives where a variable's cell is, or 0 for a name that is no variable."),
    special("ref", "addr id --", "Makes an unbound name a variable whose cell is at addr."),
    special("exec", "id -- ...", "Does what writing the name would do."),
    builtIn("fetch", "addr -- x", "Reads a cell.", "fetch"),
    builtIn("store", "x addr --", "Writes a cell.", "store"),
    special("allot", "u -- addr", "Takes u zero bytes that last as long as the active func call, or the program."),
    builtIn("alloc", "u -- addr", "Takes u zero bytes from the heap, or gives 0 when it cannot.", "alloc"),
    special("resize", "u addr -- addr", "Changes a heap block's size, perhaps moving it, or gives 0 when it cannot."),
    builtIn("free", "addr --", "Gives a block back to the heap; 0 is allowed.", "free"),
  ];
}

function inputAndOutput(): Word[] {
  return [
    builtIn("puti", "n --", "Prints a signed number and a space.", "print.signed", SPACE, "emit"),
    builtIn("putu", "u --", "Prints an unsigned number and a space.", "print.unsigned", SPACE, "emit"),
    builtIn("putf", "f --", "Prints a float with six decimals, and a space.", "print.float", SPACE, "emit"),
    builtIn("putc", "u --", "Prints the character with that code point.", "emit.character"),
    builtIn("puts", "addr --", "Prints a string.", "print.characters"),
    {
      ...special("show", "--", "Prints the depth and the items of the stack on one line."),
      steps: [...emit("["), "depth", "print.signed", ...emit("] [ "), "show.stack", ...emit("]\n")],
    },
    builtIn("geti", "-- n", "Reads a signed decimal number after any white space.", "scan.signed"),
    builtIn("getu", "-- u", "Reads an unsigned decimal number after any white space.", "scan.unsigned"),
    builtIn("getf", "-- f", "Reads a float after any white space.", "scan.float"),
    builtIn("getc", "-- u", "Reads one character, or gives -1 when there is none left.", "take.character"),
    special("gets", "-- addr", "Reads a line into an allotted string, or gives 0 when there is none left."),
    builtIn("exit", "--", "Stops the program successfully, skipping any `defer` code.", 0, "exit"),
    special("call_bif", "... module index -- ...", "Runs the library word with those numbers."),
    special("define", "--", "Is reserved, and a fault when it runs."),
  ];
}

function keywords(): Word[] {
  return [
    special("if", "flag --", "Opens a block that runs unless the flag is 0."),
    special("else", "--", "Starts the part of an `if` that runs when the flag is 0."),
    special("end", "--", "Closes the innermost block."),
    special("loop", "--", "Opens a block that repeats."),
    special("while", "flag --", "Leaves its `loop` when the flag is 0."),
    special("break", "--", "Leaves the innermost loop."),
    special("continue", "--", "Starts the next pass of the innermost loop."),
    special("for", "id --", "Opens a loop that counts in a variable, with signed numbers."),
    special("ufor", "id --", "Opens a loop that counts with unsigned numbers."),
    special("ffor", "id --", "Opens a loop that counts with floats."),
    special("from", "x --", "Gives a counted loop its first value, in place of 0."),
    special("to", "x --", "Gives a counted loop the value that it stops short of."),
    special("step", "x --", "Gives a counted loop its step, in place of 1."),
    special("switch", "x --", "Opens a block that chooses code by x."),
    special("case", "x --", "Chooses the code up to the next `pass` if x is the value of the `switch`."),
    special("pass", "--", "Ends the code of one or more cases, and leaves the `switch`."),
    special("func", "id --", "Defines a subroutine with variables and memory of its own."),
    special("macro", "id --", "Defines a subroutine that shares its caller's variables and memory."),
    special("return", "--", "Leaves the func or macro, by way of its `defer` code."),
    special("defer", "--", "Starts the code that runs last, however the func or macro is left."),
    special("struct", "id --", "Defines a record of cells; its name gives its size in bytes."),
    special("enum", "id --", "Defines constants counting from 0; its name gives how many there are."),
    special("member", "id --", "Adds a member to the struct or enum."),
    special("[", "--", "Opens an array."),
    special(",", "x --", "Adds an element to the array."),
    special("]", "x -- addr", "Adds the last element, and allots the array."),
  ];
}

export const coreGroups = lazily(() => ({
  keywords: keywords(),
  arithmetic: arithmetic(),
  comparisons: comparisons(),
  stack: stack(),
  memory: namesAndMemory(),
  streams: inputAndOutput(),
}));

export const coreWords = lazily(
  (): ReadonlyMap<string, Word> =>
    new Map(Object.values(coreGroups()).flatMap((group) => group.map((word) => [word.name, word] as const))),
);
