// A Fabris string is two items, where most languages have one.
import { quote } from "../../../../source/diagnostic.ts";
import { type Advice, type Fix, fixOf, insertAfter, replacement } from "../../../../source/fix.ts";
import { textOf } from "../../../../source/source.ts";
import { finding } from "../../../../tools/check/finding.ts";
import {
  type Access,
  type Action,
  isWritten,
  isWrittenRead,
  type Need,
  type Operation,
  type Suspicion,
  type Use,
  type Variable,
} from "../../../../tools/check/kinds/procedure.ts";
import { FIXED, INTEGER, LENGTH, NUMBER, POINTER, STRING, type Value } from "../../../../tools/check/kinds/value.ts";
import { usingModule } from "../../hints/modules.ts";

/** The string literal of one byte that the value is part of, as a character literal. */
function asCharacter({ source }: Value): Fix | undefined {
  const character = source && /^"([ !#-&(-[\]-~]|\\[ntre0\\])"$/.exec(textOf(source.span))?.[1];
  return character ? replacement(source.span, `'${character}'`) : undefined;
}

/** For a `print` that lacks its string. `last` is the action before it. */
export function advisePrint(print: Action, last: Action | undefined): Advice {
  const hint = "`print` takes a string, which is two items; `dot drop` prints a number, and `emit` a character";
  if (!isWritten(print, "print") || last?.type !== "apply") return { hint };
  if (last.number === undefined && !last.operation.resultOf) return { hint };
  return { hint, fix: replacement(print.span, textOf(last.span)[0] === "'" ? "emit" : "dot drop") };
}

/** The variables that are used as the length of a string, and the first action to use each value as its start. */
const lengths = new WeakSet<Variable>();
const starts = new WeakMap<Value, Action>();

export const STRING_START: Need = {
  noun: "a string",
  memory: "uses",
  refuses: (value) => value.is(INTEGER | FIXED) && value.number !== 0,
  observe(value, taker) {
    if (!starts.has(value)) starts.set(value, taker);
  },
  advise: (_, taker) => ({
    hint: isWritten(taker, "print")
      ? advisePrint(taker, undefined).hint
      : "a string is two items: its address and its length",
  }),
};

export const STRING_LENGTH: Need = {
  noun: "a string's length",
  refuses: () => false,
  observe({ source }) {
    if (source?.type === "get") lengths.add(source.variable);
  },
};

export const CHARACTER: Need = {
  noun: "a character",
  refuses: (value) => value.is(LENGTH) && value.source?.type === "apply" && textOf(value.source.span)[0] === '"',
  advise: (value, taker) => ({
    hint: "a character stands in single quotes, as in `'a'`, and `print` prints a string",
    fix: isWritten(taker, "emit") ? replacement(taker.span, "print") : asCharacter(value),
  }),
};

function isString(start: Value | undefined, length: Value | undefined): boolean {
  return Boolean(start?.is(STRING) && length?.is(LENGTH));
}

export function inspectComparison({ action, operands: [start, length], stack }: Use): Suspicion | undefined {
  if (start.is(LENGTH) && length.is(LENGTH)) for (const each of [start, length]) STRING_LENGTH.observe?.(each, action);
  if (!isString(start, length)) return undefined;
  const { span } = action;
  const [otherStart, otherLength] = [stack.peek(1), stack.peek(0)];
  const advise = (): Advice => {
    const character = otherLength?.is(NUMBER) && !otherStart?.is(POINTER);
    if (character && asCharacter(length)) {
      return { hint: "a character stands in single quotes, as in `'a'`", fix: asCharacter(length) };
    }
    const isEqual = action.operation.name === "equal";
    const hint = `\`${isEqual ? "same" : "compare"}\`, from \`use string\`, compares two strings and keeps neither`;
    const isSure = isWritten(action, "equal") && isString(otherStart, otherLength) && !otherLength?.taker;
    return { hint, fix: isSure ? usingModule("string", replacement(span, "same")) : undefined };
  };
  return () =>
    finding("string-comparison", {
      message: `${quote(textOf(span))} compares a string's address with its own length`,
      span,
      ...advise(),
    });
}

/** To print a length may be meant, but then something takes the address too. */
export function inspectPrintedNumber({ action, operands: [length], stack }: Use): Suspicion | undefined {
  const start = stack.peek(0);
  if (!start || !isString(start, length)) return undefined;
  const { span } = action;
  return () =>
    start.taker
      ? undefined
      : finding("wrong-kind", {
          message: `${quote(textOf(span))} prints the string's length, and leaves its address on the stack`,
          span,
          hint: "`print` prints a string, and `number` gives the number that it spells",
          fix: isWritten(action, "put-num") ? replacement(span, "print") : undefined,
        });
}

/** Gives the string a second variable, if it has only this store and each read can be rewritten. */
function secondVariable(store: Access): Fix | undefined {
  const { name, accesses } = store.variable;
  const { source } = store.span;
  const declarer = textOf(store.span);
  const length = `${name}-length`;
  const reads = accesses.filter((access) => access !== store);
  const isSure = reads.every((read) => isWrittenRead(read) && read.span.source === source);
  if (!isSure || !/^(?:var|local)$/.test(declarer) || source.text.includes(length)) return undefined;
  const edits = reads.map(({ span }) => insertAfter(span, ` ${length}`));
  return fixOf(`Add ${quote(length)}`, insertAfter(store.span, ` ${length} ${declarer}`), ...edits);
}

/**
 * Stands before a store that may take half of a string. That is a mistake if the variable is used as the whole string,
 * and the address is left lying on the stack.
 */
export const BEFORE_STORE: Operation = {
  name: "before a store",
  inputs: 0,
  outputs: [],
  inspect({ action, procedure, stack }) {
    const start = stack.peek(1);
    if (!start || !isString(start, stack.peek(0))) return undefined;
    const store = procedure.actions[action.at + 1] as Access;
    const { name } = store.variable;
    return () => {
      if (!lengths.has(store.variable) || start.taker !== starts.get(start)) return undefined;
      return finding("string-in-variable", {
        message: `${quote(name)} gets only the string's length, and the address stays on the stack`,
        span: store.span,
        hint: `a string is two items, so it takes two variables: store it with \`var ${name}-length var ${name}\`, and read it with \`${name} ${name}-length\``,
        fix: secondVariable(store),
      });
    };
  },
};
