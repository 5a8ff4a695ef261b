// The habits of C and of the languages that look like it.
import { type Advice, fixOf, replacement } from "../../../source/fix.ts";
import { adviseOnComment } from "../../../source/foreign-comments.ts";
import { lineAround, type Span, textOf } from "../../../source/source.ts";
import type { Token } from "../tokenizer.ts";
import { lookUp, SYNONYMS } from "./habits.ts";
import { usingModule } from "./modules.ts";
import { areOnOneLine, isInteger, isOneOf, spanning, tokensOf } from "./written.ts";

const ASSIGNMENT =
  /^(\s*)(?:(let|const|int|var)\s+)?([A-Za-z_]\w*)\s*=\s*(?:(-?\d+)\s*;?\s*$|(?=[\w"]+\s*(?:[-+*/;]|$)))/;
const PRINT_CALL = /^(print|println|printf|puts)\(\s*("(?:[^"\\%]|\\[nt"\\])*")\s*\);?/;

export function isForeignComment({ text, kind }: Token): boolean {
  return kind === "word" && /^(?:\/\/|\/\*|#|\\$)/.test(text);
}

export function adviseComment({ text, span }: Token): Advice {
  if (!/^#(?:include|define)$/.test(text)) return adviseOnComment(span, "--");
  return { hint: "`use name` includes a module, and `macro name … mend` names some text" };
}

function adviseAssignment({ source, start }: Span): Advice | undefined {
  const line = lineAround(source, start);
  const [written, indent, declarer, name, value] = ASSIGNMENT.exec(textOf(line)) ?? [];
  if (!written || start >= line.start + written.length) return undefined;
  const hint = "the value comes first: `5 var x` makes a variable, and `x 1 add into x` stores into it";
  if (!value) return { hint };
  const isNew = declarer || !tokensOf(source).some(({ text, span }) => text === name && span.start < line.start);
  const span = { source, start: line.start + indent.length, end: line.start + written.length };
  return { hint, fix: replacement(span, `${value} ${isNew ? "var" : "into"} ${name}`) };
}

/** For an operator between the first two operands of a line or a condition. */
function adviseInfix(tokens: readonly Token[], at: number): Advice | undefined {
  const [before, left, operator, right, after] = [-2, -1, 0, 1, 2].map((offset) => tokens[at + offset]);
  const word = /^(?:[-+*/%<>]|[<>=!]?=)$/.test(operator.text) && lookUp(SYNONYMS, operator.text);
  const isOperand = (token: Token | undefined): boolean =>
    areOnOneLine(operator, token) &&
    (isInteger(token) ||
      tokens.some(({ text }, place) => text === token?.text && isOneOf(tokens[place - 1], "var local for")));
  if (!word || !isOperand(left) || !isOperand(right)) return undefined;
  const starts = !areOnOneLine(operator, before) || isOneOf(before, "if elif");
  if (!starts || (areOnOneLine(operator, after) && !isOneOf(after, "then dot . print into var local ret")))
    return undefined;
  const postfix = `${right.text} ${word}`;
  return {
    hint: `a word follows its operands: \`${left.text} ${postfix}\``,
    fix: replacement(spanning(operator, right), postfix),
  };
}

function adviseCall({ source, start }: Span): Advice {
  const hint = 'a word takes its operands from the stack, so they come before it, as in `"hi" print` or `2 3 add`';
  const [written, name, text] = PRINT_CALL.exec(source.text.slice(start, lineAround(source, start).end)) ?? [];
  if (!written) return { hint };
  const endsLine = name === "println" || name === "puts";
  return {
    hint,
    fix: replacement({ source, start, end: start + written.length }, `${text} print${endsLine ? " 10 emit" : ""}`),
  };
}

function adviseRandom(tokens: readonly Token[], at: number): Advice {
  const hint = "`6 random`, from `use random`, gives a number from 0 to 5";
  const [token, bound, remainder] = tokens.slice(at, at + 3);
  const isReduced = bound !== undefined && isOneOf(remainder, "mod %");
  if (!isReduced && !isInteger(tokens[at - 1])) return { hint };
  const fix = isReduced
    ? replacement(spanning(token, remainder), `${bound.text} random`)
    : replacement(token.span, "random");
  return { hint, fix: usingModule("random", fix) };
}

function advisePrinting(tokens: readonly Token[], at: number): Advice {
  const token = tokens[at];
  const lineEnd = isOneOf(token, "println puts echo writeln") ? " 10 emit" : "";
  const hint = `\`print${lineEnd}\` prints a string${lineEnd && " and a line end"}, and \`dot drop${lineEnd}\` a number`;
  const [last, next] = [tokens[at - 1], tokens[at + 1]];
  if (last?.literal?.kind === "string" && !last.text.includes("%"))
    return { hint, fix: replacement(token.span, `print${lineEnd}`) };
  if (isInteger(last) || isOneOf(last, "add sub mul div mod + - * /"))
    return { hint, fix: replacement(token.span, `dot drop${lineEnd}`) };
  const isPrefix =
    !areOnOneLine(token, last) && next?.literal?.kind === "string" && !areOnOneLine(next, tokens[at + 2]);
  return {
    hint,
    fix:
      isPrefix && !next.text.includes("%")
        ? replacement(spanning(token, next), `${next.text} print${lineEnd}`)
        : undefined,
  };
}

export function adviseOnLength(span: Span): Advice {
  return { hint: "a string's length is its top item, and `nip` leaves only that", fix: replacement(span, "nip") };
}

/** For a name that is not defined. */
export function adviseCHabit(tokens: readonly Token[], at: number, known: ReadonlySet<string>): Advice | undefined {
  const token = tokens[at];
  const { text, span } = token;
  if (isForeignComment(token)) return adviseComment(token);
  const statement = adviseAssignment(span) ?? adviseInfix(tokens, at);
  if (statement) return statement;
  if (isOneOf(token, "rand rand() rnd randint")) return adviseRandom(tokens, at);
  if (isOneOf(token, "println printf puts echo writeln")) return advisePrinting(tokens, at);
  const [, name, step] = /^(.+?)(\+\+|--);?$/.exec(text) ?? [];
  if (known.has(name)) {
    const update = `${name} ${step === "++" ? "inc" : "dec"} into ${name}`;
    return { hint: `Fabris writes this as \`${update}\``, fix: replacement(span, update) };
  }
  const [, word, mark] = /^(.*?)([;,])$/.exec(text) ?? [];
  if (word === "" || known.has(word) || /^-?\d+$/.test(word)) {
    return {
      hint: "only white space stands between words",
      fix: fixOf(`Remove the \`${mark}\``, { span, text: word }),
    };
  }
  return /^[A-Za-z_][\w.]*\((?![^)]*--)/.test(text) && !/^[^(]*\((?:$|[^"\d)]*$)/.test(text)
    ? adviseCall(span)
    : undefined;
}
