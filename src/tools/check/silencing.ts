// A comment such as `check-ignore: growing-loop` silences a warning on its own line, or else on the next line of code.
import { quote } from "../../source/diagnostic.ts";
import { lineAround, type Source, type Span, textOf } from "../../source/source.ts";
import { adviseSpelling } from "../../source/suggest.ts";
import { type Finding, finding, SEVERITIES } from "./finding.ts";

const MARK = "check-ignore:";
const NAMES = new RegExp(`${MARK}[ \\t]*([\\w-]*(?:[ \\t]*,[ \\t]*[\\w-]+)*)`);
const WARNINGS = Object.entries(SEVERITIES).flatMap(([name, severity]) => (severity === "warning" ? [name] : []));

/** The line of the code that the comment with that index stands beside, or else above. */
function lineMeant(comments: readonly Span[], at: number): number {
  const { source, start } = comments[at];
  const { text } = source;
  const line = lineAround(source, start);
  if (text.slice(line.start, start).trim()) return line.line;
  let last = at;
  while (comments[last + 1] && !text.slice(comments[last].end, comments[last + 1].start).trim()) last++;
  const { end } = comments[last];
  return lineAround(source, end + Math.max(text.slice(end).search(/\S/), 0)).line;
}

/** Each name in such a comment, with the line that it is about. */
function* silencesIn(comments: readonly Span[]): Generator<[name: Span, line: number]> {
  for (const [at, comment] of comments.entries()) {
    const match = NAMES.exec(textOf(comment));
    if (!match) continue;
    let start = comment.start + match.index + match[0].length - match[1].length;
    for (const written of match[1].split(",")) {
      const from = start + written.length - written.trimStart().length;
      yield [{ source: comment.source, start: from, end: from + written.trim().length }, lineMeant(comments, at)];
      start += written.length + 1;
    }
  }
}

function unknownWarning(span: Span): Finding {
  const name = textOf(span);
  const isError = Object.hasOwn(SEVERITIES, name);
  const message = isError
    ? `${quote(name)} is an error, which cannot be silenced`
    : `there is no warning ${quote(name)}`;
  return finding("unknown-warning", {
    message: name ? message : `${quote(MARK)} needs the name of a warning after it`,
    span,
    ...(!isError && adviseSpelling(name, span, WARNINGS)),
  });
}

export function withoutSilenced(
  findings: readonly Finding[],
  main: Source,
  commentsIn: (source: Source) => readonly Span[],
): Finding[] {
  let left = [...findings];
  for (const source of new Set([main, ...findings.map(({ span }) => span.source)])) {
    if (!source.text.includes(MARK)) continue;
    const silenced = new Set<string>();
    for (const [name, line] of silencesIn(commentsIn(source))) {
      if (WARNINGS.includes(textOf(name))) silenced.add(`${textOf(name)} ${line}`);
      else left.push(unknownWarning(name));
    }
    left = left.filter(
      ({ code, span }) => span.source !== source || !silenced.has(`${code} ${lineAround(source, span.start).line}`),
    );
  }
  return left;
}
