// What each name is, as far as the text shows. The nodes are as the parser made them, with every id still on the stack.
import { textOf } from "../../../../source/source.ts";
import { Variable } from "../../../../tools/check/kinds/procedure.ts";
import type { Token } from "../../reading/tokens.ts";
import {
  type Body,
  type DefineNode,
  isDefinition,
  type Name,
  type Node,
  type RecordNode,
  type Syntax,
} from "../../syntax.ts";
import type { Word } from "../../words/word.ts";
import { libraryWords } from "./operations.ts";

/** The library's macro whose expansion has made the token. */
export function libraryWordAt(token: Token): Word | undefined {
  const { source, start, end, text } = token;
  const isAsWritten = end - start === text.length && source.text.startsWith(text, start);
  return isAsWritten ? undefined : libraryWords().get(textOf(token));
}

/** For `+set` and its like, the word that it applies; for `nullset`, `null`. */
export function updateAt(node: Node | undefined): string | undefined {
  return node && /^(.+)set$/.exec(libraryWordAt(node.token)?.name ?? "")?.[1];
}

interface Uses {
  readonly definitions: (DefineNode | RecordNode)[];
  isVariable: boolean;
  /** Whether its id or its address becomes a value, so that it may change unseen. */
  escapes: boolean;
  /** Whether the top level binds it, or a macro uses it. Otherwise each func has its own. */
  isShared: boolean;
  readonly variables: Map<Body | undefined, Variable>;
}

export class Bindings {
  private readonly uses: readonly Uses[];

  constructor({ bodies, names }: Syntax) {
    this.uses = names.map(() => ({
      definitions: [],
      isVariable: false,
      escapes: false,
      isShared: false,
      variables: new Map(),
    }));
    for (const { kind, nodes } of bodies) {
      for (let at = 0; at < nodes.length; at++) {
        const node = nodes[at];
        if (node.kind === "exec" && node.name && kind === "macro") this.uses[node.name.index].isShared = true;
        if (node.kind !== "id") continue;
        const [uses, next] = [this.uses[node.name.index], nodes[at + 1]];
        if (next && isDefinition(next)) uses.definitions.push(next);
        else if (next?.kind === "set" || next?.kind === "for" || updateAt(next)) {
          uses.isVariable = true;
          uses.isShared ||= kind !== "func";
        } else if (next?.kind !== "member" && next?.token.text !== "drop") uses.escapes = true;
      }
    }
  }

  /** If it has just one, and is nothing else. */
  definitionOf({ index }: Name): DefineNode | RecordNode | undefined {
    const { definitions, isVariable } = this.uses[index];
    return definitions.length === 1 && !isVariable ? definitions[0] : undefined;
  }

  isOnlyVariable({ index }: Name): boolean {
    return this.uses[index].isVariable && this.uses[index].definitions.length === 0;
  }

  /** None if its changes cannot all be seen. */
  variableOf(name: Name, body: Body): Variable | undefined {
    const { escapes, isShared, variables } = this.uses[name.index];
    if (escapes || !this.isOnlyVariable(name)) return undefined;
    const owner = isShared ? undefined : body;
    if (!variables.has(owner)) variables.set(owner, new Variable(name.text, isShared ? "global" : "local"));
    return variables.get(owner);
  }
}
