// The package as its users get it, installed outside the checkout. These tests need git and the npm registry.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { publint } from "publint";
import { expect, onTestFinished, test } from "vitest";
import { folderWith } from "../test/command.ts";
import { servePlayground } from "../test/playground/serve.ts";

const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** `npm run` describes this checkout in these, and a user's shell has none of them. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local)/.test(name)),
);
const sh = (cwd, file, ...args) => execFileSync(file, args, { cwd, env, encoding: "utf8", stdio: "pipe" });

const USER_FILES = {
  "package.json": '{ "type": "module" }',
  "a.fabris": 'use string "a b" do each-word print loop',
  "a.sabrc": 'io #import vector #import 42 "%d" printf',
  "a.stable": "6 7*.",
  "main.ts": `
    import { compile, Fault, type HostWord, type Machine, run, runAsync } from "fabris";

    const machine: Machine = compile("def area of w h as w h mul scale ret", {
      words: { scale: { inputs: 1, outputs: 1, run: (x) => [x * 2] } },
    }).start({ limits: { fuel: 1_000_000 } });
    const area: number[] = machine.call("area", [3, 4]);
    const wide: bigint[] = run("6 7 *", { language: "sabr" }).stack;
    const { fault } = run("use string\\n1 0 div");
    console.log(area, wide, fault instanceof Fault && fault.line);

    const twice: HostWord = { inputs: 1, outputs: 1, run: (x) => [2 * x] };
    const { stdout } = await runAsync('"pi" size twice dot', {
      words: { twice, size: { async: true, inputs: ["string"], outputs: ["int"], run: async (key) => key.toUpperCase().length } },
    });
    {
      using typed = compile("def same ret").start();
      const same: string = typed.word("same", { inputs: ["string"], outputs: ["string"] })("é");
      console.log(stdout, same);
    }

    export function mistakes(): void {
      // @ts-expect-error A string is no number.
      run("", { words: { f: { inputs: ["string"], outputs: [], run: (text) => void text.toFixed() } } });
      // @ts-expect-error The word takes a string.
      machine.word("area", { inputs: ["string"], outputs: [] })(1);
      // @ts-expect-error There is no such engine.
      run("", { engine: "fast" });
      // @ts-expect-error Fabris's cells are numbers.
      machine.call("area", [3n]);
    }`,
};

async function checkInstall(specifier) {
  const cwd = folderWith(USER_FILES);
  sh(cwd, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", specifier);
  const command = (name, ...args) => sh(cwd, join(cwd, "node_modules/.bin", name), ...args);
  expect(command("fabris", "a.fabris")).toBe("ab");
  expect(command("sabr", "-c", "a.sabrc", "-r")).toBe("42");
  expect(command("stable", "a.stable")).toBe("42");
  command("fabris", "build", "a.fabris", "-o", "a.fbc");
  expect(command("fabris", "a.fbc")).toBe("ab");
  sh(cwd, join(ROOT, "node_modules/.bin/tsc"), "--strict", "--module", "nodenext", "--target", "es2022", "main.ts");
  expect(sh(cwd, process.execPath, "main.js")).toBe("[ 24 ] [ 42n ] 2\n4  é\n");

  const playground = await servePlayground(join(cwd, "node_modules/.bin/fabris"));
  onTestFinished(playground.stop);
  for (const file of ["", "main.js", "worker.js"])
    expect((await fetch(new URL(file, playground.url))).status).toBe(200);
}

/** A repository with the files of the checkout as they are now. Packing builds, which must not disturb other tests. */
function copyOfCheckout() {
  const folder = folderWith();
  const paths = sh(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const path of paths.filter((path) => path && path !== "node_modules" && existsSync(join(ROOT, path)))) {
    cpSync(join(ROOT, path), join(folder, path));
  }
  sh(folder, "git", "init");
  sh(folder, "git", "add", ".");
  sh(folder, "git", "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "--message", "Test");
  return folder;
}

test("it works from `npm pack`, and publint has nothing against it", async () => {
  const folder = copyOfCheckout();
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"));
  const tarball = join(folder, sh(folder, "npm", "pack", "--silent").trim().split("\n").at(-1));
  const { buffer } = new Uint8Array(readFileSync(tarball));
  expect((await publint({ pack: { tarball: buffer }, level: "warning" })).messages).toEqual([]);
  await checkInstall(tarball);
});

test("it works from a git URL", () => checkInstall(`git+${pathToFileURL(copyOfCheckout())}`), 300_000);
