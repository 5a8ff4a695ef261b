import { decodeProgram } from "../bytecode/file/decode.ts";
import { encodeProgram } from "../bytecode/file/encode.ts";
import { BytecodeError, isBytecode } from "../bytecode/file/envelope.ts";
import { type Program, sourcesOf } from "../bytecode/program.ts";
import { LANGUAGE_NAMES, LANGUAGES } from "../languages/languages.ts";
import { CallError } from "../node/call-error.ts";
import { isSameFile, replaceFile } from "../node/replace-file.ts";
import { readNamedFile, realFile } from "../node/sources.ts";

/** By its name too, so that a file whose start is damaged is not taken for source. */
export function isBytecodeFile(path: string, bytes: Uint8Array): boolean {
  return isBytecode(bytes) || /\.(fbc|sabre)$/i.test(path);
}

function explained<T>(failure: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof BytecodeError ? new CallError(`${failure}: ${error.message}`, error.hint) : error;
  }
}

export function loadBytecode(path: string, bytes: Uint8Array): Program {
  return explained(`cannot load ${path}`, () => decodeProgram(bytes, LANGUAGE_NAMES));
}

function holdsSource(path: string): boolean {
  const real = realFile(path);
  const extensions = Object.values(LANGUAGES).flatMap((language) => language.extensions);
  if (!real || ![path, real].some((name) => extensions.some((end) => name.toLowerCase().endsWith(end)))) return false;
  const bytes = readNamedFile(real);
  return bytes.length > 0 && !isBytecode(bytes);
}

/** Throws if writing `output` would destroy a source file, be it this program's or another's. */
export function protectSources(output: string, input: string, program: Program): void {
  const paths = [input, ...sourcesOf(program).map(({ name }) => name)];
  const isOwn = paths.some((path) => isSameFile(path, output));
  if (!isOwn && !holdsSource(output)) return;
  const what = isOwn ? "the program's own source" : "a source file";
  throw new CallError(`cannot write ${output}: it is ${what}`, "name another file with -o");
}

export function saveBytecode(path: string, program: Program): void {
  replaceFile(
    path,
    explained(`cannot write ${path}`, () => encodeProgram(program)),
  );
}
