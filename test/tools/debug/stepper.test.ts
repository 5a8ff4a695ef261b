import { describe, expect, test } from "vitest";
import { LANGUAGES } from "../../../src/languages/languages.ts";
import { MemoryHost } from "../../../src/machine/memory-host.ts";
import { locate, textOf } from "../../../src/source/source.ts";
import { Stepper } from "../../../src/tools/debug/stepper.ts";

function start(text, language = "fabris", stdin = "") {
  return new Stepper(
    { name: "main", text },
    { language: LANGUAGES[language], host: new MemoryHost(new TextEncoder().encode(stdin)) },
  );
}

/** The next word, and the stack before it. */
function view(stepper) {
  const { span, stack, status } = stepper.snapshot();
  return [...stack, `<${span ? textOf(span) : status}>`].join(" ");
}

function walk(stepper, command = "step") {
  const views = [view(stepper)];
  while (!stepper.isOver) {
    stepper[command]();
    views.push(view(stepper));
  }
  return views;
}

function at(word, text, language) {
  const stepper = start(text, language);
  stepper.setBreakpoints([{ word }]);
  expect(stepper.continue()).toBe("breakpoint");
  return stepper;
}

test("a call shows the locals that its next word can name", () => {
  const stepper = at("neg", "def f of n as 5 local a 2 for i loop 1 for i i neg drop loop 6 local b ret 9 f");
  const shown = stepper.snapshot().calls[0].parameters.map(({ name, value }) => `${name}=${value}`);
  expect(shown).toEqual(["n=9", "a=5", "i=0"]);
});

describe("steps", () => {
  test("pass over a library word, but not over the user's block that it calls", () => {
    expect(walk(start("use math 12 18 gcd"))).toEqual(["<12>", "12 <18>", "12 18 <gcd>", "6 <ended>"]);
    const stepper = at("sort-by", "use array new-array 2 over append 1 over append [ less ] sort-by");
    stepper.step();
    expect(textOf(stepper.snapshot().span)).toBe("less");
  });

  test("are the words of Fabris, also those that are compiled as one", () => {
    expect(walk(start("1 2 lt nip"))).toEqual(["<1>", "1 <2>", "1 2 <lt>", "1 2 -1 <nip>", "1 -1 <ended>"]);
  });

  test("go into a word, and next goes over it", () => {
    const text = "def sq of n as n n mul ret 3 sq inc";
    expect(walk(start(text)).join()).toBe("<3>,3 <sq>,<n>,3 <n>,3 3 <mul>,9 <ret>,9 <inc>,10 <ended>");
    expect(walk(start(text), "next").join()).toBe("<3>,3 <sq>,9 <inc>,10 <ended>");
  });

  test("next goes over a tail call, and finish leaves the word", () => {
    const text = "def a 1 2 ret def b a ret b 7";
    for (const command of ["next", "finish"]) {
      const stepper = at("b", text);
      expect(view(stepper)).toBe("<a>");
      stepper[command]();
      expect(view(stepper)).toBe("1 2 <7>");
    }
  });

  test("are the instructions of STABLE", () => {
    expect(walk(start("{S#*}3S", "stable")).slice(-6).join()).toBe("<3>,3 <S>,3 <#>,3 3 <*>,9 <}>,9 <ended>");
  });

  test("of an empty program are none", () => {
    for (const language of ["fabris", "sabr", "stable"]) expect(start("", language).status).toBe("ended");
  });
});

describe("the return stack", () => {
  test.each([
    ["in locals", "1 tor 2 tor 0 neg r r", [1n, 2n]],
    ["on the auxiliary stack", "1 2 1 inc revpush 0 neg", [1n, 2n]],
    ["with the cells of loops", "9 tor 3 times do 0 neg loop loop", [9n, 2n, 0n]],
  ])("is shown when it is kept %s", (_, text, expected) => {
    expect(at("neg", text).snapshot().calls[0].returnStack).toEqual(expected);
  });

  test("is each call's own, as the parameters are", () => {
    const { calls } = at("neg", "def f of x as x 0 inc revpush 0 neg ret 7 0 inc revpush 5 f").snapshot();
    expect(calls).toMatchObject([
      { name: "f", returnStack: [5n], parameters: [{ name: "x", value: 5n }] },
      { kind: "top", returnStack: [7n] },
    ]);
  });
});

describe("breakpoints", () => {
  test("on a line stop each time, and move down to code", () => {
    const stepper = start("0 3 times\n\ninc inc\nloop");
    stepper.setBreakpoints([{ line: 2 }]);
    expect(stepper.placesOf({ line: 2 }).map(locate)).toEqual([{ line: 3, column: 1 }]);
    expect(walk(stepper, "continue").join()).toBe("<0>,0 <inc>,2 <inc>,4 <inc>,6 <ended>");
  });

  test("on a word stop once for each call, though it starts with a loop", () => {
    const stepper = at("f", "def f do dec dup zero nip then break end loop ret 5 f");
    expect(stepper.continue()).toBe("ended");
  });
});

test.each([
  ["fabris", "1 2 3 0 div", "1 2 3 0 <div>"],
  ["fabris", "def f of a b as ret 4 f", "4 <f>"],
  ["sabr", "5 7 0 /", "5 7 0 </>"],
  ["stable", "5 7 0/", "5 7 0 </>"],
])("a fault in %s leaves the state from before its word: %s", (language, text, expected) => {
  const stepper = start(text, language);
  expect(stepper.continue()).toBe("fault");
  expect(stepper.snapshot().fault.severity).toBe("error");
  if (!text.startsWith("def")) expect(view(stepper)).toBe(expected);
  stepper.back();
  expect(view(stepper)).toBe(expected);
});

test("an endless loop can be interrupted and resumed, even inside one word", () => {
  for (const text of ["0 do inc loop", "macro spin 0 do inc loop mend spin"]) {
    const stepper = start(text);
    expect(stepper.continue(() => true)).toBe("running");
    const [before] = stepper.snapshot().stack;
    expect(before).toBeGreaterThan(1000n);
    expect(stepper.resume(() => true)).toBe("running");
    expect(stepper.snapshot().stack[0]).toBeGreaterThan(before);
  }
});

test("going back gives the same snapshots, with input and output", () => {
  const stepper = start("^#,^#,+.", "stable", "ab");
  const snapshots = [];
  for (; !stepper.isOver; stepper.step()) snapshots.push(structuredClone(stepper.snapshot()));
  expect(stepper.snapshot().output).toBe("ab195");
  for (const snapshot of snapshots.reverse()) {
    stepper.back();
    expect(stepper.snapshot()).toEqual(snapshot);
  }
});
