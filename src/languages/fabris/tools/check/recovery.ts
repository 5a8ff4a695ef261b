// Reads a Fabris program past its mistakes. A body with a mistake becomes a call that may do anything.

import { Fault, type Reason } from "../../../../source/diagnostic.ts";
import type { Source, Span } from "../../../../source/source.ts";
import { type Finding, finding, MOST_MISTAKES } from "../../../../tools/check/finding.ts";
import type { Mistake } from "../../context.ts";
import { Reader } from "../../reader.ts";
import type { Body, CompilationUnit, Dynamic, NameUse } from "../../syntax.ts";

/** After these, any name may be defined in text that was not read. */
const HIDE_DEFINITIONS = new Set<Reason | undefined>(["missing-module", "unread-text"]);

/** Stands for a name with no definition: a dynamic word, whose call may do anything. */
function unknownAt(span: Span): Dynamic {
  return { kind: "dynamic", name: "", span };
}

function faultOf(action: () => void): Fault | undefined {
  try {
    action();
    return undefined;
  } catch (error) {
    if (error instanceof Fault) return error;
    throw error;
  }
}

function makeUnknown(body: Body): void {
  const { items, span } = body;
  items.length = 0;
  items.push({ kind: "name", span, action: "use", name: "", meaning: unknownAt(span) }, { kind: "return", span });
  body.returnStackUses = 0;
  body.results = undefined;
}

/** The library's `sort-by` calls a block that may be unknown, but it has the effect that its parameters show. */
function hideCallOfOrder({ kind, name, items }: Body): void {
  if (kind === "builtin" && name === "sort-by") items.splice(0, items.length - 1);
}

export class RecoveringReader extends Reader {
  readonly findings: Finding[] = [];
  unit?: CompilationUnit;
  private readonly mistakes: Mistake[] = [];

  override read(source: Source): CompilationUnit {
    this.unit = super.read(source, this.mistakes);
    for (const [at, { fault, body, isImbalance }] of this.mistakes.entries()) {
      makeUnknown(body);
      const mayFollow = isImbalance && this.mistakes[at - 1]?.body === body;
      const { diagnostic } = at === 0 ? this.advised(fault, source) : fault;
      if (!mayFollow && at < MOST_MISTAKES) this.findings.push(finding("syntax", diagnostic));
    }
    for (const { meaning } of this.unit.forwardUses) if (meaning?.kind === "defined") hideCallOfOrder(meaning.body);
    return this.unit;
  }

  protected override bindForward(unit: CompilationUnit, uses: readonly NameUse[]): void {
    const defined = this.names.firstDefinitions();
    const isPartial = this.mistakes.some(({ fault }) => HIDE_DEFINITIONS.has(fault.diagnostic.reason));
    for (const use of uses) {
      if (defined.has(use.name) || this.names.offered(use.name)) continue;
      use.meaning = unknownAt(use.span);
      if (isPartial || this.findings.length >= MOST_MISTAKES) continue;
      const fault = faultOf(() => super.bindForward(unit, [use]));
      if (fault) this.findings.push(finding("undefined-word", fault.diagnostic));
    }
    for (let rest = uses.filter(({ meaning }) => !meaning), tries = 0; rest.length > 0; tries++) {
      const fault = faultOf(() => super.bindForward(unit, rest));
      if (!fault) return;
      this.findings.push(finding("syntax", fault.diagnostic));
      const at = rest.findLastIndex(({ meaning }) => meaning);
      for (const use of rest.slice(at, tries < MOST_MISTAKES ? at + 1 : undefined)) use.meaning = unknownAt(use.span);
      rest = rest.filter(({ meaning }) => !meaning);
    }
  }
}
