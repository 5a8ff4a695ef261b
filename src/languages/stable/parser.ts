import { Fault } from "../../source/diagnostic.ts";
import type { Source } from "../../source/source.ts";
import { FUNCTION_NAMES, KEEP_MODES } from "./glossary.ts";
import type { Backtick } from "./options.ts";
import { type Loop, scan, type Token } from "./scanner.ts";

/** The targets of a `(` or `[` that has nowhere to skip to. That is a fault only when it skips. */
export const SKIP = { unclosed: -1, elsewhere: -2 } as const;

/** The tokens of a function, or of the top level. The last is its `}`, or the `end`. */
export interface Body {
  readonly first: number;
  readonly last: number;
}

export interface Text {
  readonly tokens: readonly Token[];
  readonly top: Body;
  /** By the index of their `{`. */
  readonly bodies: ReadonlyMap<number, Body>;
  /** For each capital letter, the bodies that it may be bound to. */
  readonly definitions: readonly (readonly Body[])[];
  /** The modes that are on when it starts. */
  readonly startModes: number;
}

interface Scope {
  /** The index of its `{`. */
  readonly open?: number;
  loop?: Loop;
}

/** Matches the brackets, and throws the faults that keep a text from starting. */
export function parse(source: Source, backtick: Backtick | undefined, keep = false): Text {
  const tokens: Token[] = [];
  const bodies = new Map<number, Body>();
  const definitions = Array.from(FUNCTION_NAMES, (): Body[] => []);
  const top: Scope = {};
  let scope = top;
  let skips: [Token, Scope][] = [];

  for (const token of scan(source, backtick)) {
    const at = tokens.push(token) - 1;
    token.loop = scope.loop;
    switch (token.kind) {
      case "(":
        token.target = SKIP.unclosed;
        skips.push([token, scope]);
        break;
      case ")":
        for (const [skip, from] of skips) skip.target = from === scope ? at + 1 : SKIP.elsewhere;
        skips = [];
        break;
      case "[":
        token.target = SKIP.unclosed;
        scope.loop = { open: at, outer: scope.loop, depth: (scope.loop?.depth ?? 0) + 1 };
        break;
      case "]":
        if (!scope.loop) throw new Fault(`this \`]\` has no \`[\`${scope === top ? "" : " in its function"}`, token);
        token.target = scope.loop.open + 1;
        tokens[scope.loop.open].target = at + 1;
        scope.loop = scope.loop.outer;
        break;
      case "{":
        if (scope !== top) {
          const hint = "the function before it may lack its `}`";
          throw new Fault("a function cannot be defined inside another", token, { hint });
        }
        scope = { open: at };
        break;
      case "}": {
        if (scope.open === undefined) {
          const hint = "a function ends at its first `}`, so it cannot return early";
          throw new Fault("this `}` is outside any function", token, { hint });
        }
        const body = { first: scope.open + 1, last: at };
        bodies.set(scope.open, body);
        definitions[tokens[scope.open].value].push(body);
        tokens[scope.open].target = at + 1;
        scope = top;
        break;
      }
    }
  }
  if (scope.open !== undefined) throw new Fault("this function has no `}`", tokens[scope.open], { isUnfinished: true });
  return { tokens, top: { first: 0, last: tokens.length - 1 }, bodies, definitions, startModes: keep ? KEEP_MODES : 0 };
}
