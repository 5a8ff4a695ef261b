// Rewrites the constructs of Forth that Fabris spells with other words, or with the same words in other senses.
import { type Advice, type Edit, fixOf, insertAfter, replacement } from "../../../source/fix.ts";
import { lineAround, type Span, textOf } from "../../../source/source.ts";
import type { Token } from "../tokenizer.ts";
import { areOnOneLine, closerFrom, isInteger, isOneOf, openerFrom, placeOf, spanning, wordOf } from "./written.ts";

export const LOOP_OPENERS = "do ?do times for";
export const LOOP_CLOSERS = "loop +loop";

function integerOf({ literal }: Token): number {
  return literal?.kind === "number" ? literal.value : 0;
}

function rewrite({ span }: Token, text: string): Edit {
  return { span, text };
}

/** For the `do` of `limit start do … loop`. Its index is `i`, which inner loops read as `j`. */
export function countedLoopAdvice(span: Span): Advice {
  const hint = "Forth's `10 0 do i … loop` is `10 for i i … loop`; `do` alone repeats until `break`";
  const [tokens, at] = placeOf(span);
  const [limit, start] = [tokens[at - 2], tokens[at - 1]];
  const end = closerFrom(tokens, at + 1, LOOP_OPENERS, LOOP_CLOSERS);
  if (!isInteger(start) || !isOneOf(tokens[at], "do ?do") || !isOneOf(tokens[end], "loop")) return { hint };
  const edits = tokens[end].text === "loop" ? [] : [rewrite(tokens[end], "loop")];
  const readers: Span[] = [];
  let [depth, hasInnerLoop] = [0, false];
  for (let place = at + 1; place < end; place++) {
    const token = tokens[place];
    depth += Number(isOneOf(token, LOOP_OPENERS)) - Number(isOneOf(token, LOOP_CLOSERS));
    hasInnerLoop ||= depth > 0;
    const copiesTop =
      depth === 0 &&
      tokens
        .slice(place, place + 3)
        .map(wordOf)
        .join(" ") === "r dup tor";
    if (copiesTop) readers.push(spanning(token, tokens[place + 2]));
    else if (depth < 2 && isOneOf(token, depth === 0 ? "i r@" : "j")) readers.push(token.span);
  }
  // An inner loop takes the name `i` for the rest of the word.
  const index = hasInnerLoop ? "j" : "i";
  for (const reader of readers) if (textOf(reader) !== index) edits.push({ span: reader, text: index });
  // Those who do not know Forth write the bounds the other way round.
  const [low, high] = isInteger(limit) && integerOf(limit) < integerOf(start) ? [limit, start] : [start, limit];
  const first = integerOf(low);
  const offset = first === 0 ? "" : ` ${index} ${low.text} add into ${index}`;
  const opener = readers.length === 0 ? "times" : `for ${index}${offset}`;
  if (first === 0 && low === start) edits.push({ span: spanning(start, tokens[at]), text: opener });
  else if (!isInteger(limit)) edits.push(rewrite(tokens[at], `sub ${opener}`));
  else edits.push({ span: spanning(limit, tokens[at]), text: `${integerOf(high) - first} ${opener}` });
  return { hint, fix: fixOf(`Count with \`${opener.split(" ")[0]}\``, ...edits) };
}

function adviseIndex(tokens: readonly Token[], at: number): Advice | undefined {
  let opener = openerFrom(tokens, at, LOOP_OPENERS, LOOP_CLOSERS);
  if (opener >= 0 && wordOf(tokens[at]) === "j") opener = openerFrom(tokens, opener - 1, LOOP_OPENERS, LOOP_CLOSERS);
  if (isOneOf(tokens[opener], "do ?do")) return countedLoopAdvice(tokens[opener].span);
  if (!isOneOf(tokens[opener], "times") || tokens[at].text === "r@") return undefined;
  const header = `for ${tokens[at].text}`;
  return {
    hint: `\`times\` has no index; \`${header}\` in its place counts from 0`,
    fix: replacement(tokens[opener].span, header),
  };
}

function adviseBegin(tokens: readonly Token[], at: number): Advice {
  const hint = "an open-ended loop is `do … loop`, which `condition then break end` leaves";
  const closers = "until again repeat";
  const isBegin = isOneOf(tokens[at], "begin");
  const begin = isBegin ? at : openerFrom(tokens, at - 1, "begin", closers);
  const end = begin < 0 ? -1 : closerFrom(tokens, begin + 1, "begin", closers);
  if (end < 0) return { hint };
  const edits = [
    rewrite(tokens[begin], "do"),
    rewrite(tokens[end], isOneOf(tokens[end], "until") ? "then break end loop" : "loop"),
  ];
  for (let inner = begin + 1; inner < end; inner++) {
    const isOwn = isOneOf(tokens[inner], "while") && openerFrom(tokens, inner, "begin", closers) === begin;
    if (isOwn) edits.push(rewrite(tokens[inner], "not then break end"));
  }
  return { hint, fix: fixOf("Write `do … loop`", ...edits) };
}

function adviseColon(tokens: readonly Token[], at: number): Advice | undefined {
  const hint = "a word is defined with `def name … ret`";
  const isColon = tokens[at].text === ":";
  const other = isColon
    ? tokens.find((token, place) => place > at && isOneOf(token, ": ;"))
    : tokens.findLast((token, place) => place < at && isOneOf(token, ": ;"));
  const [colon, semicolon] = isColon ? [tokens[at], other] : [other, tokens[at]];
  if (colon?.text !== ":") return undefined;
  if (semicolon?.text !== ";") return { hint };
  return { hint, fix: fixOf("Write `def … ret`", rewrite(colon, "def"), rewrite(semicolon, "ret")) };
}

/** What takes the place of a variable's name and the word after it. */
function accessOf(name: string, word: string): string | undefined {
  return { "@": name, "!": `into ${name}`, "+!": `${name} add into ${name}`, "?": `${name} dot drop` }[word];
}

function adviseVariable(tokens: readonly Token[], at: number): Advice {
  const hint = "`0 var name` makes a variable; `name` alone gives its value, and `into name` stores into it";
  const name = tokens[at + 1]?.text;
  const edits = [rewrite(tokens[at], "0 var")];
  for (const [place, token] of tokens.entries()) {
    if (token.text !== name || place === at + 1) continue;
    const text = isOneOf(tokens[place + 1], "@ ! +! ?") && accessOf(name, tokens[place + 1].text);
    if (!text) return { hint };
    edits.push({ span: spanning(token, tokens[place + 1]), text });
  }
  return { hint, fix: name ? fixOf("Write `0 var`", ...edits) : undefined };
}

/** After a variable that holds a number, and not an address. */
function adviseAccess(tokens: readonly Token[], at: number): Advice | undefined {
  const name = tokens[at - 1]?.text;
  const declares = (token: Token, place: number): boolean =>
    tokens[place + 1]?.text === name &&
    (isOneOf(token, "variable") || (isOneOf(token, "var local") && isInteger(tokens[place - 1])));
  const text = name !== undefined && tokens.some(declares) && accessOf(name, tokens[at].text);
  if (!text) return undefined;
  return {
    hint: "a variable is no address: its name alone gives its value, and `into` stores into it",
    fix: replacement(spanning(tokens[at - 1], tokens[at]), text),
  };
}

function adviseText({ span }: Token): Advice {
  const { source, start } = span;
  const [written, kind, text] =
    /^([.sS])" ([^"\\]*)"/.exec(source.text.slice(start, lineAround(source, start).end)) ?? [];
  const hint = 'a string is written `"text"`, and `print` prints it';
  if (!written) return { hint };
  return {
    hint,
    fix: replacement({ source, start, end: start + written.length }, `"${text}"${kind === "." ? " print" : ""}`),
  };
}

function adviseRecursion(tokens: readonly Token[], at: number): Advice {
  const definer = tokens.findLastIndex((token, place) => place < at && isOneOf(token, "def :"));
  const fix = definer < 0 ? undefined : replacement(tokens[at].span, tokens[definer + 1].text);
  return { hint: "a word calls itself by its own name", fix };
}

/** For a name that is not defined. */
export function adviseForthConstruct(tokens: readonly Token[], at: number): Advice | undefined {
  const token = tokens[at];
  if (isOneOf(token, "i j r@")) return adviseIndex(tokens, at);
  if (isOneOf(token, "?do")) return countedLoopAdvice(token.span);
  if (isOneOf(token, "begin until again repeat while")) return adviseBegin(tokens, at);
  if (isOneOf(token, ": ;")) return adviseColon(tokens, at);
  if (isOneOf(token, "variable")) return adviseVariable(tokens, at);
  if (isOneOf(token, "@ ! +! ?")) return adviseAccess(tokens, at);
  if (isOneOf(token, '." s"')) return adviseText(token);
  return isOneOf(token, "recurse") ? adviseRecursion(tokens, at) : undefined;
}

const TESTS = "zero negative positive equal less more or-less or-more within nip not and or < > = <> <= >= 0= 0< 0>";

/** Forth's `if` follows its condition and is closed by `then`; so is Sabr's, by `end`. */
export function conditionalEdits(tokens: readonly Token[]): Edit[] {
  const edits: Edit[] = [];
  for (const [at, token] of tokens.entries()) {
    if (!isOneOf(token, "if")) continue;
    const end = closerFrom(tokens, at + 1, "if", "then endif end");
    const closer = tokens[end];
    if (!closer) continue;
    const hasElse = closerFrom(tokens, at + 1, "if", "then endif end else") !== end;
    const next = tokens[at + 1];
    const followsTest = isOneOf(tokens[at - 1], TESTS) && areOnOneLine(token, tokens[at - 1]);
    const endsCode = !tokens[end + 1] || isOneOf(tokens[end + 1], "ret ; loop then");
    if (isOneOf(closer, "then")) {
      if (hasElse || followsTest || endsCode || !areOnOneLine(token, next))
        edits.push(rewrite(token, "then"), rewrite(closer, "end"));
      continue;
    }
    // As in most languages, the condition may also follow the `if`, to the end of the line.
    const last = tokens.slice(at, end).findLast((each) => areOnOneLine(token, each)) as Token;
    const isPrefix = !followsTest && last !== token && !areOnOneLine(token, closer);
    if (!isPrefix && !followsTest && !areOnOneLine(token, tokens[at - 1])) continue;
    edits.push(isPrefix ? insertAfter(last.span, " then") : rewrite(token, "then"));
    if (closer.text !== "end") edits.push(rewrite(closer, "end"));
  }
  return edits;
}
