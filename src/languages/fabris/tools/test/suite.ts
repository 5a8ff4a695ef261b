// Compiles a Fabris file for testing: `test` and `ok` become services, and each part of the top level a routine.

import type { Source } from "../../../../source/source.ts";
import type { Suite, TestFinder } from "../../../../tools/test/suite.ts";
import type { Modules } from "../../../language.ts";
import { Compiler, hostWord } from "../../compiler.ts";
import { Reader } from "../../reader.ts";
import type { Body, CompilationUnit } from "../../syntax.ts";
import { Tokenizer } from "../../tokenizer.ts";
import { bodyOf, partsOf } from "./parts.ts";

const MARKER = hostWord("test", { inputs: 0, outputs: 0 });

class SplittingReader extends Reader {
  protected override readonly testMarker = MARKER;
  readonly parts: { readonly isTest: boolean; readonly body: Body }[] = [];

  override read(source: Source): CompilationUnit {
    const unit = super.read(source);
    const { items } = unit.top;
    for (const part of partsOf(items.splice(0, items.length - 1), MARKER)) {
      // A module's tests are run when its own file is tested.
      if (part.isTest && part.items[0].span.source !== source) continue;
      const body = bodyOf(part);
      unit.words.push({ body });
      this.parts.push({ isTest: part.isTest, body });
    }
    return unit;
  }
}

function mentionsTests(source: Source): boolean {
  const tokenizer = new Tokenizer(source);
  for (let token = tokenizer.nextLeniently(); token; token = tokenizer.nextLeniently()) {
    if (token.text === MARKER.name) return true;
  }
  return false;
}

function compileSuite(source: Source, modules?: Modules): Suite {
  const compiler = new Compiler({ modules, words: new Map([["ok", { inputs: 2, outputs: 0 }]]) }, SplittingReader);
  compiler.add(source);
  const program = compiler.assembler.finish();
  const indices = new Map(program.routines.map(({ span }, index) => [span, index]));
  const parts = (compiler.reader as SplittingReader).parts.map(({ isTest, body }) => ({
    isTest,
    routine: indices.get(body.span) as number,
  }));
  const starts = new Set(parts.filter(({ isTest }) => isTest).map(({ routine }) => program.routines[routine].start));
  const innerTests = program.code
    .filter(({ op, a }, pc) => op.operands[0] === "service" && program.services[a] === MARKER.name && !starts.has(pc))
    .map(({ span }) => span)
    .filter((span) => span.source === source);
  const words = new Map(parts.map(({ routine }) => [String(routine), routine]));
  return { program: { ...program, words }, parts, innerTests };
}

export const testFinder: TestFinder = { mentionsTests, compileSuite };
