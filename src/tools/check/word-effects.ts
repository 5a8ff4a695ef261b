// Each word's effect, and the warnings. Every branch is taken both ways, so that they hold for any input.
import type { Block, Unit } from "../../analysis/graph.ts";
import { pace } from "../../source/deadline.ts";
import type { Span } from "../../source/source.ts";
import { blockWarning, branchWarning, loopWarning } from "./depth-warnings.ts";
import { commentWarning, describeEffect, effectOfAll } from "./effects.ts";
import { Exploration, type PreparedProgram } from "./exploration.ts";
import { findFailures } from "./failures.ts";
import { type Finding, finding } from "./finding.ts";
import { type Imbalance, imbalanceAt } from "./imbalances.ts";
import { Intent } from "./intent.ts";
import type { Declaration, Dialect, Reading } from "./reading.ts";
import { findUnreachable } from "./unreachable.ts";

export class WordEffects {
  readonly exploration: Exploration;
  /** The units that the top level leads to, itself first. The exploration has these before the others. */
  readonly called: readonly Unit[];
  /** By the span of their routine. */
  private readonly unitsOfWord = new Map<Span, Unit[]>();
  private readonly imbalances = new Map<Block, Imbalance>();

  constructor(
    prepared: PreparedProgram,
    private readonly reading: Reading,
    private readonly dialect: Dialect,
  ) {
    const exploration = new Exploration(prepared, {
      takesBothWays: true,
      depthsDiffer: (join) => this.catchInRecursion(join),
    });
    this.exploration = exploration;
    const { routines, references } = prepared.outline.program;
    exploration.explore(0);
    this.called = [...exploration.units.keys()];
    const called = new Set(this.called.map(({ routine }) => routine.span));
    for (const { kind, span, start } of routines) if (kind === "word" && !called.has(span)) exploration.explore(start);
    for (const pc of references) exploration.explore(pc);
    let index = 0;
    for (const [unit, blocks] of exploration.units) {
      const { span, start } = unit.routine;
      // Where the program calls a word, its copy for the host is left out, since less is known of that one.
      if (index++ >= this.called.length && called.has(span) && unit.start === start) continue;
      if (unit.start === start) this.unitsOfWord.set(span, [...(this.unitsOfWord.get(span) ?? []), unit]);
      for (const block of blocks) {
        pace();
        const imbalance = block.isAnchor && imbalanceAt(exploration.code, block);
        if (imbalance) this.imbalances.set(block, imbalance);
      }
    }
  }

  effectOf(declaration: Declaration): string {
    const units = this.unitsOfWord.get(declaration.routineSpan);
    return units ? describeEffect(declaration, effectOfAll(units)) : "unknown";
  }

  warnings(): Finding[] {
    const { exploration, dialect } = this;
    const comments = this.reading.declarations.flatMap((declaration) => {
      const units = this.unitsOfWord.get(declaration.routineSpan);
      return (units && commentWarning(declaration, units, dialect, this.reading)) ?? [];
    });
    const latent = findFailures(exploration, [...exploration.units.keys()].slice(this.called.length)).map(
      ({ span, text }) =>
        finding("latent-fault", { ...text, span, notes: [{ message: "the program does not call this code by name" }] }),
    );
    return [comments, latent, findUnreachable(exploration, dialect), this.depthWarnings()].flat();
  }

  private depthWarnings(): Finding[] {
    const { exploration, dialect } = this;
    const { program } = exploration.outline;
    const intent = new Intent(exploration, this.imbalances);
    const comments = new Map(this.reading.declarations.map(({ routineSpan, comment }) => [routineSpan, comment]));
    return [...this.imbalances.values()].flatMap((imbalance) => {
      pace();
      const { unit } = imbalance.join.frame;
      if (unit.routine.kind === "builtin" || !imbalance.join.state) return [];
      const ofBlock = imbalance.kind === "loop" && blockWarning(program, imbalance);
      if (ofBlock) return ofBlock;
      if (intent.isOnPurpose(imbalance, comments.get(unit.routine.span))) return [];
      const warning =
        imbalance.kind === "loop"
          ? loopWarning(program, imbalance, dialect, this.reading)
          : branchWarning(program, imbalance, dialect, this.reading);
      return warning ?? [];
    });
  }

  /** Records an imbalance in a recursive word at once: it makes the word dynamic, which then hides the imbalance. */
  private catchInRecursion(join: Block): void {
    const { outline, code } = this.exploration;
    if (outline.selfCallCounts[outline.routineIndexAt(join.frame.unit.start)] === 0) return;
    const imbalance = imbalanceAt(code, join);
    if (imbalance) this.imbalances.set(join, imbalance);
  }
}
