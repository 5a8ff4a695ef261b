// The debugger and the REPL compile in ways of their own, which must not change what a program does.

import { describe, expect, test } from "vitest";
import { LANGUAGE_NAMES, LANGUAGES } from "../../../src/languages/languages.ts";
import { memoryModules } from "../../../src/languages/memory-modules.ts";
import { MemoryHost } from "../../../src/machine/memory-host.ts";
import { decodeSource } from "../../../src/source/decode.ts";
import { locate } from "../../../src/source/source.ts";
import { Stepper } from "../../../src/tools/debug/stepper.ts";
import { Session } from "../../../src/tools/repl/session.ts";
import { readCases } from "../../cases.ts";
import { filesInMemory } from "../../files-in-memory.ts";

/** Each of these pauses at first, and looks at the whole state. */
const STEPS_ONE_BY_ONE = 50;

/** A session has no arguments, and wants each `(` of STABLE closed. */
const isForFilesOnly = ({ args, name, source }) =>
  args || /\barg[cv]\b/.test(source) || name === "if-true-needs-no-close";

function prepare(language, { source: text, files = {}, stdin = "" }) {
  const source = decodeSource(`main${LANGUAGES[language].extensions[0]}`, text);
  const host = Object.assign(new MemoryHost(new TextEncoder().encode(stdin)), { files: filesInMemory(files) });
  const compile = { modules: memoryModules(source, files), echo: (bytes) => host.write(1, bytes) };
  return {
    source,
    options: { language: LANGUAGES[language], host, compile },
    stdout: () => new TextDecoder().decode(host.stdout.view()),
  };
}

/** Those that use an instruction or a service that none before them does. The others would only add time. */
function covering(language, cases) {
  const seen = new Set();
  return cases.filter((each) => {
    const { source, options } = prepare(language, each);
    const { code, services } = LANGUAGES[language].compile(source, options.compile);
    const before = seen.size;
    for (const name of [...code.map(({ op }) => op.name), ...services]) seen.add(name);
    return seen.size > before;
  });
}

describe.each(LANGUAGE_NAMES)("%s", (language) => {
  const cases = covering(
    language,
    readCases(language).filter(({ exit }) => !exit),
  );

  test.for(cases)("$name, in the debugger", (each) => {
    const { source, options, stdout } = prepare(language, each);
    const stepper = new Stepper(source, { ...options, args: [source.name, ...(each.args ?? [])] });
    for (let step = 0; step < STEPS_ONE_BY_ONE && !stepper.isOver; step++) {
      expect(locate(stepper.snapshot().span).line).toBeGreaterThan(0);
      stepper.step();
    }
    expect([stepper.continue(), stdout()]).toEqual(["ended", each.stdout]);
  });

  test.for(cases.filter((each) => !isForFilesOnly(each)))("$name, in the REPL", (each) => {
    const { source, options, stdout } = prepare(language, each);
    const session = new Session(options);
    const { kind } = session.enter(source);
    expect([kind, session.resume().fault, stdout()]).toEqual(["running", undefined, each.stdout]);
  });
});
