import { LANGUAGES, titlesOf } from "../../languages/languages.ts";
import { CallError } from "../../node/call-error.ts";
import { writeStream } from "../../node/descriptors.ts";
import { findFiles } from "../../node/find-files.ts";
import { replaceFile } from "../../node/replace-file.ts";
import { fileModules, readNamedFile, STANDARD_INPUT, sourceOf } from "../../node/sources.ts";
import { STDOUT } from "../../runtime/output.ts";
import { printable } from "../../source/render.ts";
import { editSavedFile } from "../../tools/format/saved-file.ts";
import { command, type Flags } from "../flags.ts";
import { LANG_FLAG, languageFor, languagesFor } from "../loading.ts";
import { Verdict } from "../outcome.ts";

const FORMATTED = Object.values(LANGUAGES).filter(({ tools }) => tools.format);

function formatFile(path: string, flags: Flags<"check" | "lang">, verdict: Verdict): void {
  const format = languageFor(path, flags).tools.format;
  if (!format) throw new CallError(`cannot format ${path}: fmt is for ${titlesOf(FORMATTED)}`);
  const saved = readNamedFile(path);
  const source = sourceOf(path, saved);
  const formatted = editSavedFile(saved, source, format(source, { modules: fileModules(source) }));
  const differs = Buffer.compare(saved, formatted) !== 0;
  if (flags.check !== undefined) {
    if (!differs) return;
    verdict.fail();
    writeStream(STDOUT, `${printable(source.name)}\n`);
  } else if (path === STANDARD_INPUT) writeStream(STDOUT, formatted);
  else if (differs) replaceFile(path, formatted);
}

export default command(
  {
    synopsis: ["fabris fmt [--check] FILE|DIR…"],
    about: `Indents ${titlesOf(FORMATTED)} files by their structure, in place. A FILE of - goes from standard input to output.`,
    flags: {
      check: { help: "Change nothing: list the files that would change, and exit with 1 if there are any" },
      lang: { ...LANG_FLAG, choices: FORMATTED.map(({ name }) => name) },
    },
  },
  (flags, operands) => {
    if (operands.length === 0) throw new CallError("fmt needs a file", "write `fabris fmt FILE…`");
    const paths = findFiles(
      operands,
      languagesFor(flags).flatMap(({ tools, extensions }) => (tools.format ? extensions : [])),
    );
    return Verdict.of((verdict) => {
      for (const path of paths) verdict.attempt(() => formatFile(path, flags, verdict));
    });
  },
);
