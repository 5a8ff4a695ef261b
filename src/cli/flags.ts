import { CallError } from "../node/call-error.ts";
import { writeStream } from "../node/descriptors.ts";
import { STDOUT } from "../runtime/output.ts";
import { quote } from "../source/diagnostic.ts";
import { didYouMean } from "../source/suggest.ts";
import { type Command, STATUS } from "./outcome.ts";

export interface Flag {
  readonly short?: string;
  /** What help calls its value. A flag without one takes none. */
  readonly value?: string;
  readonly choices?: readonly string[];
  readonly help: string;
}

export interface Usage<Name extends string> {
  readonly synopsis: readonly string[];
  readonly about: string;
  readonly flags: Readonly<Record<Name, Flag>>;
  /** Whether all from the first operand on belongs to the program, flags too. */
  readonly stopsAtOperand?: boolean;
  readonly epilogue?: string;
}

/** A flag that takes no value has "" when it is given. */
export type Flags<Name extends string> = Readonly<Partial<Record<Name, string>>>;

const HELP: Flag = { short: "h", help: "Show this help" };

export function columns(rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join("\n");
}

export function helpText({ synopsis, about, flags, epilogue }: Usage<string>): string {
  const rows = Object.entries({ ...flags, help: HELP }).map(
    ([name, { short, value, choices, help }]): [string, string] => [
      `${short ? `-${short}, ` : "    "}--${name}${value ? ` ${value}` : ""}`,
      choices ? `${help}: ${choices.join(", ")}` : help,
    ],
  );
  return `${[`Usage: ${synopsis.join("\n       ")}`, about, `Options:\n${columns(rows)}`, ...(epilogue ? [epilogue] : [])].join("\n\n")}\n`;
}

function checkChoice(spelling: string, value: string, choices?: readonly string[]): string {
  if (!choices || choices.includes(value)) return value;
  throw new CallError(`${spelling} cannot be ${quote(value)}`, `it is one of ${choices.join(", ")}`);
}

function parse(usage: Usage<string>, args: readonly string[]): [Record<string, string>, string[]] {
  const known = Object.entries({ ...usage.flags, help: HELP });
  const flags: Record<string, string> = {};
  const operands: string[] = [];
  let at = 0;
  while (at < args.length) {
    const arg = args[at++];
    if (arg === "--") break;
    if (!/^-[^\d]/.test(arg)) {
      operands.push(arg);
      if (usage.stopsAtOperand) break;
      continue;
    }
    const [, spelling, attached] = /^([^=]*)(?:=(.*))?$/s.exec(arg) as RegExpExecArray;
    const entry = known.find(([name, { short }]) => spelling === `--${name}` || (short && spelling === `-${short}`));
    if (!entry) {
      const near = didYouMean(
        spelling,
        known.map(([name]) => `--${name}`),
      );
      throw new CallError(`there is no option ${quote(spelling)}`, near ?? "--help lists the options");
    }
    const [name, { value, choices }] = entry;
    if (!value && attached !== undefined) throw new CallError(`${spelling} takes no value`);
    const given = value ? (attached ?? args[at++]) : "";
    if (given === undefined) throw new CallError(`${spelling} needs a value: ${spelling} ${value}`);
    flags[name] = checkChoice(spelling, given, choices);
  }
  return [flags, [...operands, ...args.slice(at)]];
}

/** A command that parses its flags, and answers `--help`. */
export function command<Name extends string>(
  usage: Usage<Name>,
  action: (flags: Flags<Name>, operands: readonly string[]) => number | Promise<number>,
): Command {
  return (args) => {
    const [flags, operands] = parse(usage, args);
    if (flags.help === undefined) return action(flags as Flags<Name>, operands);
    writeStream(STDOUT, helpText(usage));
    return STATUS.success;
  };
}
