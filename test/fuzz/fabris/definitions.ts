// Each of these writes a definition at the top level, and gives the word that later code may call.
import { Body, type Word } from "./body.ts";
import { pushReference, REFERENCE_COST, randomEffect } from "./calls.ts";

type Definition = (top: Body) => Word | undefined;

function bodyFor({ world, words, random }: Body, changes: Partial<Body>, more: Word[] = []): Body {
  return Object.assign(new Body(world, [...words, ...more], random.pick([20, 100, 400, 2000])), changes);
}

function parameters(count: number): string[] {
  return ["pa", "pb", "pc", "pd", "pe", "pf"].slice(0, count);
}

function named(names: readonly string[]): Partial<Body> {
  return { readable: names, assignable: names };
}

function define(top: Body, name: string, head: string, body: Body): number {
  top.say(`\ndef ${name} ${head} ${body.text} ret\n`, 0, 0);
  return body.whole.cost + 2;
}

/** A word may end in a call that is a tail call, with no settling after it. */
function finish(body: Body, outputs: number): void {
  const last = body.random.chance(0.3) && body.choose(body.words.filter((word) => word.outputs <= outputs));
  if (last) body.arrive(outputs - last.outputs + last.inputs).callAsIs(last);
  else body.arrive(outputs);
}

const plain: Definition = (top) => {
  const { inputs, outputs } = randomEffect(top);
  const call = top.world.freshName("w");
  const names = parameters(inputs);
  const form = inputs === 0 ? "stack" : top.random.pick(["stack", "stack", "of", "in"] as const);
  const head = { stack: "", of: `of ${names.join(" ")} as`, in: `in ${names.join(" ")} out ${outputs}` }[form];
  const body = bodyFor(top, {
    ...(form !== "stack" && named(names)),
    depth: form === "of" ? 0 : inputs,
    returnDepth: outputs,
    loose: top.random.chance(form === "in" ? 0.6 : 0.15),
  });
  finish(body.statements(top.random.pick([2, 4, 8])), outputs);
  return {
    call,
    inputs,
    outputs,
    cost: define(top, call, head, body),
    loose: body.loose && form !== "in",
    isNamed: true,
  };
};

/** Its last input counts down to the base case. */
const recursive: Definition = (top) => {
  const { random } = top;
  const { inputs, outputs } = randomEffect(top);
  const call = top.world.freshName("rec");
  const names = parameters(inputs);
  const hasNames = random.chance(0.5);
  const shape = random.pick(["tail", "once", "once", "twice"] as const);
  const body = bodyFor(top, { budget: 60, returnDepth: outputs, loose: random.chance(0.15), nesting: 1 });
  if (hasNames) Object.assign(body, { readable: [...names, "left"], assignable: names });
  else body.depth = inputs;
  const usesElse = random.chance(0.5);
  body.say(hasNames ? "left 1 less nip then" : "1 less then drop");
  body
    .part()
    .statements(2)
    .arrive(outputs)
    .say(usesElse ? "else" : "ret end");
  if (!hasNames) body.say("tor").returnStack = ["number"];
  const again = random.pick([call, call, call, `ref ${call} call`, `[ ${call} ] call`, `${call}-again`]);
  const recur = (counter: string) => body.say(`${hasNames ? "left" : counter} dec ${again}`, outputs - inputs);
  if (random.chance(0.7)) body.statements(2);
  if (shape === "tail") {
    body.arrive(inputs);
    recur("r");
  } else {
    for (let calls = shape === "twice" ? 2 : 1; calls > 0; calls--) {
      body.need(inputs);
      recur("r dup tor");
      if (random.chance(0.6)) body.statements(2);
    }
    body.arrive(outputs);
  }
  if (usesElse) body.say("end");
  const once = define(top, call, hasNames ? `of ${names.join(" ")} left as` : "", body);
  if (again.endsWith("-again")) top.say(`def ${again} ${call} ret\n`, 0, 0);
  const prepare = (caller: Body) => caller.pushSmall(shape === "twice" ? 3 : 7);
  return { call, inputs, outputs, cost: once * (shape === "twice" ? 15 : 8), loose: body.loose, prepare };
};

/** Its last input is a reference. */
const higherOrder: Definition = (top) => {
  const [effect, given] = [randomEffect(top), randomEffect(top)];
  const call = top.world.freshName("with");
  const action = { ...given, call: "action call", cost: REFERENCE_COST };
  const body = bodyFor(top, { depth: effect.inputs, returnDepth: effect.outputs, budget: 600 }, [action]);
  finish(body.statements(2).call(action).statements(2), effect.outputs);
  const cost = define(top, call, "of action as", body);
  return { ...effect, call, cost, prepare: (caller) => pushReference(caller, given) };
};

const slot: Definition = (top) => {
  const effect = randomEffect(top);
  const name = top.world.freshName("slot");
  const words = [...top.words];
  const isDyn = top.random.chance(0.6);
  if (isDyn) top.say(`\ndyn ${name}`);
  if (isDyn && top.random.chance(0.6)) {
    const body = bodyFor(top, { depth: effect.inputs, budget: REFERENCE_COST });
    define(top, name, "", body.statements().settle(effect.outputs));
  } else {
    pushReference(top, effect);
    top.say(`${isDyn ? "as" : "var"} ${name}\n`);
  }
  top.world.slots.push({ ...effect, words, set: `${isDyn ? "as" : "into"} ${name}` });
  return { ...effect, call: isDyn ? name : `${name} call`, cost: REFERENCE_COST, isNamed: isDyn };
};

const generator: Definition = (top) => {
  const { random } = top;
  const call = top.world.freshName("gen");
  const names = parameters(random.int(0, 2));
  const body = bodyFor(top, { ...named(names), yields: true, budget: 300 })
    .statements(3)
    .settle(0);
  const [start, cell] = random.pick([
    ["do", "number"],
    ["3 times", "countdown"],
    ["3 for round", "countdown"],
  ] as const);
  body
    .say(start)
    .part({ rounds: 3, breakDepth: 0, returnStack: [cell] })
    .statements(3)
    .settle(1)
    .say("yield loop");
  body.push().say("0");
  const cost = define(top, call, names.length > 0 ? `of ${names.join(" ")} as` : "", body);
  top.world.generators.push({ call, inputs: names.length, outputs: 1, cost });
  return undefined;
};

const macro: Definition = (top) => {
  const effect = randomEffect(top);
  const call = top.world.freshName("m");
  const body = bodyFor(top, { depth: effect.inputs, budget: 20, nesting: 2 }).statements(3).settle(effect.outputs);
  top.say(`\nmacro ${call} ${body.text} mend\n`, 0, 0);
  return { ...effect, call, cost: body.whole.cost };
};

export const DEFINITIONS: readonly (readonly [number, Definition])[] = [
  [10, plain],
  [3, recursive],
  [2, higherOrder],
  [2, slot],
  [2, generator],
  [1, macro],
];
