// Sabr's run-time names. They are bound as the program runs, and the global table comes first. So a name is a func's
// own only where nothing could make it global.

import { type Span, textOf } from "../../../source/source.ts";
import { type Entity, type EntityKind, type Mentions, obtain } from "../../../tools/service/model.ts";
import { OPENERS } from "../reading/blocks.ts";
import { readNumber } from "../reading/literals.ts";
import { isDelimited, type Token } from "../reading/tokens.ts";
import { coreWords } from "../words/core.ts";

const DEFINES: ReadonlyMap<string, EntityKind> = new Map([
  ["func", "word"],
  ["macro", "macro"],
  ["struct", "struct"],
  ["enum", "enum"],
]);
const BINDERS = new Set(["set", "ref", "for", "ufor", "ffor", "nullset"]);

/** A func, a macro, a struct or an enum. */
interface Frame {
  readonly keyword: string;
  readonly name?: string;
  readonly outer?: Frame;
  extent: Span;
  readonly locals: Map<string, Entity>;
}

interface Use {
  readonly token: Token;
  readonly name: string;
  readonly frame?: Frame;
  /** For `$name`, the word that takes the id, or "" if it is passed on. */
  readonly taker?: string;
  readonly member?: string;
  /** What it is the name of. */
  opens?: Frame;
}

/** A part of a token. One that the preprocessor made is not in the text, and has only the place where it was made. */
export function partOf(token: Token, from: number, to = token.text.length): Span {
  const { source, start, text } = token;
  return textOf(token) === text ? { source, start: start + from, end: start + to } : token;
}

export class RunTimeNames {
  readonly globals = new Map<string, Entity>();
  readonly members = new Map<string, Entity>();
  readonly frames: Frame[] = [];
  private readonly uses: Use[] = [];
  private readonly shared = new Set<string>();

  /** `builtin` finds the words of the host and of the libraries that are loaded. */
  constructor(
    private readonly mentions: Mentions,
    private readonly builtin: (name: string) => Entity | undefined,
  ) {}

  read(tokens: readonly Token[]): void {
    this.collect(tokens);
    for (const { name, frame, taker, member } of this.uses) {
      const staysInCall = frame?.keyword === "func" && taker !== "" && !DEFINES.has(taker ?? "");
      if (taker !== "member" && (member !== undefined || !staysInCall)) this.shared.add(name);
    }
    for (const use of this.uses) if (use.taker !== undefined) this.declare(use);
    // An id that is only passed on can still become a variable, in the code that gets it.
    for (const use of this.uses)
      if (use.taker === "" && this.entityOf(use).kind === "unknown") this.entityOf(use).kind = "variable";
    for (const use of this.uses) if (use.taker === undefined) this.refer(use);
  }

  private collect(tokens: readonly Token[]): void {
    const known = new Set<string>();
    const open: (Frame | undefined)[] = [];
    let frame: Frame | undefined;
    for (const [at, token] of tokens.entries()) {
      const { text } = token;
      if (DEFINES.has(text)) {
        const last = this.uses.at(-1);
        const id = last?.token === tokens[at - 1] && last?.taker === text ? last : undefined;
        open.push(frame);
        frame = { keyword: text, name: id?.name, outer: frame, extent: id?.token ?? token, locals: new Map() };
        this.frames.push(frame);
        if (id) id.opens = frame;
      } else if (OPENERS.has(text)) open.push(frame);
      else if (text === "end" || text === "]") {
        const outer = open.pop();
        if (frame && outer !== frame) this.close(frame, token, token.end);
        frame = outer;
      } else if (text[0] === "$" && text.length > 1) {
        known.add(text.slice(1));
        this.uses.push({ token, name: text.slice(1), frame, taker: this.takerOf(tokens[at + 1], frame) });
      } else if (!coreWords().has(text) && !isDelimited(token) && readNumber(text) === undefined) {
        const dot = known.has(text) ? -1 : text.indexOf(".");
        if (dot > 0 && known.has(text.slice(0, dot))) {
          this.uses.push({ token, name: text.slice(0, dot), frame, member: text.slice(dot + 1) });
        } else this.uses.push({ token, name: text, frame });
      }
    }
    for (; frame; frame = frame.outer) this.close(frame, frame.extent, frame.extent.source.text.length);
  }

  private close(frame: Frame, { source }: Span, end: number): void {
    const { start } = frame.extent;
    if (source === frame.extent.source && end >= frame.extent.end) frame.extent = { source, start, end };
  }

  private takerOf(next: Token | undefined, frame?: Frame): string {
    if (!next) return "";
    if (next.text === "member" && frame?.name === undefined) return "";
    const takesId = (effect = ""): boolean => /\bid --/.test(effect);
    if (takesId(coreWords().get(next.text)?.effect)) return next.text;
    const written = textOf(next);
    return written !== next.text && takesId(this.builtin(written)?.effect) ? written : "";
  }

  private entityOf({ name, frame, token }: Use): Entity {
    const make = (owner?: Entity): Entity =>
      token.isLibrary
        ? { kind: "word", ...this.builtin(name), name, isBuiltin: true }
        : { name, kind: "unknown", owner };
    if (!frame || this.shared.has(name)) return obtain(this.globals, name, make);
    return obtain(frame.locals, name, () => make(this.globals.get(frame.name ?? "")));
  }

  private declare(use: Use): void {
    const { token, name, frame, taker = "", opens } = use;
    let entity: Entity;
    let isDefinition = true;
    if (taker === "member") {
      const member: Entity = {
        name,
        kind: "member",
        owner: this.globals.get(frame?.name ?? ""),
        isBuiltin: token.isLibrary,
      };
      entity = obtain(this.members, `${frame?.name}.${name}`, () => member);
    } else {
      entity = this.entityOf(use);
      if (opens) entity.extent ??= opens.extent;
      else isDefinition = BINDERS.has(taker) && entity.kind === "unknown";
      if (isDefinition) entity.kind = DEFINES.get(taker) ?? "variable";
    }
    if (!token.isLibrary) this.mentions.add(partOf(token, 1), entity, isDefinition);
  }

  private refer(use: Use): void {
    const { token, name, member, frame } = use;
    if (token.isLibrary) return;
    const isKnown = this.globals.has(name) || frame?.locals.has(name);
    const host = isKnown ? undefined : this.builtin(name);
    this.mentions.add(partOf(token, 0, name.length), host ?? this.entityOf(use));
    if (member === undefined) return;
    const entity =
      this.members.get(token.text) ?? obtain(this.globals, member, (): Entity => ({ name: member, kind: "unknown" }));
    this.mentions.add(partOf(token, name.length + 1), entity);
  }
}
