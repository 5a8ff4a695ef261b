// The `#` words. Each takes its operands from the end of the preprocessor's output, and may add results there.

import { quote } from "../../../source/diagnostic.ts";
import { lazily } from "../../../source/lazily.ts";
import { formatFixed } from "../../format-float.ts";
import { clamp, floatOf, HIGHEST_SIGNED, isCharacter, LOWEST_CELL, signed, unsigned, utf8 } from "../cells.ts";
import { coreGroups } from "../words/core.ts";
import { countItems, type Word } from "../words/word.ts";
import { looksLikeNumber, numberHint, readNumber } from "./literals.ts";
import { faultAt, isDelimited, type Token } from "./tokens.ts";

export interface Definition {
  readonly body: Token;
  /** Whether each use has a local table of its own. */
  readonly isFunc: boolean;
  /** The tokens of a bundled definition take the place of its use. */
  readonly isBundled?: boolean;
}

/** What a `#` word can ask of the preprocessor. */
export interface Expansion {
  /** The `#` word that is running. */
  readonly current: Token;
  readonly globals: Map<string, Definition>;
  readonly locals: Map<string, Definition>;
  /** This file's output so far. */
  list(): readonly Token[];
  evaluate(token: Token): void;
  repeat(condition: Token, body: Token): void;
  leaveBody(goesOn: boolean): void;
  load(name: Token): void;
  echo(text: string): void;
}

type Result = Token | string;
type Action = (expansion: Expansion, ...operands: Token[]) => Result | readonly Result[] | undefined;

export interface Directive extends Word {
  readonly inputs: number;
  readonly run: Action;
}

function directive(name: string, effect: string, description: string, run: Action): Directive {
  const word = { name: `#${name}`, effect, description };
  return { ...word, inputs: countItems(word).inputs, run };
}

/** A directive that has no result. */
function command(name: string, effect: string, description: string, act: (...all: Parameters<Action>) => void) {
  return directive(name, effect, description, (...all) => void act(...all));
}

export function tokenValue(token: Token): bigint {
  const value = looksLikeNumber(token.text) ? readNumber(token.text) : 0n;
  if (value === undefined) throw faultAt(token, `${quote(token.text)} is not a valid number`, numberHint(token.text));
  return value;
}

function nameIn({ current }: Expansion, { text }: Token): string {
  if (text[0] === "$" && text.length > 1) return text.slice(1);
  throw faultAt(current, `${quote(current.text)} needs a $name, but got ${quote(text)}`);
}

function definitions(prefix: "" | "l", table: "globals" | "locals"): Directive[] {
  const which = prefix ? "local" : "global";
  const definer = (isFunc: boolean) => (x: Expansion, name: Token, body: Token) => {
    if (directives().has(nameIn(x, name))) throw faultAt(name, `${quote(nameIn(x, name))} cannot be redefined`);
    x[table].set(nameIn(x, name), { body, isFunc });
  };
  return [
    command(`${prefix}macro`, "$name body --", `Makes a ${which} definition.`, definer(false)),
    command(`${prefix}func`, "$name body --", `Makes a ${which} definition with its own local table.`, definer(true)),
    directive(`${prefix}isdef`, "$name -- flag", `Whether there is such a ${which} definition.`, (x, name) =>
      x[table].has(nameIn(x, name)) ? "1" : "0",
    ),
    directive(`${prefix}getdef`, "$name -- body", `Gives a ${which} definition's body, or \`{}\`.`, (x, name) => {
      const definition = x[table].get(nameIn(x, name));
      return definition?.isBundled ? definition.body.text : (definition?.body ?? "{}");
    }),
    command(`${prefix}undef`, "$name --", `Forgets a ${which} definition.`, (x, name) =>
      x[table].delete(nameIn(x, name)),
    ),
  ];
}

function control(): Directive[] {
  return [
    command("eval", "x -- ...", "Processes the tokens in a block; any other token stays.", (x, a) => x.evaluate(a)),
    command("if", "flag a b -- ...", "Evaluates b when the flag is 0, and a when it is not.", (x, flag, a, b) =>
      x.evaluate(tokenValue(flag) ? a : b),
    ),
    command(
      "while",
      "cond body -- ...",
      "Repeats the body while a block gives true, or a number of times.",
      (x, a, b) => x.repeat(a, b),
    ),
    command("break", "--", "Leaves the innermost `#while`.", (x) => x.leaveBody(false)),
    command("continue", "--", "Starts the next round of the innermost `#while`.", (x) => x.leaveBody(true)),
    command("import", "name -- ...", "Loads a library, or for `:path` a file, once.", (x, name) => x.load(name)),
    command("echo", "x --", "Prints a token while compiling.", (x, { text }) => x.echo(text)),
    command("emit", "n --", "Prints one character while compiling.", (x, token) => {
      const point = tokenValue(token);
      if (!isCharacter(point)) throw faultAt(x.current, `${point} is not the code point of a character`);
      x.echo(String.fromCodePoint(Number(point)));
    }),
    command("show", "--", "Prints this file's tokens so far while compiling.", (x) => {
      x.echo(`${x.list().length} - [ ${x.list().reduce((all, { text }) => `${all}${text} `, "")}]\n`);
    }),
  ];
}

function inside(token: Token): string {
  return isDelimited(token) ? token.text.slice(1, -1) : token.text;
}

/** The text in the delimiters that the model has. */
function like(model: Token, text: string): string {
  return isDelimited(model) ? model.text[0] + text + model.text.at(-1) : text;
}

function compareBytes(a: Uint8Array, b: Uint8Array): number {
  const at = a.findIndex((byte, index) => byte !== b[index]);
  return Math.sign(at < 0 ? a.length - b.length : a[at] - (b[at] ?? -1));
}

function trim(text: string): string {
  const isSpace = (at: number): boolean => " \t\r\n".includes(text[at]);
  let [start, end] = [0, text.length];
  while (start < end && isSpace(start)) start++;
  while (start < end && isSpace(end - 1)) end--;
  return text.slice(start, end);
}

function texts(): Directive[] {
  return [
    directive("concat", "a b -- x", "Joins two tokens, in the delimiters of the first that has any.", (_, a, b) =>
      isDelimited(a)
        ? like(a, inside(a) + (a.text[0] === b.text[0] ? inside(b) : b.text))
        : like(b, a.text + inside(b)),
    ),
    directive(
      "len",
      "x -- n",
      "Counts characters as written, without delimiters.",
      (_, a) => `${[...inside(a)].length}`,
    ),
    directive("substr", "x i j -- x", "Keeps the characters from i to just before j.", (x, a, i, j) => {
      const [points, from, to] = [[...inside(a)], tokenValue(i), tokenValue(j)];
      if (from >= 0 && from < to && to <= points.length)
        return like(a, points.slice(Number(from), Number(to)).join(""));
      throw faultAt(x.current, `\`#substr\` needs 0 <= i < j <= ${points.length}, but i is ${from} and j is ${to}`);
    }),
    directive("trim", "x -- x", "Removes white space next to the delimiters.", (_, a) => like(a, trim(inside(a)))),
    directive("compare", "a b -- n", "Gives -1, 0 or 1 as a sorts before, with or after b.", (_, a, b) =>
      String(compareBytes(utf8(a.text), utf8(b.text))),
    ),
  ];
}

function shuffles(): Directive[] {
  return coreGroups().stack.map(({ name, effect }) => {
    const [inputs, outputs] = effect.split("--").map((side): string[] => side.match(/\S+/g) ?? []);
    const places = outputs.map((item) => inputs.indexOf(item));
    return directive(name, effect, `Is \`${name}\` on tokens.`, (_, ...tokens) => places.map((at) => tokens[at]));
  });
}

const asSigned = (value: bigint): string => String(signed(value));
const asFloat = (value: number): string => formatFixed(value, 6);

function truncate(float: number): bigint {
  const bounded = Math.max(-(2 ** 64), Math.min(2 ** 64, Math.trunc(float) || 0));
  return clamp(BigInt(bounded), LOWEST_CELL, HIGHEST_SIGNED);
}

/** Directives named after the run-time words that they mirror. */
function arithmetic<Value extends bigint | number>(
  read: (cell: bigint) => Value,
  operators: Record<string, (a: Value, b: Value) => string | boolean>,
): Directive[] {
  return Object.entries(operators).map(([name, compute]) =>
    directive(name, compute.length === 1 ? "a -- x" : "a b -- x", `Is \`${name}\` on tokens.`, (x, ...operands) => {
      const [a, b] = operands.map((token) => read(tokenValue(token)));
      if (/[/%]/.test(name) && Number(b) === 0) throw faultAt(x.current, "division by zero");
      const result = compute(a, b);
      return typeof result === "string" ? result : String(Number(result));
    }),
  );
}

function numbers(): Directive[] {
  const orders = <Value>(prefix: string): Record<string, (a: Value, b: Value) => boolean> => ({
    [`${prefix}<`]: (a, b) => a < b,
    [`${prefix}<=`]: (a, b) => a <= b,
    [`${prefix}>`]: (a, b) => a > b,
    [`${prefix}>=`]: (a, b) => a >= b,
  });
  return [
    ...arithmetic(signed, {
      "+": (a, b) => asSigned(a + b),
      "-": (a, b) => asSigned(a - b),
      "*": (a, b) => asSigned(a * b),
      "/": (a, b) => asSigned(a / b),
      "%": (a, b) => asSigned(a % b),
      "&": (a, b) => asSigned(a & b),
      "|": (a, b) => asSigned(a | b),
      "^": (a, b) => asSigned(a ^ b),
      "~": (a) => asSigned(~a),
      "<<": (a, b) => asSigned(a << (b & 63n)),
      ">>": (a, b) => asSigned(unsigned(a) >> (b & 63n)),
      "=": (a, b) => a === b,
      "!=": (a, b) => a !== b,
      ...orders(""),
      itof: (a) => asFloat(Number(a)),
    }),
    ...arithmetic(unsigned, { "u/": (a, b) => String(a / b), "u%": (a, b) => String(a % b), ...orders("u") }),
    ...arithmetic(floatOf, {
      "f+": (a, b) => asFloat(a + b),
      "f-": (a, b) => asFloat(a - b),
      "f*": (a, b) => asFloat(a * b),
      "f/": (a, b) => asFloat(a / b),
      "f%": (a, b) => asFloat(a % b),
      ...orders("f"),
      ftoi: (a) => String(truncate(a)),
    }),
    directive("fmti", "a -- n", "Writes a number's bits in signed decimal.", (_, a) => String(tokenValue(a))),
    directive("fmtu", "a -- u", "Writes a number's bits in unsigned decimal.", (_, a) =>
      String(unsigned(tokenValue(a))),
    ),
    directive("fmtf", "a -- f", "Writes a number's bits as a float.", (_, a) => asFloat(floatOf(tokenValue(a)))),
  ];
}

export const directives = lazily((): ReadonlyMap<string, Directive> => {
  const groups = [definitions("", "globals"), definitions("l", "locals"), control(), texts(), shuffles(), numbers()];
  return new Map(groups.flat().map((word) => [word.name, word]));
});
