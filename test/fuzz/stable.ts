// Programs are drawn freely, and kept if the model interpreter sees them end.
import { runModel } from "../languages/stable/model.ts";
import type { Fuzzer, Sample } from "./frame/fuzzer.ts";
import type { Random } from "./frame/random.ts";

const REGISTERS = [..."abcpqz"];
const FUNCTIONS = [..."FGHZ"];
const ADDRESSES = [0, 1, 2, 15, 25, 26, 27, 1000, 1999, 2000, 3999];
const NUMBERS = [0, 0, 1, 1, 2, 3, 5, 7, 26, 255, 4000, 2147483647, 2147483648, 4294967295];

/** Most programs that fault are drawn again, or few would run to their end. */
const FAULTS_KEPT = 0.04;

type Choice = readonly [weight: number, make: () => string];

function draw(random: Random): string {
  const sometimes = (weight: number): number => (random.chance(0.4) ? weight : 0);
  const [modes, trace, computed, skips, loose, rebinding] = [4, 1, 1, 3, 6, 2].map(sometimes);
  const one = (...choices: Choice[]): string => random.weighted(choices)();
  const register = (): string => (random.chance(0.75) ? random.pick(REGISTERS) : "");
  const pick = (characters: string): string => random.pick([...characters]);

  const value = (depth = 2): string =>
    one(
      [4, () => `${random.pick(NUMBERS)} `],
      [modes, () => `${random.int(0, 9)}.${random.pick(["", "5", "25", "1.5"])} `],
      [4, () => `${register()};`],
      [1, () => `${random.pick(ADDRESSES)}${random.pick(REGISTERS)}:?`],
      [0.5, () => random.pick(["^", "`k", "`+", "12'", "#", "@"])],
      [depth, () => value(depth - 1) + pick("_~")],
      [3 * depth, () => value(depth - 1) + value(depth - 1) + pick("++--**&|<<>>==/%")],
    );

  const loop = (body: string): string => {
    const counter = pick("ijk");
    return one(
      [3, () => `${random.int(1, 4)}${counter}:1[${body}${counter}-;${register()}]\\`],
      [2, () => `${random.int(0, 4)}[${body}1-#]\\`],
      [1, () => `${value()}[${body}${value()}]`],
    );
  };

  const extension = (): string =>
    one(
      [modes, () => `${pick("00115")}'`],
      [trace, () => random.pick(["3'", "4'", "10'"])],
      [computed, () => `${value(1)}${random.pick([1, 5, 7, 15])}&'`],
      [0.3, () => random.pick(["2'", "13'", "14'", "0 9'", "1 9'", "1 7'", `${value()}11'`])],
    );

  const definition = (name: string): string =>
    one(
      [4, () => `{${name}${block(2, false)}}`],
      [1, () => `{${name}#7&(7&1-${statement(0, false)}#${random.pick(FUNCTIONS)}${pick("+\\$")})}`],
    );

  const statement = (depth: number, isTop: boolean): string =>
    one(
      [4, () => `${value()}.32,`],
      [4, () => `${value()}${register()}:`],
      [2, () => `${random.pick(ADDRESSES)}${random.pick(REGISTERS)}:${value(0)}!`],
      [2, () => `${random.pick(REGISTERS)}${random.pick(["", "+", "-", " +"])} `],
      [1, () => random.pick(['"text"', "10,", "0( it's a Note )"])],
      [isTop ? 5 : 1, () => random.pick(FUNCTIONS)],
      [0.3 + modes + trace + computed, extension],
      [1 + loose, () => random.pick([value(), value(), "\\", "\\", "#", "$", "@", "#.", "@.", pick("+<=.?!")])],
      [skips, () => random.pick([`${value()}(`, ")", ")"])],
      [2 * depth, () => `${value()}(${block(depth - 1, isTop)})`],
      [1.5 * depth, () => loop(block(depth - 1, isTop))],
      [(skips * depth) / 3, () => `${value()}(${loop(`${block(0, isTop)})${block(depth - 1, isTop)}`)}`],
      [(skips * depth) / 3, () => `${loop(`${block(depth - 1, isTop)}${value()}(`)})`],
      [isTop ? rebinding : 0, () => definition(random.pick(FUNCTIONS))],
    );

  const block = (depth: number, isTop: boolean): string =>
    random.list(1, 4, () => statement(depth, isTop)).join(random.pick(["", " ", "\n"]));

  const definitions = FUNCTIONS.filter(() => random.chance(0.95)).map(definition);
  return `2'${[...definitions, ...random.list(1, 5, () => block(2, true))].join("\n")} 1'a;.b;.p;.#.@.`;
}

const fuzzer: Fuzzer = {
  generate(random) {
    for (;;) {
      const args = random.list(0, 3, () => String(random.int(-2, 30)));
      const sample: Sample = { source: draw(random), stdin: "some keys\n", args };
      const outcome = runModel(sample);
      if (outcome && (outcome.faultAt === undefined || random.chance(FAULTS_KEPT))) return sample;
    }
  },
  variants: {
    "no data flow": { compileOptions: { dataFlow: false } },
    callable: { compileOptions: { callable: true } },
  },
  pieces: /"[^"]*"|`.|\{[A-Z]|\d+\s*|\S\s*/g,
};

export default fuzzer;
