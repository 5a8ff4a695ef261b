import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { run } from "../../../src/index.ts";
import { folderWith, runCommand } from "../../command.ts";
import { dataFile } from "./run.ts";

describe("the stable command", () => {
  test("runs a file of any extension, takes negative numbers, and leaves no file behind", () => {
    const cwd = folderWith({ "sum.fabris": "a;b;+." });
    expect(runCommand("stable", ["sum.fabris", "-3", "10"], { cwd })).toEqual({ status: 0, stdout: "7", stderr: "" });
    expect(readdirSync(cwd)).toEqual(["sum.fabris"]);
  });

  test("does not fall back to block 99 for a missing program", () => {
    const { status, stdout, stderr } = runCommand("stable", ["none"], { cwd: folderWith({ 99: '"shell"' }) });
    expect([status, stdout, stderr]).toEqual([2, "", "stable: error: cannot read none: no such file or directory\n"]);
  });

  test("takes --backtick", () => {
    const cwd = folderWith({ a: "`A," });
    expect(runCommand("stable", ["a"], { cwd }).stderr).toMatch(/^a:1:1: error: .*hint: .*--backtick=char/s);
    expect(runCommand("stable", ["--backtick=char", "a"], { cwd }).stdout).toBe("A");
  });

  test("starts no editor without a terminal", () => {
    const cwd = folderWith({ a: "1 7'2." });
    const outcome = runCommand("stable", ["a"], { cwd, env: { VISUAL: "no-such-editor" } });
    expect(outcome).toEqual({ status: 0, stdout: "2", stderr: "" });
  });

  test.each([
    ["stable.db", "a:1:1: error: cannot read data block 0 from stable.db: "],
    ["5", "a:1:4: error: cannot read code block 5: "],
    ["trace", "a:1:2: error: cannot write the file `trace`: "],
  ])("names a folder called %s", (name, start) => {
    const { status, stderr } = runCommand("stable", ["a"], { cwd: folderWith({ a: "3'5", [`${name}/x`]: "" }) });
    expect([status, stderr.slice(0, start.length)]).toEqual([1, start]);
  });
});

test("a bytecode file keeps its backtick, its trace and its data, without its source", () => {
  const cwd = folderWith({ "a.st": "{F1[10'0]}1000p:a;p!3'F4'1", 1: "`k," });
  expect(runCommand("fabris", ["build", "a.st", "-o", "a.fbc"], { cwd }).status).toBe(0);
  const run = (folder, file) => ({
    ...runCommand("fabris", [file, "6"], { cwd: folder }),
    trace: readFileSync(join(folder, "trace"), "utf8"),
    data: readFileSync(join(folder, "stable.db")),
  });
  const built = run(folderWith({ "a.fbc": readFileSync(join(cwd, "a.fbc")), 1: "`k," }), "a.fbc");
  expect(built).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^blk=0.*\nk$/),
    data: dataFile(1, { 0: 6 }),
  });
  expect(built).toEqual(run(cwd, "a.st"));
});

describe("the examples", () => {
  function run(args, input) {
    const cwd = folderWith();
    cpSync(new URL("../../../examples/stable", import.meta.url), cwd, { recursive: true });
    const { status, stdout, stderr } = runCommand("stable", args, { cwd, input });
    expect([status, stderr]).toEqual([0, ""]);
    return stdout;
  }

  test("2048 slides and joins its tiles by the rules, until no move is left", () => {
    const keys = ["a", "\x1b[B", "\x1b[C", "w", "\x1b[D", "s", "d", "\x1b[A"];
    const screens = run(["2048.stable", "5"], keys.join("").repeat(200)).split("\x1b[H").slice(1);
    const states = screens.map((screen) => {
      const text = screen.replaceAll("\x1b", "").replace(/\[[\d;]*m/g, "");
      const [score, ...board] = text
        .match(/\d+|\./g)
        .slice(0, 17)
        .map((number) => Number(number) || 0);
      return { score, board };
    });
    const slide = ({ score, board }, [first, step, across]) => {
      const after = [];
      for (let line = 0; line < 4; line++) {
        const squares = [0, 1, 2, 3].map((at) => first + line * across + at * step);
        const tiles = squares.map((square) => board[square]).filter(Boolean);
        for (let at = 0; at < tiles.length; at++) {
          if (tiles[at] !== tiles[at + 1]) continue;
          tiles.splice(at, 2, 2 * tiles[at]);
          score += tiles[at];
        }
        for (const [at, square] of squares.entries()) after[square] = tiles[at] ?? 0;
      }
      return { score, board: after };
    };
    const ways = [
      [0, 1, 4],
      [12, -4, 1],
      [3, -1, 4],
      [0, 4, 1],
    ];
    for (const [at, { score, board }] of states.slice(1).entries()) {
      const slid = slide(states[at], ways[at % 4]);
      const added = board.flatMap((tile, square) =>
        tile === slid.board[square] ? [] : `${slid.board[square]} ${tile}`,
      );
      expect([score, added.join()]).toEqual([
        slid.score,
        `${slid.board}` === `${states[at].board}` ? "" : expect.stringMatching(/^0 [24]$/),
      ]);
    }
    expect(ways.map((way) => slide(states.at(-1), way))).toEqual(Array(4).fill(states.at(-1)));
    expect(screens.at(-1)).toContain("No moves are left.");
  });

  test.each([1900, 2000, 2023])("the calendar of %i agrees with Date", (year) => {
    const months = Array.from({ length: 12 }, (_, month) => {
      const first = new Date(Date.UTC(year, month, 1));
      const length = new Date(Date.UTC(year, month + 1, 0)).getUTCDate();
      const days = Array.from({ length }, (_, day) => String(day + 1).padStart(3)).join("");
      const weeks = ("   ".repeat((first.getUTCDay() + 6) % 7) + days).match(/.{1,21}/g).join("\n");
      const name = first.toLocaleString("en", { month: "long", timeZone: "UTC" });
      return `${name} ${year}\n Mo Tu We Th Fr Sa Su\n${weeks}\n\n`;
    });
    expect(run(["calendar.stable", String(year)])).toBe(months.join(""));
  });

  test("life grows the R-pentomino", () => {
    const population = (generations) => run(["life.stable", generations]).match(/#/g).length;
    expect(["0", "1", "2", "3", "10"].map(population)).toEqual([5, 6, 7, 9, 11]);
  });

  test("the Mandelbrot set mirrors about its real axis", () => {
    const rows = run(["mandelbrot.stable"]).split("\n").slice(0, -1);
    expect(rows).toEqual(rows.toReversed());
    expect(rows[9]).toMatch(/^ {3}@{48}\*/);
  });

  test("the shell chooses, runs and dumps a block", () => {
    expect(run(["99"], "b1\nrrdq")).toMatch(/run number 1\n.*run number 2\n.*data block 1\n1000: 2\n1> q\n$/s);
  });
});

test("--keep holds in a run, a bytecode file, the checker, the REPL and the library", () => {
  const source = '7 10<("small ").';
  const cwd = folderWith({ "a.st": source });
  const fabris = (args, input) => runCommand("fabris", args, { cwd, input });
  expect(runCommand("stable", ["--keep", "a.st"], { cwd }).stdout).toBe("small 7");
  fabris(["build", "--keep", "a.st", "-o", "a.fbc"]);
  expect(fabris(["a.fbc"]).stdout).toBe("small 7");
  expect([fabris(["check", "a.st"]).status, fabris(["check", "--keep", "a.st"]).status]).toEqual([1, 0]);
  expect(fabris(["repl", "-q", "--keep", "--lang", "stable"], `${source}\n1'\n9 1 2<..`).stdout).toMatch(
    /small 7\s*-19/,
  );
  expect(run(source, { language: "stable", keep: true }).stdout).toBe("small 7");
  expect(() => run("", { keep: true })).toThrow("Fabris has no keep mode");
});
