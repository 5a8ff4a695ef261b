import { quote } from "../../../source/diagnostic.ts";
import { type Advice, atStartOf, type Fix, fixOf } from "../../../source/fix.ts";
import type { Source, Span } from "../../../source/source.ts";
import { tokensOf } from "./written.ts";

/** Finds a file of the user's that `use` would take in the place of the library's module. */
export type OwnModule = (name: string, from: Source) => Source | undefined;

function isUsed(module: string, source: Source): boolean {
  const tokens = tokensOf(source);
  return tokens.some(({ text }, at) => text === module && tokens[at - 1]?.text === "use");
}

/** Adds the `use` that a fix needs. */
export function usingModule(module: string, fix: Fix): Fix {
  const { source } = fix.edits[0].span;
  if (isUsed(module, source)) return fix;
  return fixOf(`${fix.title}, with \`use ${module}\``, atStartOf(source, `use ${module}`), ...fix.edits);
}

export function adviseUse(module: string, { source }: Span, ownModule: OwnModule): Advice {
  const own = ownModule(module, source);
  if (own && own !== source) {
    return {
      hint: `it is in the built-in module \`${module}\`, which your file ${quote(own.name)} hides; rename that file`,
    };
  }
  const line = `use ${module}`;
  return { hint: `put \`${line}\` above it`, fix: fixOf(`Add \`${line}\``, atStartOf(source, line)) };
}
