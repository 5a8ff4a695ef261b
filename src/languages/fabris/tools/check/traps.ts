// Fabris's comparisons and `dot` keep an operand, which surprises everyone who knows another stack language.
import type { Instruction } from "../../../../bytecode/program.ts";
import { quote } from "../../../../source/diagnostic.ts";
import { textOf } from "../../../../source/source.ts";
import { COMPARISONS } from "../../words/numbers.ts";

const COMPARING = new Map(COMPARISONS.map((word) => [word.name, word]));
const PRINTING = /^[uxf]?dot$/;
const DISCARDING = /^(drop\d?|nip)$/;

/** Whether the instruction only brings an item that it could bring again. */
function fetches({ op }: Instruction): boolean {
  return op.outputs === op.inputs + 1 && (op.inputs === 0 || op.shuffle !== undefined);
}

export function trapIn(code: readonly Instruction[]): string | undefined {
  let likely: string | undefined;
  let possible: string | undefined;
  for (const [at, { op, span }] of code.entries()) {
    const word = textOf(span);
    if (DISCARDING.test(code[at + 1]?.op.name)) continue;
    if (PRINTING.test(word)) return `${quote(word)} keeps the number that it prints; ${quote(`${word} drop`)} does not`;
    // Followed by `nip`, a comparison has become an instruction that keeps nothing.
    if (!COMPARING.has(word) || op.outputs < 2) continue;
    const hint =
      op.outputs > 2
        ? `${quote(word)} keeps both operands under its flag`
        : `${quote(word)} keeps its first operand under the flag; ${quote(`${word} nip`)} does not`;
    const operands = code.slice(Math.max(at - op.inputs, 0), at);
    if (operands.length === op.inputs && operands.every(fetches)) likely ??= hint;
    possible = hint;
  }
  return likely ?? possible;
}
