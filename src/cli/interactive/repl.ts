import type { CompileOptions } from "../../languages/language.ts";
import { CallError } from "../../node/call-error.ts";
import { sourceOf } from "../../node/sources.ts";
import { VERSION } from "../../node/version.ts";
import { type Diagnostic, type Fault, quote } from "../../source/diagnostic.ts";
import { printable, renderExcerpt } from "../../source/render.ts";
import { describePlace, type Source, textOf } from "../../source/source.ts";
import { didYouMean } from "../../source/suggest.ts";
import { type Result, Session } from "../../tools/repl/session.ts";
import { Transcript } from "../../tools/repl/transcript.ts";
import type { Language } from "../../tools/toolkit.ts";
import { columns } from "../flags.ts";
import { conclude, STATUS } from "../outcome.ts";
import { completeFrom, type Partner } from "./converse.ts";
import { CANCELLED, type Completer, type Dialogue } from "./dialogue.ts";
import { SessionModules } from "./session-modules.ts";
import { bindingLines, ITEMS_AT_A_GLANCE, stackLine } from "./views.ts";

const COMMANDS = {
  ":help": { operand: "[WORD]", help: "Explain a word, or list these commands" },
  ":words": { operand: "", help: "List the words that you have defined" },
  ":vars": { operand: "", help: "Show the variables" },
  ":clear": { operand: "", help: "Empty the stack" },
  ":load": { operand: "FILE", help: "Run a file as an entry, and keep what it defines" },
  ":quit": { operand: "", help: "Leave, as Ctrl-D does" },
} as const;

type CommandName = keyof typeof COMMANDS;

export const REPL_COMMANDS_HELP = columns(
  Object.entries(COMMANDS).map(([name, { operand, help }]) => [`${name} ${operand}`, help]),
);

/** For an entry that starts with `help`, `quit` or `:wrods`. */
function commandHint({ reason, span }: Diagnostic): string | undefined {
  if (span.start > 0 || reason !== "undefined") return undefined;
  const word = textOf(span);
  if (Object.hasOwn(COMMANDS, `:${word}`)) return `did you mean ${quote(`:${word}`)}?`;
  if (!word.startsWith(":")) return undefined;
  return Object.hasOwn(COMMANDS, word)
    ? `${quote(word)} takes nothing after it`
    : (didYouMean(word, Object.keys(COMMANDS)) ?? "`:help` lists the commands");
}

/** Each check reads the whole session again, which a long script should not wait for. */
const MOST_PIPED_CHECKS = 100;

export interface ReplOptions {
  readonly language: Language;
  readonly compile: CompileOptions;
  readonly showsStack: boolean;
}

export class Repl implements Partner {
  private readonly session: Session;
  private readonly modules = new SessionModules();
  private readonly transcript: Transcript;
  private checksLeft: number;
  /** The entry so far, and what it would fault with if nothing came after. */
  private unfinished?: { readonly text: string; readonly fault: Fault };
  private entries = 0;
  private hasFailed = false;
  private exitStatus?: number;

  constructor(
    private readonly dialogue: Dialogue,
    private readonly options: ReplOptions,
  ) {
    const compile = { ...options.compile, modules: this.modules };
    this.session = new Session({ language: options.language, compile, host: dialogue.host() });
    this.transcript = new Transcript(options.language, compile);
    this.checksLeft = dialogue.isTerminal ? Number.POSITIVE_INFINITY : MOST_PIPED_CHECKS;
  }

  readonly complete: Completer = (line) => {
    const words = [...this.session.vocabulary().keys()];
    if (/^:\S*$/.test(line)) return completeFrom(line, Object.keys(COMMANDS));
    return completeFrom(line, /\$\S*$/.test(line) ? words.map((word) => `$${word}`) : words);
  };

  async run(): Promise<number> {
    const { dialogue } = this;
    const prompt = `${this.options.language.name}> `;
    if (dialogue.isTerminal) dialogue.say(`fabris ${VERSION}. Type :help for help, and Ctrl-D to leave.`);
    try {
      while (this.exitStatus === undefined) {
        const line = await dialogue.ask(this.unfinished ? "... ".padStart(prompt.length) : prompt);
        if (line === undefined) break;
        if (line === CANCELLED) this.cancel();
        else await this.take(line);
      }
      if (this.unfinished) this.fail(this.unfinished.fault);
    } finally {
      this.session.close();
    }
    // Someone at a terminal has seen each fault, and dealt with it.
    return this.exitStatus || (this.hasFailed && !dialogue.isTerminal ? STATUS.fault : STATUS.success);
  }

  private async take(line: string): Promise<void> {
    const [, name, operand] = /^\s*(\S*)\s*(.*)$/s.exec(line) as RegExpExecArray;
    const { unfinished } = this;
    if (!unfinished && Object.hasOwn(COMMANDS, name) && (COMMANDS[name as CommandName].operand || !operand)) {
      this.dialogue.remember(line);
      const status = await conclude("fabris", async () => {
        await this.command(name as CommandName, operand.trimEnd());
        return STATUS.success;
      });
      this.hasFailed ||= status !== STATUS.success;
    } else if (unfinished || name) {
      if (!unfinished) this.entries++;
      const text = `${unfinished?.text ?? ""}${line}\n`;
      const source = { name: `<entry ${this.entries}>`, text };
      const result = this.enter(source);
      this.unfinished = result.kind === "unfinished" ? { text, fault: result.fault } : undefined;
      if (this.unfinished) return;
      this.dialogue.remember(text.trimEnd());
      await this.evaluate(source, result);
    }
  }

  private cancel(): void {
    if (this.unfinished) this.dialogue.remember(this.unfinished.text.trimEnd());
    this.unfinished = undefined;
  }

  private enter(source: Source): Result {
    this.modules.beginEntry();
    return this.session.enter(source);
  }

  private async evaluate(source: Source, entered: Result): Promise<void> {
    const { session, dialogue } = this;
    let result = entered;
    const isDone = await dialogue.drive((shouldPause) => {
      if (result.kind === "running") result = session.resume(shouldPause);
      return result.kind !== "running";
    });
    if (!isDone && result.kind === "running") session.interrupt();
    if ("fault" in result) this.fail(result.fault);
    if (entered.kind === "running") this.check(source, result);
    if (result.kind === "exit") this.exitStatus = result.status & 0xff;
    else this.showStack();
  }

  /** An entry that has not run to its end counts only for what it has defined. */
  private check(source: Source, result: Result): void {
    if (this.checksLeft === 0) return;
    const defines = this.session.definesWords(source);
    if (defines || result.kind === "done") this.transcript.add(source);
    if (!defines) return;
    this.checksLeft--;
    const shown = "fault" in result ? result.fault.diagnostic.span : undefined;
    for (const warning of this.transcript.checkLast(this.session.topLevelOf(source))) {
      if (shown?.source !== source || shown.start !== warning.span.start) this.dialogue.report(warning);
    }
  }

  private async command(name: CommandName, operand: string): Promise<void> {
    const { session, dialogue } = this;
    switch (name) {
      case ":help":
        return dialogue.say(operand ? this.explain(operand) : REPL_COMMANDS_HELP);
      case ":words": {
        const own = [...session.vocabulary().values()].filter(({ isOwn }) => isOwn);
        return dialogue.say(printable(own.map(({ name }) => name).join(" ")) || "no words are defined yet");
      }
      case ":vars":
        return dialogue.say(
          bindingLines(session.variables(), (cell) => session.spell(cell)).join("\n") || "no variables",
        );
      case ":clear":
        session.clearStack();
        return this.showStack();
      case ":load": {
        if (!operand || operand === "-") throw new CallError(":load needs the name of a file");
        const source = sourceOf(operand);
        return this.evaluate(source, this.enter(source));
      }
      case ":quit":
        this.exitStatus = STATUS.success;
    }
  }

  private explain(word: string): string {
    const vocabulary = this.session.vocabulary();
    const term = vocabulary.get(word);
    if (!term) throw new CallError(`there is no word ${quote(word)}`, didYouMean(word, vocabulary.keys()));
    const { name, effect, about, definedAt } = term;
    const text = printable(`${name}${effect ? `  ( ${effect} )` : ""}  ${about}`);
    return definedAt
      ? `${text} It is defined at ${printable(describePlace(definedAt))}.\n${renderExcerpt(definedAt)}`
      : text;
  }

  private showStack(): void {
    if (!this.options.showsStack) return;
    const { items, depth } = this.session.stack(ITEMS_AT_A_GLANCE);
    this.dialogue.say(stackLine("stack", items, depth, (cell, below) => this.session.spell(cell, below)));
  }

  private fail({ diagnostic }: Fault): void {
    this.hasFailed = true;
    this.dialogue.report({ ...diagnostic, hint: commandHint(diagnostic) ?? diagnostic.hint });
  }
}
