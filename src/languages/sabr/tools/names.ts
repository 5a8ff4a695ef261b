// Sabr's run-time names as an editor shows them. The compiler's own resolution says which are local to a func.
import { type Source, type Span, textOf } from "../../../source/source.ts";
import { type Entity, type EntityKind, type Mentions, obtain } from "../../../tools/service/model.ts";
import type { Token } from "../reading/tokens.ts";
import { fold } from "../resolving/folding.ts";
import { Resolution } from "../resolving/resolution.ts";
import {
  bindsVariable,
  type DefineNode,
  isDefinition,
  type Name,
  type Node,
  type RecordNode,
  type Syntax,
  takesId,
} from "../syntax.ts";
import { LenientParser } from "./lenient-parser.ts";

type Locals = ReadonlyMap<string, Entity>;

/** The nodes of one body, with the variables that are its own. */
interface Stretch {
  readonly nodes: readonly Node[];
  readonly locals?: Locals;
}

/** A part of a token. One that the preprocessor made is not in the text, and has only the place where it was made. */
export function partOf(token: Token, from: number, to = token.text.length): Span {
  const { source, start, text } = token;
  return textOf(token) === text ? { source, start: start + from, end: start + to } : token;
}

function kindOf(node: DefineNode | RecordNode): EntityKind {
  if (node.kind !== "define") return node.kind;
  return node.body.kind === "func" ? "word" : "macro";
}

export class RunTimeNames {
  readonly globals = new Map<string, Entity>();
  /** By their full spelling, such as `Point.x`. */
  readonly members = new Map<string, Entity>();
  readonly funcs: { readonly extent: Span; readonly locals: Locals }[] = [];
  private readonly closers: ReadonlyMap<Node, Token>;

  constructor(
    source: Source,
    tokens: readonly Token[],
    private readonly mentions: Mentions,
    /** Finds the words of the libraries that are loaded. */
    private readonly builtin: (name: string) => Entity | undefined,
  ) {
    const parser = new LenientParser(source, tokens);
    const syntax = parser.run();
    this.closers = parser.closers;
    fold(syntax);
    const definitions = syntax.bodies.flatMap(({ nodes }) => nodes.filter(isDefinition));
    for (const node of definitions) this.define(node);
    const stretches = this.stretchesOf(syntax, definitions);
    for (const stretch of stretches) this.declareIn(stretch);
    for (const { nodes, locals } of stretches) for (const node of nodes) this.refer(node, locals);
  }

  /** A macro that is inlined is part of each of its callers. One that nothing uses can only be read for globals. */
  private stretchesOf(syntax: Syntax, definitions: readonly (DefineNode | RecordNode)[]): Stretch[] {
    const resolution = new Resolution(syntax, false);
    const openers = new Map(definitions.flatMap((node) => (node.kind === "define" ? [[node.body, node]] : [])));
    const compiled = resolution.scopes.map((scope): Stretch => {
      const opener = openers.get(scope.body);
      if (!opener || opener.token.isLibrary) return scope;
      const owner = opener.name && this.entityOf(opener.name);
      const names = [...resolution.localsOf(scope)];
      const locals = new Map(names.map(({ text }): [string, Entity] => [text, { name: text, kind: "unknown", owner }]));
      this.funcs.push({ extent: this.extentOf(opener), locals });
      return { nodes: scope.nodes, locals };
    });
    const seen = new Set(compiled.flatMap(({ nodes }) => nodes));
    return [...compiled, ...syntax.bodies.map(({ nodes }) => ({ nodes: nodes.filter((node) => !seen.has(node)) }))];
  }

  private extentOf(node: DefineNode | RecordNode): Span {
    const first = node.idToken ?? node.token;
    const { source, start } = first;
    const closer = this.closers.get(node);
    if (!closer) return { source, start, end: source.text.length };
    return closer.source === source && closer.end >= first.end ? { source, start, end: closer.end } : first;
  }

  private entityOf({ text }: Name, locals?: Locals): Entity {
    return locals?.get(text) ?? obtain(this.globals, text, (): Entity => ({ name: text, kind: "unknown" }));
  }

  private define(node: DefineNode | RecordNode): void {
    const { name, idToken } = node;
    if (!name || !idToken) return;
    if (idToken.isLibrary) {
      this.globals.set(name.text, { ...this.builtin(name.text), name: name.text, kind: kindOf(node), isBuiltin: true });
      return;
    }
    const entity = this.entityOf(name);
    entity.kind = kindOf(node);
    entity.extent ??= this.extentOf(node);
    this.mentions.add(partOf(idToken, 1), entity, true);
  }

  /** Members, and the place that first binds each variable. */
  private declareIn({ nodes, locals }: Stretch): void {
    const records: (Name | undefined)[] = [];
    for (const node of nodes) {
      if (node.kind === "struct" || node.kind === "enum") records.push(node.name);
      else if (node.kind === "end" && isDefinition(node.opener)) records.pop();
      if (!takesId(node) || !node.name || !node.idToken) continue;
      if (node.kind === "member") this.declareMember(records.at(-1), node.name, node.idToken);
      if (!bindsVariable(node) || node.idToken.isLibrary) continue;
      const entity = this.entityOf(node.name, locals);
      if (entity.kind !== "unknown") continue;
      entity.kind = "variable";
      this.mentions.add(partOf(node.idToken, 1), entity, true);
    }
  }

  private declareMember(record: Name | undefined, { text }: Name, idToken: Token): void {
    if (!record) return;
    const member: Entity = { name: text, kind: "member", owner: this.entityOf(record), isBuiltin: idToken.isLibrary };
    const entity = obtain(this.members, `${record.text}.${text}`, () => member);
    if (!idToken.isLibrary) this.mentions.add(partOf(idToken, 1), entity, true);
  }

  private refer(node: Node, locals?: Locals): void {
    const { token } = node;
    if (token.isLibrary || node.kind === "member" || !("name" in node) || !node.name) return;
    const { name } = node;
    const entity = this.entityOf(name, locals);
    if (node.kind === "id") {
      // An id that is only passed on can still become a variable, in the code that gets it.
      if (entity.kind === "unknown") entity.kind = "variable";
      this.mentions.add(partOf(token, 1), entity);
    } else if (node.kind === "access") {
      const { length } = name.text;
      this.mentions.add(partOf(token, 0, length), entity);
      this.mentions.add(
        partOf(token, length + 1),
        this.members.get(token.text) ?? { name: node.member.text, kind: "unknown" },
      );
    } else if (takesId(node) && node.idToken) this.mentions.add(partOf(node.idToken, 1), entity);
    else if (token.text === name.text) this.mentions.add(token, entity);
  }
}
