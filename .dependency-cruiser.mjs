// The layers of docs/architecture.md, as rules for `npm run lint`. Biome forbids import cycles.

const LANGUAGE = "^src/languages/([^/]+)/";
const LIST = "^src/languages/languages\\.ts$";

/** A language's files that belong to higher layers than its compiler does. */
const LANGUAGE_TOOLS = ["^src/languages/[^/]+/tools/", `^src/languages/([^/]+)/\\1\\.ts$`];
const LANGUAGE_COMMAND = "^src/languages/[^/]+/command\\.ts$";

const folder = (name) => ({ name, path: `^src/${name}/` });

/** From the bottom up. A file imports only from its own layer and those below. */
const LAYERS = [
  ...["source", "wasm", "runtime", "bytecode", "analysis", "engines", "machine"].map(folder),
  { ...folder("languages"), pathNot: [...LANGUAGE_TOOLS, LANGUAGE_COMMAND, LIST] },
  folder("tools"),
  { name: "language-tools", path: [...LANGUAGE_TOOLS, LIST] },
  { name: "library", path: ["^src/library/", "^src/index\\.ts$"] },
  folder("node"),
  folder("lsp"),
  { name: "cli", path: ["^src/cli/", LANGUAGE_COMMAND] },
  { name: "playground", path: "^playground/" },
];

const layerRules = LAYERS.flatMap(({ name: lower, ...from }, at) =>
  LAYERS.slice(at + 1).map(({ name: upper, ...to }) => ({ name: `${lower}-is-below-${upper}`, from, to })),
);

const NEEDS_NODE = ["^src/(node|lsp|cli)/", LANGUAGE_COMMAND];

const rules = [
  ...layerRules,
  {
    name: "in-no-layer",
    from: {},
    to: { path: "^src/", pathNot: LAYERS.flatMap(({ path }) => path) },
  },
  { name: "core-needs-node", from: { pathNot: NEEDS_NODE }, to: { dependencyTypes: ["core"] } },
  { name: "playground-needs-node", from: { path: "^playground/" }, to: { path: NEEDS_NODE } },
  { name: "into-a-language", from: { pathNot: [LANGUAGE, LIST] }, to: { path: LANGUAGE } },
  { name: "between-languages", from: { path: LANGUAGE }, to: { path: LANGUAGE, pathNot: "^src/languages/$1/" } },
];

export default {
  forbidden: rules.map((rule) => ({ ...rule, severity: "error" })),
  // Its other parser is TypeScript's own, whose interface version 7 no longer has.
  options: { parser: "swc", includeOnly: { path: "^(?!node_modules/)" } },
};
