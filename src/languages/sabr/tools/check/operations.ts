// What each word does to kinds, and needs of them. Most of that is read from the names in its effect.
import { lazily } from "../../../../source/lazily.ts";
import {
  inspectStore,
  kindsOfDifference,
  kindsOfSum,
  operationOf,
  sidesOf,
  taking,
} from "../../../../tools/check/kinds/operations.ts";
import type { Need, Operation } from "../../../../tools/check/kinds/procedure.ts";
import {
  ADDRESS,
  ANY,
  FLAG,
  FLOAT,
  INTEGER,
  type Kinds,
  NUMBER,
  POINTER,
  type Value,
} from "../../../../tools/check/kinds/value.ts";
import { parseFormat } from "../../services/format.ts";
import { coreGroups, coreWords } from "../../words/core.ts";
import { LIBRARIES } from "../../words/libraries.ts";
import type { Word } from "../../words/word.ts";
import * as needs from "./needs.ts";

const { A_BLOCK, A_CHARACTER, A_FLOAT, A_STRING, AN_ADDRESS, AN_ID, AN_INTEGER } = needs;

const NEEDS: Readonly<Record<string, Need>> = {
  f: A_FLOAT,
  n: AN_INTEGER,
  u: AN_INTEGER,
  i: AN_INTEGER,
  addr: AN_ADDRESS,
  id: AN_ID,
};
const OUTPUTS: Readonly<Record<string, Kinds>> = { f: FLOAT, flag: FLAG, n: NUMBER, u: NUMBER, addr: ADDRESS };

/** Arithmetic on a pattern of bits may well make a float. */
function isPattern({ kinds, source }: Value): boolean {
  return kinds === ANY && source?.type === "apply" && /^(?:|[&|^~]|<<|>>)$/.test(source.operation.name);
}

function arithmetic(kindsOf: (operands: readonly Value[], otherwise: Kinds) => Kinds): Partial<Operation> {
  return {
    needs: [AN_INTEGER, AN_INTEGER],
    inspect: needs.inspectNumbers,
    // What a float has spoilt is not blamed again.
    resultOf: (operands) =>
      operands.some((value) => value.is(FLOAT) || isPattern(value)) ? ANY : kindsOf(operands, INTEGER | POINTER),
  };
}

function ofIntegers(operands: readonly Value[], otherwise: Kinds = ANY): Kinds {
  return operands.every((value) => value.is(INTEGER)) ? NUMBER : otherwise;
}

/** What the effect does not tell. */
const TRAITS: readonly (readonly [names: string, traits: Partial<Operation>])[] = [
  ["+ ++", { ...arithmetic(kindsOfSum), offsets: "either" }],
  ["- --", { ...arithmetic(kindsOfDifference), offsets: "first" }],
  ["* / % u/ u% neg cells", arithmetic(ofIntegers)],
  ["& | ^ ~ << >>", { needs: undefined, outputs: [ANY] }],
  ["< <= > >=", { needs: [AN_INTEGER, AN_INTEGER], inspect: needs.inspectNumbers }],
  ["= !=", { inspect: needs.inspectEquality }],
  ["f+ f- f* f/ f% fneg f= f!= f< f<= f> f>=", { needs: [A_FLOAT, A_FLOAT], inspect: needs.inspectNumbers }],
  ["puts putsln", { needs: [A_STRING] }],
  ["putc", { needs: [A_CHARACTER] }],
  ["store", { inspect: inspectStore }],
  ["at", { needs: [AN_INTEGER, { ...AN_ADDRESS, memory: undefined }], inspect: inspectStore, offsets: "either" }],
  ["resize", { needs: [AN_INTEGER], inspect: inspectStore }],
  ["free", { needs: [A_BLOCK] }],
  ["set", { inspect: needs.inspectSet }],
  ["random", { outputs: [NUMBER] }],
  ["addr ref", { needs: undefined }],
];

const TRAITS_BY_NAME = new Map(TRAITS.flatMap(([names, traits]) => names.split(" ").map((name) => [name, traits])));

export const libraryWords = lazily(
  (): ReadonlyMap<string, Word> =>
    new Map(Object.values(LIBRARIES).flatMap((library) => library().words.map((word) => [word.name, word] as const))),
);

function operationOfWord(word: Word): Operation | undefined {
  const { name, effect } = word;
  if (effect.includes("...") || name === "show") return undefined;
  if (coreGroups().stack.includes(word)) return operationOf(name, effect);
  const [inputs, outputs] = sidesOf(effect);
  const operation: Operation = {
    ...taking(inputs.length, ...outputs.map((output) => OUTPUTS[output] ?? ANY)),
    name,
    needs: inputs.map((input) => NEEDS[input] ?? (outputs[0] === "f" ? A_FLOAT : undefined)),
    ...TRAITS_BY_NAME.get(name),
  };
  return { ...operation, needs: operation.needs?.slice(0, inputs.length) };
}

const operations = new Map<string, Operation | undefined>();

/** For a word of the language or of a library. There is none if its effect is not fixed. */
export function operationFor(name: string): Operation | undefined {
  if (!operations.has(name)) {
    const word = coreWords().get(name) ?? libraryWords().get(name);
    if (!word) return undefined;
    operations.set(name, operationOfWord(word));
  }
  return operations.get(name);
}

const CONVERSIONS: readonly (readonly [letters: RegExp, need: Need])[] = [
  [/[di]/, { ...AN_INTEGER, noun: "an integer for its `%d`", advise: () => ({ hint: "`%f` prints a float" }) }],
  [
    /[fFeEgG]/,
    {
      ...A_FLOAT,
      noun: "a float for its `%f`",
      advise: () => ({ hint: "`%d` prints an integer; the first conversion takes the item on top" }),
    },
  ],
  [
    /s/,
    {
      ...A_STRING,
      noun: "a string for its `%s`",
      advise: () => ({ hint: "the first conversion takes the item on top, just under the format" }),
    },
  ],
];

/** For a `printf` with that format, which lies under so many more items. */
export function printing(format: string, above: number): Operation | undefined {
  const conversions = [...parseFormat(format)].filter((piece) => typeof piece !== "string");
  if (conversions.some(({ text, letter }) => !letter || text.includes("*"))) return undefined;
  const wanted = conversions.reverse().map(({ letter }) => CONVERSIONS.find(([letters]) => letters.test(letter))?.[1]);
  return { ...taking(conversions.length + 1 + above), name: "printf", needs: wanted };
}
