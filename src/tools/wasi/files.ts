// What src/machine/whole-files.ts does in JavaScript, over WASI. Paths lie in the folders that the host has opened.
import type { HelperCode } from "../../runtime/helper-code.ts";
import { IMPORTS } from "../../runtime/imports.ts";
import { SCRATCH_BYTES } from "../../runtime/layout.ts";
import { MOST_PATH_BYTES } from "../../runtime/limits.ts";
import { absolute } from "../../runtime/memory.ts";
import { STDOUT } from "../../runtime/output.ts";
import {
  add,
  and,
  convert,
  type Expr,
  eq,
  gt,
  gtU,
  leU,
  ltU,
  ne,
  not,
  or,
  select,
  shrU,
  sub,
  typed,
} from "../../wasm/expression.ts";
import { placeOf, type System } from "./system.ts";

const [DOT, SLASH, LETTER_A] = [..."./a"].map((character) => character.charCodeAt(0));
const FIRST_FOLDER = 3;
const FOLLOW_LINKS = 1;
const CREATE_NEW = 0b101;
const RIGHTS = { read: 1 << 1, sync: 1 << 4, write: 1 << 6 };

/** The random letters in the name of a temporary file. */
const LETTERS = 8;

/** A path, as a folder's descriptor and the stretch of the whole memory that says the rest. */
type Location = [folder: Expr, path: Expr, length: Expr];

/** Whether the path starts with so many bytes of the name in the scratch area, and then a slash. */
function liesUnder(code: HelperCode, path: Expr, length: Expr, size: Expr): Expr {
  const holds = code.variable(ltU(size, length));
  const at = code.variable(0);
  code.while(and(holds, leU(at, size)), () => {
    const wanted = select(eq(at, size), SLASH, code.load("u8", at, code.layout.scratch));
    code.assignAll([holds, at], [eq(code.load("u8", add(path, at)), wanted), add(at, 1)]);
  });
  return holds;
}

/** The longest name that fits wins. A relative path that none fits lies in the folder `.`. Without one, it returns. */
function locate(code: HelperCode, system: System, failure: number): Location {
  const { scratch } = code.layout;
  const [path, length] = [code.let(absolute(code, code.params[0])), code.params[1]];
  code.if(or(eq(length, 0), gtU(length, MOST_PATH_BYTES)), () => code.return(failure));
  const isRelative = ne(code.load("u8", path), SLASH);
  const [folder, best, skipped] = [FIRST_FOLDER, -1, -1].map((start) => code.variable(start));
  code.loop((done) => {
    code.branchIf(ne(system.call(code, "fd_prestat_get", folder, placeOf(code, "result")), 0), done);
    const size = code.load("i32", placeOf(code, "result") + 4);
    code.if(ltU(sub(size, 1), SCRATCH_BYTES), () => {
      system.call(code, "fd_prestat_dir_name", folder, scratch, size);
      code.assign(size, sub(size, eq(code.load("u8", size, scratch - 1), SLASH)));
      const isHere = and(isRelative, and(eq(size, 1), eq(code.load("u8", scratch), DOT)));
      const fit = code.let(select(liesUnder(code, path, length, size), add(size, 1), select(isHere, 0, -1)));
      code.if(gt(fit, skipped), () => code.assignAll([best, skipped], [folder, fit]));
    });
    code.assign(folder, add(folder, 1));
  });
  code.if(eq(best, -1), () => code.return(failure));
  return [best, code.let(add(path, skipped)), code.let(sub(length, skipped))];
}

/** Gives the descriptor, or returns. */
function open(
  code: HelperCode,
  system: System,
  [folder, ...path]: Location,
  flags: number,
  rights: number,
  failure: number,
): Expr {
  const result = placeOf(code, "result");
  const errno = system.call(code, "path_open", folder, FOLLOW_LINKS, ...path, flags, rights, 0, 0, result);
  code.if(ne(errno, 0), () => code.return(failure));
  return code.load("i32", result);
}

function closeOpenFile(code: HelperCode, system: System): void {
  const file = code.load("i32", placeOf(code, "openFile"));
  code.if(ne(file, 0), () => system.call(code, "fd_close", file));
  code.store("i32", placeOf(code, "openFile"), 0);
}

export function writeOpenFile(code: HelperCode, system: System): void {
  closeOpenFile(code, system);
  code.call(IMPORTS.flush, STDOUT);
  code.store("i32", placeOf(code, "openFile"), open(code, system, locate(code, system, -1), 0, RIGHTS.read, -1));
  code.return(0);
}

export function writeReadFile(code: HelperCode, system: System): void {
  const [address, room] = code.params;
  const file = code.load("i32", placeOf(code, "openFile"));
  code.if(eq(file, 0), () => code.return(-1));
  const errno = system.transfer(code, "fd_read", file, select(room, absolute(code, address), 0), room);
  const count = code.let(select(errno, -1, code.load("i32", placeOf(code, "result"))));
  code.if(not(gt(count, 0)), () => closeOpenFile(code, system));
  code.return(count);
}

/** Makes up a hidden name in the same folder. It lies in the output buffer, which is empty. */
function temporaryBeside(code: HelperCode, [folder, path, length]: Location): Location {
  const { output } = code.layout;
  const kept = code.variable(length);
  code.while(ne(kept, 0), (found) => {
    code.branchIf(eq(code.load("u8", sub(add(path, kept), 1)), SLASH), found);
    code.assign(kept, sub(kept, 1));
  });
  code.copyMemory(output, path, kept);
  code.store("u8", kept, DOT, output);
  const [bits] = code.call(IMPORTS.entropy);
  for (let at = 0; at < LETTERS; at++)
    code.store("u8", kept, add(and(shrU(bits, 4 * at), 15), LETTER_A), output + 1 + at);
  return [folder, typed(output), code.let(add(kept, 1 + LETTERS))];
}

export function writeReplaceFile(code: HelperCode, system: System): void {
  const [content, left] = [absolute(code, code.params[2]), convert("i32", code.params[3])].map((each) =>
    code.variable(each),
  );
  code.call(IMPORTS.flush, STDOUT);
  const target = locate(code, system, 0);
  const temporary = temporaryBeside(code, target);
  const file = open(code, system, temporary, CREATE_NEW, RIGHTS.write | RIGHTS.sync, 0);
  const errno = code.variable(0);
  code.while(and(ne(left, 0), eq(errno, 0)), () => {
    code.assign(errno, system.transfer(code, "fd_write", file, content, left));
    const count = code.load("i32", placeOf(code, "result"));
    code.assignAll([content, left], [add(content, count), sub(left, count)]);
  });
  for (const step of ["fd_sync", "fd_close"] as const) code.assign(errno, or(errno, system.call(code, step, file)));
  code.if(eq(errno, 0), () => code.assign(errno, system.call(code, "path_rename", ...temporary, ...target)));
  code.if(ne(errno, 0), () => system.call(code, "path_unlink_file", ...temporary));
  code.return(eq(errno, 0));
}
