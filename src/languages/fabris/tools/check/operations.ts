// What each word does to kinds, and needs of them. Most of that is read from the names in its effect.
import { type Advice, replacement } from "../../../../source/fix.ts";
import { textOf } from "../../../../source/source.ts";
import {
  adviseOnStore,
  inspectStore,
  inspectStoreOf,
  kindsOfDifference,
  kindsOfSum,
  operationOf,
  sidesOf,
  swapped,
} from "../../../../tools/check/kinds/operations.ts";
import {
  type Action,
  EXEMPT,
  isWritten,
  isWrittenRead,
  type Need,
  type Operation,
  type Suspicion,
  type Use,
} from "../../../../tools/check/kinds/procedure.ts";
import {
  ADDRESS,
  ANY,
  FIXED,
  FLAG,
  INTEGER,
  type Kinds,
  LENGTH,
  NUMBER,
  OVERSCALED,
  REFERENCE,
  STRING,
  type Value,
} from "../../../../tools/check/kinds/value.ts";
import { adviseOnLength } from "../../hints/c.ts";
import { libraryWords } from "../../modules/modules.ts";
import { inspectArithmetic, inspectLogic, inspectOrder } from "./kept-operands.ts";
import { CHARACTER, inspectComparison, inspectPrintedNumber, STRING_LENGTH, STRING_START } from "./strings.ts";

/** Only code that is sure to run is blamed for a 0, since other code may have tested for it. */
function isNoAddress(value: Value, isCertain: boolean): boolean {
  return value.is(INTEGER | FIXED) && (value.number !== 0 || isCertain);
}

const MEMORY: Need = {
  noun: "an address",
  memory: "uses",
  refuses: isNoAddress,
  advise({ source }, taker, inner) {
    if (inner || !isWrittenRead(source))
      return adviseOnStore(inner ?? taker) ?? { hint: "`alloc` gives an address, as in `10 cells alloc`" };
    const { name } = source.variable;
    const hint = `a variable is no address: \`${name}\` alone gives its value, and \`into ${name}\` stores into it`;
    if (source.at + 1 !== taker.at || !isWritten(taker, "fetch", "store")) return { hint };
    const span = { ...source.span, end: taker.span.end };
    return { hint, fix: replacement(span, taker.operation.name === "fetch" ? name : `into ${name}`) };
  },
};

const BLOCK: Need = {
  noun: "an address",
  memory: "frees",
  refuses: (value) => isNoAddress(value, false),
};

const FRACTION: Need = {
  noun: "a fixed-point number",
  refuses: (value) => value.is(OVERSCALED),
  advise: ({ source }) => ({
    hint: "`fmul` multiplies two fixed-point numbers; `mul` multiplies one by an integer",
    fix: isWritten(source, "mul") ? replacement(source.span, "fmul") : undefined,
  }),
};

function handle(noun: string, memory: Need["memory"]): Need {
  const advise = (value: Value, { span }: Action): Advice | undefined => {
    const word = libraryWords().get(textOf(span));
    if (word?.name === "length" && value.is(LENGTH)) return adviseOnLength(span);
    return word && { hint: `\`${word.name}\` has the effect \`${word.effect}\`` };
  };
  return { noun, memory, refuses: isNoAddress, advise };
}

function inspectIndexing(use: Use): Suspicion | undefined {
  const [array, index] = use.operands;
  return array.is(INTEGER) && index.is(ADDRESS) ? swapped(use, "the array first, and the index on top") : undefined;
}

const NEEDS: Readonly<Record<string, Need>> = {
  address: MEMORY,
  byte: CHARACTER,
  array: handle("an array", "uses"),
  table: handle("a table", "uses"),
};

const OUTPUTS: Readonly<Record<string, Kinds>> = {
  flag: FLAG,
  ref: REFERENCE,
  ...Object.fromEntries(["address", "moved", "array", "table"].map((name) => [name, ADDRESS])),
  ...Object.fromEntries(["n", "i", "byte", "order", "microseconds"].map((name) => [name, NUMBER])),
};

const STRING_NAMES = /^(?:a n|a m|b m|c k|rest m|field k|path m)$/;

/** Their `a n` is a number and a count. */
const NO_STRINGS = /^(?:shl|shr|ushr|power|rotl)$/;

const ofIntegers = (operands: readonly Value[]): Kinds => (operands.every((each) => each.is(INTEGER)) ? NUMBER : ANY);
const ofFlags = (operands: readonly Value[]): Kinds =>
  operands.every((each) => each.is(FLAG)) ? FLAG : ofIntegers(operands);
const areFixed = (operands: readonly Value[]): boolean => operands.every((each) => each.is(FIXED));
const ofLike = (operands: readonly Value[]): Kinds => (areFixed(operands) ? FIXED : ofIntegers(operands));

function ofProduct(operands: readonly Value[]): Kinds {
  if (areFixed(operands)) return OVERSCALED;
  return operands.every((each) => each.is(FIXED) || each.is(INTEGER)) && ofIntegers(operands) === ANY
    ? FIXED
    : ofIntegers(operands);
}

const ofSum = (operands: readonly Value[]): Kinds => (areFixed(operands) ? FIXED : kindsOfSum(operands, ANY));
const ofDifference = (operands: readonly Value[]): Kinds =>
  areFixed(operands) ? FIXED : kindsOfDifference(operands, ANY);

/** What the effect does not tell. */
const TRAITS: readonly (readonly [names: string, traits: Partial<Operation>])[] = [
  ["add inc", { resultOf: ofSum, offsets: "either", inspect: inspectArithmetic }],
  ["sub dec", { resultOf: ofDifference, offsets: "first", inspect: inspectArithmetic }],
  ["mul", { resultOf: ofProduct, inspect: inspectArithmetic }],
  ["div mod", { resultOf: ofIntegers, inspect: inspectArithmetic }],
  ["shl shr ushr cells inv", { resultOf: ofIntegers }],
  ["neg abs min max", { resultOf: ofLike }],
  ["and or xor", { resultOf: ofFlags, inspect: inspectLogic }],
  ["fmul fdiv", { resultOf: (operands) => (areFixed(operands) ? FIXED : ANY) }],
  ["fsqrt fsin fcos", { outputs: [FIXED] }],
  ["take-num number hash random", { outputs: [NUMBER] }],
  ["zero negative minus positive plus within dot udot xdot", { keeps: true }],
  ["fdot", { keeps: true, needs: [FRACTION] }],
  ["equal", { keeps: true, inspect: inspectComparison }],
  ["less more or-less or-more", { keeps: true, inspect: (use) => inspectComparison(use) ?? inspectOrder(use) }],
  ["store poke", { inspect: inspectStore }],
  ["append", { inspect: inspectStoreOf("the item first, and the array on top") }],
  ["at", { inspect: inspectIndexing }],
  ["put-num", { inspect: inspectPrintedNumber }],
  // A reference with no state stays good after `free`.
  ["free", { needs: [BLOCK], inspect: ({ operands }) => (operands[0].is(REFERENCE) ? EXEMPT : undefined) }],
  ["resize", { needs: [BLOCK] }],
  ["free-array", { needs: [handle("an array", "frees")] }],
  ["free-table", { needs: [handle("a table", "frees")] }],
];

const TRAITS_BY_NAME = new Map(TRAITS.flatMap(([names, traits]) => names.split(" ").map((name) => [name, traits])));

/** For each name: whether it starts a string, ends one, or neither. */
function stringParts(names: readonly string[]): (Kinds | undefined)[] {
  const startsString = (at: number): boolean => STRING_NAMES.test(`${names[at]} ${names[at + 1]}`);
  return names.map((_, at) => (startsString(at) ? STRING : startsString(at - 1) ? LENGTH : undefined));
}

/** None for a word that runs other code, or reaches further down the stack than its effect says. */
export function operationFor(name: string, wholeEffect: string): Operation | undefined {
  const [effect] = wholeEffect.split(" R:");
  const [inputs, outputs] = sidesOf(effect);
  if (effect.includes("…") || inputs.includes("ref") || /^(?:sprint|trace|depth|mark|count)$/.test(name)) return;
  const [taken, given] = [inputs, outputs].map((names) => (NO_STRINGS.test(name) ? [] : stringParts(names)));
  const needs = inputs.map((input, at) =>
    taken[at] ? (taken[at] === STRING ? STRING_START : STRING_LENGTH) : NEEDS[input],
  );
  return {
    ...operationOf(name, effect, (output) => given[outputs.indexOf(output)] ?? OUTPUTS[output] ?? ANY),
    needs: needs.some(Boolean) ? needs : undefined,
    ...TRAITS_BY_NAME.get(name),
  };
}
