// Prints a fault as the `fabris` command does, but for the marked line: a WASI command does not hold its source.
import { CALLERS_AT_EACH_END } from "../../machine/report.ts";
import type { HelperCode } from "../../runtime/helper-code.ts";
import { IMPORTS } from "../../runtime/imports.ts";
import { STDERR, STDOUT } from "../../runtime/output.ts";
import {
  add,
  and,
  convert,
  type Expr,
  eq,
  gtU,
  ltU,
  ne,
  not,
  type Operand,
  or,
  select,
  sub,
  typed,
} from "../../wasm/expression.ts";
import { contextOf, eachCall, fieldOf, recordAt, unpackTables, writeTemplate } from "./fault-code.ts";
import type { FaultTables } from "./fault-tables.ts";
import { FAULT_STATUS, placeOf, type System } from "./system.ts";

const PHRASES = {
  place: "{word}:{0}:{1}",
  error: ": error: ",
  hint: "\nhint: ",
  caller: "\n  {word}",
  times: ", {0} times",
  open: " (",
  close: ")",
  hidden: "\n  … {0} more calls",
  end: "\n",
};

class FaultWriter {
  private readonly phrases: Map<string, number>;

  constructor(
    private readonly code: HelperCode,
    private readonly tables: FaultTables,
  ) {
    this.phrases = new Map(Object.entries(PHRASES).map(([name, text]) => [name, tables.template(text)]));
  }

  write(): void {
    const { code, tables } = this;
    const [causeIndex, , , first, second] = code.params;
    unpackTables(code, tables);
    const { blamed, runs, isInsideWord } = this.survey();
    const cause = code.let(recordAt(tables, "cause", causeIndex));
    const word = fieldOf(code, "instruction", blamed, "word");
    this.sayPlace(blamed);
    this.say("error");
    code.call(writeTemplate, fieldOf(code, "cause", cause, "message"), word, first, second);
    const hint = fieldOf(code, "cause", cause, "hint");
    code.if(ne(hint, 0), () => {
      this.say("hint");
      code.call(writeTemplate, hint, word, first, second);
    });
    code.if(isInsideWord, () => this.sayCallers(runs));
    this.say("end");
  }

  private say(phrase: keyof typeof PHRASES, word: Operand = 0, first: Operand = 0, second: Operand = 0): void {
    const details = [first, second].map((detail) => convert("i64", typed(detail)));
    this.code.call(writeTemplate, this.phrases.get(phrase) as number, word, ...details);
  }

  private sayPlace(instruction: Expr): void {
    const { code } = this;
    const [line, column] = (["line", "column"] as const).map((field) =>
      fieldOf(code, "instruction", instruction, field),
    );
    this.say("place", contextOf(code, instruction, "file"), line, column);
  }

  /** Visits each run of calls from one place in the user's own code. Gives the innermost instruction of all. */
  private eachRun(visit: (instruction: Expr, count: Expr) => void): Expr {
    const { code } = this;
    const [, position, fp] = code.params;
    const [innermost, last, count] = [code.variable(0), code.variable(0), code.variable(0)];
    const endRun = (): void => code.if(ne(count, 0), () => visit(last, count));
    eachCall(code, this.tables, position, fp, (instruction) => {
      code.assign(innermost, select(eq(innermost, 0), instruction, innermost));
      code.if(contextOf(code, instruction, "isShown"), () => {
        code.if(ne(instruction, last), () => {
          endRun();
          code.assignAll([last, count], [instruction, typed(0)]);
        });
        code.assign(count, add(count, 1));
      });
    });
    endRun();
    return innermost;
  }

  private survey(): Record<"blamed" | "runs" | "isInsideWord", Expr> {
    const { code } = this;
    const [blamed, runs, isInsideWord] = [code.variable(0), code.variable(0), code.variable(0)];
    const innermost = this.eachRun((instruction) => {
      code.assign(blamed, select(eq(runs, 0), instruction, blamed));
      code.assign(runs, add(runs, 1));
      code.assign(isInsideWord, or(isInsideWord, contextOf(code, instruction, "isInsideWord")));
    });
    return { blamed: code.let(select(eq(runs, 0), innermost, blamed)), runs, isInsideWord };
  }

  private sayCallers(runs: Expr): void {
    const { code } = this;
    const [index, hidden] = [code.variable(0), code.variable(0)];
    const isInMiddle = ltU(sub(index, CALLERS_AT_EACH_END), sub(runs, 2 * CALLERS_AT_EACH_END));
    const isHidden = and(gtU(runs, 2 * CALLERS_AT_EACH_END + 1), isInMiddle);
    this.eachRun((instruction, count) => {
      code.if(not(isHidden), () => {
        code.if(ne(hidden, 0), () => this.say("hidden", 0, hidden));
        this.say("caller", contextOf(code, instruction, "where"));
        code.if(gtU(count, 1), () => this.say("times", 0, count));
        this.say("open");
        this.sayPlace(instruction);
        this.say("close");
      });
      code.assign(hidden, select(isHidden, add(hidden, count), 0));
      code.assign(index, add(index, 1));
    });
  }
}

export function writeFault(code: HelperCode, system: System, tables: FaultTables): void {
  code.store("i32", placeOf(code, "hasFaulted"), 1);
  code.call(IMPORTS.flush, STDOUT);
  code.store("i32", placeOf(code, "isFaulting"), 1);
  new FaultWriter(code, tables).write();
  code.call(IMPORTS.flush, STDERR);
  system.exit(code, FAULT_STATUS);
}
