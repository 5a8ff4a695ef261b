// Few names are used in many roles, so that locals, globals, macros and computed ids meet in every way. Programs end
// because loops are bounded by what no name can reach, and each call spends from a budget.
import type { Fuzzer, Outcome, Sample } from "./frame/fuzzer.ts";
import type { Random } from "./frame/random.ts";

const VARIABLES = ["a", "b", "i", "n", "x"];
const ROUTINES = ["f", "g", "h", "m"];
const NUMBERS = ["0", "0", "1", "1", "2", "3", "7", "-1", "-5", "64", "0xffffffffff", "-9223372036854775808", "'é'"];
const FLOATS = ["0.5", "2.0", "-3.25", "1.0e10", "0.1"];
const STRINGS = ['"ab"', '""', '"é\\n"', '"x\\0y"'];
const BINARY = "+ + - * & | ^ << >> = != < <= > >= u< u>= and or".split(" ");
const DIVISIONS = ["/", "%", "u/", "u%"];
const FORMATS = ["%d", "[%5d]", "%x %%", "%-4u|", "%#o", "%+.3i"];

/** Each pass of a loop and each call takes one from this. */
const BUDGET = 150;

type Choice = readonly [weight: number, make: () => string];

interface Place {
  readonly depth: number;
  /** The variables that are probably bound here. */
  readonly bound: string[];
  readonly inLoop?: boolean;
  readonly canReturn?: boolean;
}

function draw(random: Random): string {
  const sometimes = (weight: number): number => (random.chance(0.3) ? weight : 0);
  const [risky, computed, callbacks, boxed, nested, twice] = [0.15, 1, 1.5, 1.5, 0.3, 0.5].map(sometimes);
  const computesDefinitions = random.chance(0.3);
  const one = (...choices: Choice[]): string => random.weighted(choices)();
  const word = (words: string): string => random.pick(words.split(" "));
  const defined: string[] = [];
  const spend = (leave: string): string => `budget fetch 0 < if ${leave} end budget --store`;
  const inner = (place: Place, more = {}): Place => ({
    ...place,
    depth: place.depth - 1,
    bound: [...place.bound],
    ...more,
  });
  // The compiler can follow an id through shuffles, but not through arithmetic.
  const hidden = (name: string): string => `$${name} ${random.pick(["dup drop", "0 +", "0 +"])}`;
  const id = (name: string): string => one([6, () => `$${name}`], [computed, () => hidden(name)]);
  const known = ({ bound }: Place): string =>
    random.pick(random.chance(risky / 3) ? [...VARIABLES, ...ROUTINES] : bound);
  // A word such as `+set` would run a routine with an id on the stack, and the value of an id is unspecified.
  const variable = (place: Place): string => [known(place), "a"].find((name) => VARIABLES.includes(name));
  const routine = (): string => random.pick(random.chance(risky) ? ROUTINES : defined);
  const bind = (place: Place, name = random.pick(random.chance(risky / 5) ? ROUTINES : VARIABLES)): string => {
    place.bound.push(name);
    return id(name);
  };

  const literal = (): string =>
    random.pick([...STRINGS, "[ 4 , 5 ]", '[ "ab" , "c" ] fetch', `${word("0 1")} spelling`, '"xyz" 8 +']);

  const float = (place: Place): string =>
    one(
      [2, () => random.pick(FLOATS)],
      [1, () => `${value(place, 0)} ${word("itof utof")}`],
      [1, () => `${float(place)} ${random.pick(FLOATS)} ${word("f+ f- f* f/ f%")}`],
    );

  const value = (place: Place, depth = 2): string => {
    const part = (): string => value(place, depth - 1);
    const canCall = Math.min(defined.length, depth);
    return one(
      [3, () => random.pick(NUMBERS)],
      [place.bound.length && 5, () => known(place)],
      [place.bound.length && callbacks, () => `${hidden(known(place))} exec`],
      [boxed, () => `${id(random.pick(VARIABLES))} addr dup if fetch end`],
      [0.3, () => word("P E E.v")],
      [0.5, () => `cell ${word("P.u P.v")} fetch`],
      [2 * depth, () => `${part()} ${part()} ${random.pick(BINARY)}`],
      [0.3 * depth, () => `${part()} ${part()} ${random.chance(risky) ? "" : "1 |"} ${random.pick(DIVISIONS)}`],
      [0.4 * depth, () => `${part()} ${word("neg ++ -- ~ not buf")}`],
      [0.2 * depth, () => `${part()} ${part()} ${part()} select`],
      [0.2 * depth, () => `${float(place)} ${word("ftoi ftou")}`],
      [0.2 * depth, () => `[ ${part()} , ${part()} , 3 ] ${word("P.u P.v")} fetch`],
      [0.1 * depth, () => `[ ${part()} if 4 , end ${part()} ] fetch`],
      [0.1 * depth, () => `${random.pick(STRINGS)} dup ++store fetch`],
      [0.1 * depth, () => `${word("8 24 6000")} allot dup fetch 9 rot store`],
      [0.3 * depth, () => `${literal()} ${random.pick(NUMBERS)} drop ${word("peek peek poke fetch")}`],
      [0.05 * depth, () => "large"],
      [canCall, () => `${part()} ${routine()}`],
      [canCall * callbacks, () => `${part()} ${part()} if $${routine()} else $${routine()} end exec`],
    );
  };

  const block = (place: Place, most = 3): string => random.list(0, most, () => statement(place)).join("\n");

  const countedLoop = (place: Place): string => {
    const kind = word("for for for for ufor");
    const head = `${bind(place)} ${kind}`;
    const small = (): string => one([3, () => word("0 1 3 4 -2")], [1, () => `${value(place, 1)} 4 %`]);
    const clauses = ["from", "to", "step"].filter((clause) => random.chance(clause === "to" ? 0.9 : 0.3));
    const header = (random.chance(0.3) ? clauses.reverse() : clauses).map((clause) => `${small()} ${clause}`);
    return `${head} ${header.join(" ")} ${spend("break")}\n${block(inner(place, { inLoop: true }))} end`;
  };

  const selection = (place: Place): string => {
    const cases = (): string => random.list(1, 2, () => `${value(inner(place), 1)} case`).join(" ");
    const runs = random.list(1, 2, () => `${cases()} ${block(inner(place), 2)} pass`);
    return `${value(place, 1)} switch ${runs.join("\n")} ${block(inner(place), 1)} end`;
  };

  const definition = (name: string, outer: Place): string => {
    const kind = word("func func macro");
    const place = { depth: 2, bound: outer.bound.filter(() => random.chance(0.6)), canReturn: true };
    if (random.chance(0.4)) defined.push(name);
    const argument = random.chance(0.7) ? `dup ${bind(place)} set` : "";
    const body = `${spend("return")} ${argument}\n${block(place, 5)} ${value(place)} +`;
    const last = (): string => block({ depth: 1, bound: [...outer.bound] }, 2);
    const deferred = random.chance(0.25) ? `defer budget fetch 0 >= if ${last()} end` : "";
    defined.push(name);
    return `${computesDefinitions ? id(name) : `$${name}`} ${kind} ${body} ${deferred} end`;
  };

  const statement = (place: Place): string => {
    const { depth, bound, inLoop, canReturn } = place;
    const loop = (): Place => inner(place, { inLoop: true });
    return one(
      [5, () => `${value(place)} ${bind(place)} set`],
      [bound.length && 2, () => `${value(place)} ${id(variable(place))} ${word("+ - * ^ and <<")}set`],
      [bound.length && 1, () => `${id(variable(place))} ${word("++ -- not null")}set`],
      [bound.length && boxed, () => `${value(place)} ${id(known(place))} addr store`],
      [boxed, () => `${id("r")} addr not if cell ${id("r")} ref end ${value(place)} $r +set r puti`],
      [risky, () => `cell ${bind(place)} ref`],
      [0.5, () => `${value(place)} cell ${word("P.u P.v")} store`],
      [4, () => `${value(place)} ${word("puti putu")}`],
      [0.4, () => `${float(place)} putf`],
      [0.4, () => `${random.pick(STRINGS)} ${word("puts putsln")}`],
      [0.5, () => `${value(place)} "${random.pick(FORMATS)}" ${random.pick(["printf", "out File.printf"])}`],
      [0.2, () => "show"],
      [risky, () => word("drop 5 E.w x.u getc exit")],
      [depth, () => `${value(place)} if ${block(inner(place))} end`],
      [depth, () => `${value(place)} if ${block(inner(place))} else ${block(inner(place))} end`],
      [depth, () => countedLoop(place)],
      [0.1 * depth, () => `$y ffor ${word("2.0 -1.0")} to ${word("0.75 -0.5")} step y putf end y putf`],
      [0.5 * depth, () => `loop ${spend("break")} ${block(loop())} ${value(place)} while ${block(loop())} end`],
      [0.5 * depth, () => selection(place)],
      [inLoop ? 1 : 0, () => `${value(place)} if ${word("break continue")} end`],
      [canReturn ? 1 : 0, () => `${value(place)} if return end`],
      [nested * Math.min(depth, 1), () => `$k addr drop once fetch if once nullstore $k func 7 end end k puti`],
    );
  };

  const top: Place = { depth: 3, bound: [] };
  const define = (name: string): string =>
    random.chance(twice)
      ? `${value(top, 0)} if ${definition(name, top)} else ${definition(name, top)} end`
      : definition(name, top);
  const parts = ROUTINES.flatMap((name) => [block(top, 2), random.chance(0.85) ? define(name) : ""]);
  const other = "$P struct $v member $w member $u member end";
  const record = `${twice ? `${word("0 1")} if ${other} else` : "1 if"} $P struct $u member $v member end end`;
  return `io #import ${[...VARIABLES, ...ROUTINES, "r", "w"].map((name) => `$${name} drop`).join(" ")}
[ ${BUDGET} ] $budget set [ 1 , 2 , 3 ] $cell set [ 1 ] $once set stdout $out set
${record} $E enum $u member $v member end
$peek func $p set p fetch end $poke func dup ++store peek end $spelling func if "one" else "two" end end
$large func 300000 allot dup fetch 9 rot store end
${parts.join("\n")}
${block(top, 8)}
`;
}

/** A macro that is inlined is no active word, and an id on the stack changes the numbers in an underflow's message. */
function withoutCalls({ fault, ...rest }: Outcome): unknown {
  return {
    ...rest,
    fault: fault && { ...fault, notes: [], message: fault.message.replace(/^(stack underflow).*/, "$1") },
  };
}

export default {
  generate: (random): Sample => ({ source: draw(random), stdin: "é" }),
  variants: {
    callable: { compileOptions: { callable: true } },
    "dynamic names": { compileOptions: { dynamicNames: true }, view: withoutCalls },
  },
} satisfies Fuzzer;
