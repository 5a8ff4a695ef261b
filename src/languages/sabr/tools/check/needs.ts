// What Sabr's words need of their inputs. A cell is just bits, so none of these mistakes faults by itself.
import { quote } from "../../../../source/diagnostic.ts";
import { type Edit, fixOf, insertAfter, insertBefore, replacement } from "../../../../source/fix.ts";
import { textOf } from "../../../../source/source.ts";
import { finding } from "../../../../tools/check/finding.ts";
import { adviseOnStore, swapped } from "../../../../tools/check/kinds/operations.ts";
import {
  type Action,
  EXEMPT,
  isWritten,
  isWrittenRead,
  type Need,
  type Suspicion,
  type Use,
} from "../../../../tools/check/kinds/procedure.ts";
import { FLOAT, ID, INTEGER, POINTER, STRING, type Value } from "../../../../tools/check/kinds/value.ts";
import { coreWords } from "../../words/core.ts";

/** The bits of 0 are also those of 0.0. */
function isNoFloat(value: Value): boolean {
  return value.is(INTEGER | POINTER) && value.number !== 0;
}

/** Converts an integer where it is written, if nothing else takes it. */
function toFloat({ source, taker }: Value, action: Action): Edit | undefined {
  if (!source || (taker && taker !== action)) return undefined;
  if (isWrittenRead(source)) return insertAfter(source.span, " itof");
  return /^-?\d+$/.test(textOf(source.span)) ? insertAfter(source.span, ".0") : undefined;
}

const TO_FLOAT = "a float has a point, as in `2.0`, and `itof` makes one of an integer";

export const A_FLOAT: Need = {
  noun: "a float",
  code: "float-mismatch",
  refuses: isNoFloat,
  advise(value, taker) {
    if (isWritten(taker, "putf")) return { hint: "`puti` prints an integer", fix: replacement(taker.span, "puti") };
    const edit = toFloat(value, taker);
    return { hint: TO_FLOAT, fix: edit && fixOf("Make it a float", edit) };
  },
};

function adviseOnId({ source }: Value) {
  const name = source && /^\$(.+)/.exec(textOf(source.span))?.[1];
  const hint = "with a `$` a name gives its id, and without one its value";
  return { hint, fix: name ? replacement(source.span, name) : undefined };
}

export const AN_INTEGER: Need = {
  noun: "an integer",
  refuses: (value) => value.is(FLOAT) || value.is(ID),
  advise(value, taker) {
    if (value.is(ID)) return adviseOnId(value);
    if (isWritten(taker, "puti", "putu"))
      return { hint: "`putf` prints a float", fix: replacement(taker.span, "putf") };
    return {
      hint: "floats have words of their own, such as `f+`, `f<` and `ffor`, and `ftoi` makes an integer of one",
    };
  },
};

export const A_CHARACTER: Need = {
  noun: "a character",
  refuses: (value) => value.is(STRING) || value.is(FLOAT),
  advise: (value, taker) => ({
    hint: "a character stands in single quotes, as in `'a'`, and `puts` prints a string",
    fix: value.is(STRING) && isWritten(taker, "putc") ? replacement(taker.span, "puts") : undefined,
  }),
};

function isNoAddress(value: Value, isCertain: boolean): boolean {
  return (value.is(INTEGER) && (value.number !== 0 || isCertain)) || value.is(FLOAT) || value.is(ID);
}

export const AN_ADDRESS: Need = {
  noun: "an address",
  memory: "uses",
  refuses: isNoAddress,
  advise: (_, taker, inner) =>
    adviseOnStore(inner ?? taker) ?? {
      hint: "a variable's name alone gives its value, and `5 $x set` stores into it; `allot` gives an address",
    },
};

export const A_STRING: Need = {
  ...AN_ADDRESS,
  noun: "a string",
  advise(value, taker) {
    if (value.is(ID)) return adviseOnId(value);
    const isCharacter = value.source && textOf(value.source.span)[0] === "'";
    const printer = value.is(FLOAT) ? "putf" : "puti";
    return {
      hint: "a string stands in double quotes; `puti` prints an integer, `putf` a float and `putc` a character",
      fix: isWritten(taker, "puts") && !isCharacter ? replacement(taker.span, printer) : undefined,
    };
  },
};

export const A_BLOCK: Need = { noun: "an address", memory: "frees", refuses: (value) => isNoAddress(value, false) };

export const AN_ID: Need = {
  noun: "an id",
  refuses: (value) => (value.kinds & ID) === 0,
  advise({ source }) {
    if (!isWrittenRead(source)) return { hint: "an id is a name with a `$`, as in `5 $x set`" };
    const { name } = source.variable;
    return {
      hint: `${quote(name)} gives the value, and ${quote(`$${name}`)} the id`,
      fix: fixOf("Add `$`", insertBefore(source.span, "$")),
    };
  },
};

/** For a word of two numbers: mends the word and its operands at once. */
export function inspectNumbers({ action, operands }: Use): Suspicion | undefined {
  const { name } = action.operation;
  const isFloatWord = name[0] === "f";
  if (!operands.some((value) => (isFloatWord ? isNoFloat(value) : value.is(FLOAT)))) return undefined;
  const floatWord = isFloatWord ? name : `f${name}`;
  // The sign of a float is that of its bits.
  if (!isFloatWord && (!coreWords().has(floatWord) || (/[<>]/.test(name) && operands[1].number === 0))) {
    return coreWords().has(floatWord) ? EXEMPT : undefined;
  }
  return () => {
    const integers = operands.filter(isNoFloat);
    const edits = integers.map((value) => toFloat(value, action));
    if (!isFloatWord)
      edits.push([name, `${name}set`].includes(textOf(action.span)) ? insertBefore(action.span, "f") : undefined);
    const [needed, given] = isFloatWord ? ["floats", integers[0].describe()] : ["integers", "a float"];
    return finding("float-mismatch", {
      message: `${quote(textOf(action.span))} works on ${needed}, but it gets ${given}`,
      span: action.span,
      hint: isFloatWord
        ? TO_FLOAT
        : `${quote(`f${textOf(action.span)}`)} is the word for floats${integers.length > 0 ? `; ${TO_FLOAT}` : ""}`,
      fix: edits.every((edit) => edit !== undefined)
        ? fixOf(isFloatWord ? "Use floats" : `Write ${quote(`f${textOf(action.span)}`)}`, ...edits)
        : undefined,
    });
  };
}

/** Each evaluation of a literal makes a new copy, so no other string has its address. */
export function inspectEquality({ action, operands }: Use): Suspicion | undefined {
  const isLiteral = ({ source }: Value): boolean => source?.type === "apply" && textOf(source.span)[0] === '"';
  if (!operands.some((value) => value.is(STRING) && isLiteral(value) && value.taker === action)) return undefined;
  if (operands.some(({ number }) => number === 0)) return undefined;
  const isCharacter = operands.some((value) => value.is(INTEGER));
  return () =>
    finding("string-comparison", {
      message: `${quote(textOf(action.span))} compares the address of a string, and not its characters`,
      span: action.span,
      hint: isCharacter
        ? "a character stands in single quotes, as in `'a'`"
        : "`strcmp 0 =`, from `string #import`, tells whether two strings are the same",
    });
}

export function inspectSet(use: Use): Suspicion | undefined {
  const [value, id] = use.operands;
  const isSwapped = value.is(ID) && (id.kinds & ID) === 0;
  return isSwapped ? swapped(use, "the value first, and the id on top, as in `5 $x set`") : undefined;
}
