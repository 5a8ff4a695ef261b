import { textOf } from "../../../source/source.ts";
import { type Entity, type Indexer, type Lexeme, Mentions, obtain } from "../../../tools/service/model.ts";
import { EXTENSIONS, FUNCTION_NAMES, INSTRUCTIONS, REGISTER_NAMES } from "../glossary.ts";
import { literalBefore, type Token } from "../scanner.ts";

const CONTROL = "()[]{}";

import { splitComments } from "./comments.ts";

function lexemesOf({ source, start, end, kind }: Token): Lexeme[] {
  if (kind === "number" || kind === "string") return [{ source, start, end, kind }];
  if (kind === "character") return [{ source, start, end, kind: "string" }];
  const name: Lexeme = { source, start: kind === "{" ? start + 1 : start, end, kind: "name" };
  return kind === "{" ? [{ ...name, start, end: start + 1 }, name] : [name];
}

export const indexer: Indexer = {
  lex(source, options) {
    const { tokens, comments } = splitComments(source, options);
    return [...tokens.flatMap(lexemesOf), ...comments].sort((a, b) => a.start - b.start);
  },

  index(source, options) {
    const { tokens } = splitComments(source, options);
    const mentions = new Mentions();
    const entities = new Map<string, Entity>();
    const letter = (name: string, kind: Entity["kind"]): Entity => obtain(entities, name, () => ({ name, kind }));
    const builtin = (name: string, { effect, description }: Pick<Entity, "effect" | "description">): Entity => {
      const kind = CONTROL.includes(name) ? "keyword" : "word";
      return obtain(entities, name, () => ({ name, kind, isBuiltin: true, effect, description }));
    };
    const written = new Set<Entity>();
    let open: { entity: Entity; start: number } | undefined;

    for (const [at, token] of tokens.entries()) {
      const { kind, start, end, value } = token;
      if (kind === "select") {
        const register = letter(REGISTER_NAMES[value], "variable");
        const isFirstWrite = tokens[at + 1]?.kind === ":" && !written.has(register);
        if (isFirstWrite) written.add(register);
        mentions.add(token, register, isFirstWrite);
      } else if (kind === "call") mentions.add(token, letter(FUNCTION_NAMES[value], "unknown"));
      else if (kind === "{") {
        const entity = letter(FUNCTION_NAMES[value], "word");
        entity.kind = "word";
        open = entity.extent ? undefined : { entity, start };
        entity.extent ??= token;
        mentions.add({ source, start, end: start + 1 }, builtin(kind, INSTRUCTIONS[kind]));
        mentions.add({ source, start: start + 1, end }, entity, true);
      } else if (kind !== "number" && kind !== "string" && kind !== "character" && kind !== "stray" && kind !== "end") {
        const number = kind === "'" ? literalBefore(tokens, at) : undefined;
        const extension = number === undefined ? undefined : EXTENSIONS[number];
        const name = kind === "step" ? `x${textOf(token)}` : kind;
        mentions.add(token, extension ? builtin(`${number}'`, extension) : builtin(name, INSTRUCTIONS[kind]));
      }
      if (open) open.entity.extent = { source, start: open.start, end };
      if (kind === "}") open = undefined;
    }

    const visible = new Map([...entities].filter(([, { isBuiltin, kind }]) => !isBuiltin && kind !== "unknown"));
    for (const [name, entry] of Object.entries(INSTRUCTIONS))
      if (!("form" in entry)) visible.set(name, builtin(name, entry));
    for (const [number, entry] of EXTENSIONS.entries()) visible.set(`${number}'`, builtin(`${number}'`, entry));
    return { mentions: mentions.list, visibleAt: () => visible };
  },

  canGrow: () => false,

  flawInName(name, { kind }) {
    if (kind === "variable") return "a register's letter is also its address, so no other can stand in for it";
    return name.length === 1 && FUNCTION_NAMES.includes(name) ? undefined : "a function's name is one capital letter";
  },
};
