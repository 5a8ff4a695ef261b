// Damages real programs and bytecode files at random. Each must end in a result, or in a fault that has a place.

import { decodeProgram } from "../../../src/bytecode/file/decode.ts";
import { encodeProgram } from "../../../src/bytecode/file/encode.ts";
import { BytecodeError, seal, unseal } from "../../../src/bytecode/file/envelope.ts";
import type { Program } from "../../../src/bytecode/program.ts";
import { findFlaw } from "../../../src/bytecode/verifier.ts";
import { ENGINE_NAMES } from "../../../src/engines/engines.ts";
import { LANGUAGE_NAMES, LANGUAGES } from "../../../src/languages/languages.ts";
import { memoryModules } from "../../../src/languages/memory-modules.ts";
import { Executable } from "../../../src/machine/executable.ts";
import { MemoryHost } from "../../../src/machine/memory-host.ts";
import { withinTime } from "../../../src/source/deadline.ts";
import { decodeSource } from "../../../src/source/decode.ts";
import { Fault } from "../../../src/source/diagnostic.ts";
import { renderDiagnostic } from "../../../src/source/render.ts";
import { quickHost } from "./quick-host.ts";
import { Random } from "./random.ts";

export const TARGETS = ["fabris", "sabr", "preprocessor", "stable", "bytecode"] as const;
export type Target = (typeof TARGETS)[number];

interface Case {
  readonly language: string;
  readonly source: string;
  readonly files?: Record<string, string>;
}

const LIMITS = { fuel: 20_000, memoryBytes: 1 << 20, outputBytes: 1 << 16 };

const ODDITIES = [
  ..."\"'`()[]{}#$\\-.:_\n\r\0\x1b\u00a0“é😀\ufeff",
  ...["0", "-1", "64", "2147483648", "9223372036854775808", "1e999", "0x", "__proto__", "constructor"],
];
const ODD_BYTES = [0, 1, 2, 0x3f, 0x7f, 0x80, 0xfe, 0xff];

function mutateList<T>(random: Random, items: T[], fresh: () => T[]): T[] {
  const at = random.int(0, items.length);
  const count = random.chance(0.8) ? 1 : random.int(2, 12);
  const stretch = (): T[] => items.slice(random.int(0, items.length)).slice(0, count);
  return random.weighted([
    [3, () => items.toSpliced(at, count)],
    [4, () => items.toSpliced(at, 1, ...fresh())],
    [3, () => items.toSpliced(at, 0, ...fresh())],
    [3, () => items.toSpliced(at, random.int(0, 1), ...stretch())],
    [1, () => items.toSpliced(at, 0, ...new Array(random.int(2, 60)).fill(items.slice(at, at + count)).flat())],
    [0.5, () => items.slice(0, at)],
  ])();
}

function mutateBytes(random: Random, bytes: Uint8Array): Uint8Array {
  const at = random.int(0, bytes.length - 1);
  // A change in place keeps the fields after it where they are, so it gets further.
  if (bytes.length > 0 && random.chance(0.8))
    return bytes.with(at, random.chance(0.7) ? bytes[at] + random.int(-4, 4) : random.bits());
  return Uint8Array.from(mutateList(random, [...bytes], () => [random.pick(ODD_BYTES)]));
}

export function mutateText(random: Random, text: string, donor: string): Uint8Array {
  let result = text;
  for (let rounds = random.int(1, 3); rounds > 0; rounds--) {
    const split = random.chance(0.7) ? (whole) => whole.match(/\S+\s*/g) ?? [] : (whole) => [...whole];
    const fresh = () => [random.chance(0.25) ? random.pick(ODDITIES) : (random.pick(split(donor)) ?? "")];
    result = mutateList(random, split(result), fresh).join("");
  }
  const bytes = new TextEncoder().encode(result);
  return random.chance(0.05) ? mutateBytes(random, bytes) : bytes;
}

function compile({ language, files = {} }: Case, content: string | Uint8Array, callable: boolean) {
  const source = decodeSource("main", content);
  const options = { modules: memoryModules(source, files), callable };
  const program = withinTime(0, source, () => LANGUAGES[language].compile(source, options));
  const flaw = findFlaw(program);
  if (flaw) throw new Error(`the front end made a bad program: ${flaw}`);
  return program;
}

function checkFault({ message, diagnostic }: Fault): void {
  const { source, start, end } = diagnostic.span;
  if (!(start >= 0 && start <= end && end <= source.text.length + 1)) throw new Error(`"${message}" has no place`);
  // The machine turns these into faults as a last defence, but the code's own checks must come first.
  if (/^the (machine stopped|host's own stack)/.test(message)) throw new Error(message);
  if (/\p{Cc}/u.test(renderDiagnostic(diagnostic).replaceAll("\n", "")))
    throw new Error("a control character is shown");
}

export class Mutator {
  private readonly cases: readonly Case[];

  constructor(
    private readonly target: Target,
    casesOf: (language: string) => Omit<Case, "language">[],
  ) {
    const languages = target === "bytecode" ? LANGUAGE_NAMES : [target === "preprocessor" ? "sabr" : target];
    this.cases = languages
      .flatMap((language) => casesOf(language).map((each) => ({ ...each, language })))
      .filter(({ source }) => target !== "preprocessor" || /#(?!import)/.test(source));
  }

  /** Gives how the input of that seed ends. It throws, with the input, if that is in a way that none may. */
  attempt(seed: number): "refused" | "fault" | "result" {
    const random = new Random(seed);
    const chosen = random.pick(this.cases);
    let input: Uint8Array | undefined;
    let program: Program | undefined;
    try {
      if (this.target === "bytecode") {
        const file = encodeProgram(compile(chosen, chosen.source, false));
        // Most get a checksum that fits, or none would reach the decoder.
        input = random.chance(0.1) ? mutateBytes(random, file) : seal(mutateBytes(random, unseal(file)));
        program = decodeProgram(input, LANGUAGE_NAMES);
      } else {
        input = mutateText(random, chosen.source, random.pick(this.cases).source);
        program = compile(chosen, input, random.chance(0.3));
      }
      const engine = random.chance(0.7) ? "opt" : random.pick(ENGINE_NAMES);
      const host = Object.assign(new MemoryHost(new TextEncoder().encode("12 x\n")), quickHost());
      LANGUAGES[program.language].start(new Executable(program, { engine }), { host, args: ["main"], limits: LIMITS });
      return "result";
    } catch (error) {
      try {
        if (error instanceof Fault) checkFault(error);
        else if (!(error instanceof BytecodeError)) throw error;
      } catch (cause) {
        const shown = JSON.stringify(this.target === "bytecode" ? chosen.source : new TextDecoder().decode(input));
        throw new Error(`${this.target}, seed ${seed}: ${shown}\n${cause.stack}`);
      }
      return program ? "fault" : "refused";
    }
  }
}
