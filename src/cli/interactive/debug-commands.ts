import { CallError } from "../../node/call-error.ts";
import { quote } from "../../source/diagnostic.ts";
import { didYouMean } from "../../source/suggest.ts";
import type { Breakpoint } from "../../tools/debug/stepper.ts";
import { columns } from "../flags.ts";

/** Each has its short form, its operand and its help. */
const COMMANDS = {
  step: ["s", "[N]", "Run one word, or go into it"],
  next: ["n", "[N]", "Run one word with all that it calls"],
  finish: ["f", "", "Run until the current word returns"],
  continue: ["c", "", "Run until a breakpoint, a fault, Ctrl-C or the end"],
  break: ["b", "[LINE|FILE:LINE|WORD]", "Set a breakpoint, or list them"],
  delete: ["d", "[N]", "Remove breakpoint N, or all"],
  list: ["l", "[LINE]", "Show the source"],
  stack: ["st", "", "Show both stacks, with up to 1,000 items"],
  print: ["p", "[NAME]", "Show a parameter or a variable, or all"],
  backtrace: ["bt", "", "Show the active calls"],
  frame: ["fr", "[N]", "Look at call N of the backtrace, or at the innermost"],
  run: ["r", "", "Start again, and stand before the first word"],
  help: ["h", "", "List these commands"],
  quit: ["q", "", "Leave, as Ctrl-D does"],
} as const;

export type CommandName = keyof typeof COMMANDS;

export const COMMAND_NAMES = Object.keys(COMMANDS) as CommandName[];

export const DEBUG_COMMANDS_HELP = columns(
  Object.entries(COMMANDS).map(([name, [short, operand, help]]) => [
    `${`${short},`.padEnd(3)} ${name} ${operand}`,
    help,
  ]),
);

export function parseCommand(line: string): [name: CommandName, operand: string] {
  const [, word, operand] = /^(\S*)\s*(.*)$/s.exec(line.trim()) as RegExpExecArray;
  const name = COMMAND_NAMES.find((each) => each === word || COMMANDS[each][0] === word);
  if (!name) {
    throw new CallError(`there is no command ${quote(word)}`, didYouMean(word, COMMAND_NAMES) ?? "`help` lists them");
  }
  if (operand && !COMMANDS[name][1]) throw new CallError(`\`${name}\` takes nothing after it`);
  return [name, operand];
}

export function parseNumber(operand: string): number | undefined {
  if (operand === "") return undefined;
  if (/^\d{1,9}$/.test(operand)) return Number(operand);
  throw new CallError(`expected a number, but got ${quote(operand)}`);
}

export function parseBreakpoint(operand: string): Breakpoint {
  const [, file, line] = /^(?:(.+):)?(\d+)$/.exec(operand) ?? [];
  return line ? { file, line: Number(line) } : { word: operand };
}
