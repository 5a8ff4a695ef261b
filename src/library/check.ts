import { LANGUAGES } from "../languages/languages.ts";
import { memoryModules } from "../languages/memory-modules.ts";
import { decodeSource } from "../source/decode.ts";
import { withinLimits } from "../source/growth.ts";
import { checkSource, unlessFault } from "../tools/check/check.ts";
import { plainReport } from "../tools/check/report.ts";
import type { CompileSettings } from "./options.ts";
import type { CheckResult, Content } from "./types.ts";

export function checkProgram(
  content: Content,
  { language, file, modules, words, keep, limits }: CompileSettings,
): CheckResult {
  const checked = unlessFault(() => {
    const source = decodeSource(file, content);
    const options = { modules: memoryModules(source, modules), words, keep };
    return withinLimits(limits, source, () => checkSource(LANGUAGES[language], source, options));
  });
  return plainReport(checked);
}
