// Branches, loops, the return stack, and stretches whose depth varies.
import type { Body, Statements } from "./body.ts";

/** Writes a test and its `then`. The depth is as it was. */
export function condition(body: Body): Body {
  const { random } = body;
  body.push();
  const test = random.pick(["", "1 and", "3 and", "not", "minus nip", "plus nip", "compare", "compare"]);
  if (test !== "compare") return body.say(`${test} then`, -1);
  return body.push().say(`${random.pick(["less", "or-less", "more", "or-more", "equal"])} nip then`, -2);
}

function conditional(body: Body): void {
  const { random, depth } = body;
  const hasElse = random.chance(0.6);
  const after = hasElse ? Math.max(0, depth + random.int(-2, 2)) : depth;
  const branch = () => body.part().statements(3).arrive(after);
  condition(body);
  branch();
  while (random.chance(0.2)) {
    condition(body.say("elif"));
    branch();
  }
  if (hasElse) {
    body.say("else");
    branch();
  }
  body.say("end").depth = after;
}

/** The most rounds that a new loop can afford. */
function roundsFor(body: Body): number {
  return Math.max(1, Math.min(body.random.pick([3, 3, 7, 7, 40]), Math.floor(body.allowance / 30)));
}

function inLoop(body: Body, rounds: number, cell: Body["returnStack"][number]): Body {
  return body.part({ rounds: body.rounds * rounds, breakDepth: body.depth, returnStack: [...body.returnStack, cell] });
}

function countedLoop(body: Body): void {
  const { random } = body;
  const rounds = roundsFor(body);
  const index = random.chance(0.5) ? body.world.freshName("n") : undefined;
  const opener = index ? `for ${index}` : "times";
  if (random.chance(0.5)) body.say(`${random.int(-1, rounds)} ${opener}`);
  else body.push().say(`${random.pick([`${rounds} min`, `abs ${rounds + 1} mod`])} ${opener}`, -1);
  const inner = inLoop(body, rounds, "countdown");
  if (index) inner.declare(index);
  inner.statements().arrive(body.depth).say("loop");
  if (index && random.chance(0.3)) body.readable = [...body.readable, index];
}

/** It may shadow a name, or be skipped. */
function declareLocal(body: Body): void {
  const { random, assignable } = body;
  const name = (random.chance(0.2) && random.pick(assignable)) || body.world.freshName("l");
  if (random.chance(0.3)) condition(body).push().say(`local ${name} end`, -1);
  else body.need(1).say(`local ${name}`, -1);
  body.declare(name);
}

/** It counts in its own cell, or in a variable that nothing else sets. */
function openLoop(body: Body): void {
  const { random } = body;
  const rounds = roundsFor(body);
  const counter = random.chance(0.5) ? body.world.freshName("i") : undefined;
  body.say(counter ? `0 var ${counter} do` : "do");
  const inner = inLoop(body, rounds, "number");
  if (counter) inner.readable = [...body.readable, counter];
  if (random.chance(0.5)) inner.statements(2).arrive(body.depth);
  inner.say(`${counter ? `${counter} inc dup into ${counter}` : "r inc dup tor"} ${rounds} or-more nip then break end`);
  if (random.chance(0.8)) inner.statements().arrive(body.depth);
  inner.say("loop");
}

function leaveEarly(body: Body): void {
  const { breakDepth, returnDepth, random } = body;
  const breaks = breakDepth !== undefined && (returnDepth === undefined || random.chance(0.7));
  if (!breaks && returnDepth === undefined) return;
  const branch = condition(body).part();
  branch.arrive(breaks ? breakDepth : returnDepth).say(breaks ? "break end" : "ret end");
}

function useReturnStack(body: Body): void {
  const [under, top] = [body.returnStack.at(-2), body.returnStack.at(-1)];
  if (under && under !== "private") body.say("yank dup r swap tor tor", 1);
  else if (top === "countdown") body.say(body.random.pick(["r 2 min tor", "r dec tor", "r 1 shr tor"]));
}

function setAside(body: Body): void {
  const inner = body
    .need(1)
    .say("tor", -1)
    .part({ returnStack: [...body.returnStack, "number"] });
  body.depth = inner.statements().say("r", 1).depth;
}

/** The return stack's depth is not known until the program runs. */
function setSomeAside(body: Body): void {
  const { random } = body;
  const hidden = { returnStack: ["private"] } as const;
  if (random.chance(0.5)) {
    body.need(1).push().say("1 and dup then over tor end tor", -1);
    body.depth = body.part(hidden).statements().need(1).say("r then r add end").depth;
    return;
  }
  const count = body.world.freshName("k");
  body
    .need(3)
    .pushSmall(3)
    .say(`dup var ${count} ${random.pick(["push", "revpush"])}`, -1);
  body
    .above(hidden)
    .statements()
    .settle(0)
    .say(`${count} ${random.pick(["pop", "revpop"])}`);
}

/** Paths inside may leave different depths. */
function looseStretch(body: Body): void {
  const { random } = body;
  const [start, end, growth] = random.pick([
    ["mark", "cut", 0],
    ["mark", "count dot ndrop", 0],
    ["mark 0", "count dec times add loop", 1],
    ["depth tor 1", "do depth r r dup tor swap tor inc equal nip then break end xor loop r drop", 1],
  ] as const);
  body
    .say(start)
    .above({ loose: true, returnStack: ["private"] })
    .statements(5);
  body.say(end, growth, 20);
}

/** Long enough for the optimiser to cut the routine into pieces. */
export function longStretch(body: Body): void {
  if (body.rounds < 10) body.need(1).say("\n").say("dup 1 and then inc end 3 mul ".repeat(400), 0, 10).say("\n");
}

function yieldValue(body: Body): void {
  if (body.yields) body.settle(1).say("yield", -1);
}

export const SIMPLE_CONTROL: Statements = [
  [3, leaveEarly],
  [2, useReturnStack],
  [4, declareLocal],
  [8, yieldValue],
];

export const CONTROL: Statements = [
  [8, conditional],
  [5, countedLoop],
  [3, openLoop],
  [2, setAside],
  [1, setSomeAside],
  [2, looseStretch],
];
