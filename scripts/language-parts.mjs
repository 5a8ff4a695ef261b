// The list of languages leads to all of their code, and no bundle but that of the subcommands needs it all. This plugin
// cuts the imports by which a language's folder leads to the rest, so that the bundler leaves the rest out.
import { readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { build } from "esbuild";

const DESCRIPTION = /[\\/]([^\\/]+)[\\/]\1\.ts$/;
const TOOLS_ENTRY = /[\\/]tools[\\/]tools\.ts$/;

/** A module that has the same exports, all undefined. */
function hollow(file) {
  const names = Array.from(
    readFileSync(file, "utf8").matchAll(/^export (?:const|class|function) (\w+)/gm),
    ([, name]) => name,
  );
  return `export let ${names};`;
}

/** The bundler sets up a module that is only ever required when it is first required. */
function onFirstUse(file) {
  const forward = (name) => `${name}: (...args) => require(${JSON.stringify(file)}).frontEnd.${name}(...args)`;
  return `export const frontEnd = { ${["compile", "start", "startAsync"].map(forward)} };`;
}

/**
 * `frontEnds` is "all", "lazy" for all but set up on first use, "none", or the name of one language.
 * `tools` is "all", "checker" or "none".
 */
export function languageParts({ frontEnds, tools }) {
  function substituteFor({ path, importer }) {
    if (TOOLS_ENTRY.test(importer)) return tools === "checker" && !path.startsWith("./check/") && hollow;
    const [, language] = DESCRIPTION.exec(importer) ?? [];
    if (!language) return undefined;
    if (path === "./tools/tools.ts") return tools === "none" && hollow;
    if (path !== "./front-end.ts" || frontEnds === "all" || frontEnds === language) return undefined;
    return frontEnds === "lazy" ? onFirstUse : hollow;
  }
  return {
    name: "language-parts",
    setup(hooks) {
      hooks.onResolve({ filter: /^\.\//, namespace: "file" }, (request) => {
        const substitute = substituteFor(request);
        if (!substitute) return undefined;
        const file = join(request.resolveDir, request.path);
        const pluginData = { contents: substitute(file), resolveDir: request.resolveDir };
        return { path: relative(".", file), namespace: "substitute", pluginData };
      });
      hooks.onLoad({ filter: /./, namespace: "substitute" }, ({ pluginData }) => pluginData);
    },
  };
}

/** For a bundle that only names the languages. */
export const DESCRIPTIONS_ONLY = languageParts({ frontEnds: "none", tools: "none" });

/** The list, as the build itself reads it. */
export async function languageNames() {
  const options = { bundle: true, format: "esm", write: false, plugins: [DESCRIPTIONS_ONLY] };
  const { outputFiles } = await build({ entryPoints: ["src/languages/languages.ts"], ...options });
  return (await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`)).LANGUAGE_NAMES;
}
