import type { Body, Text } from "../parser.ts";
import { literalBefore } from "../scanner.ts";
import { ANY_DEPTH, type Depth } from "./depth.ts";
import type { FlowState } from "./flow-state.ts";
import { anyState } from "./prepass.ts";

/** A body as it is compiled for some of its callers. */
export interface Instance {
  readonly body: Body;
  /** For each token from the body's first: the state before it, if it can be reached. */
  readonly states: readonly (FlowState | undefined)[];
  /** By the call's token. Other calls go to generic instances. */
  readonly callees: ReadonlyMap<number, Instance>;
  /** The stack's depth at its entry, joined over all its callers. */
  readonly entryDepth: Depth;
}

/** All that the generator is told of a program. */
export interface Plan {
  readonly top: Instance;
  /** Instances that are right in any state, for the bodies that may be called in an unknown one. */
  readonly generic: ReadonlyMap<Body, Instance>;
  /** Leaves out the zeros under a short stack. Such code is not run: it shows what each function takes. */
  readonly assumesDeepStack?: boolean;
}

/** Leaves all to run time that the text does not show at a glance. */
export function planWithoutAnalysis(text: Text, any = anyState(text)): Plan {
  const { tokens, top, bodies } = text;
  const instanceOf = (body: Body): Instance => {
    const states: FlowState[] = [];
    for (let at = body.first; at <= body.last; at = tokens[at].kind === "{" ? tokens[at].target : at + 1) {
      states[at - body.first] = tokens[at].kind === "'" ? { ...any, top: literalBefore(tokens, at) } : any;
    }
    return { body, states, callees: new Map(), entryDepth: ANY_DEPTH };
  };
  return { top: instanceOf(top), generic: new Map([...bodies.values()].map((body) => [body, instanceOf(body)])) };
}
