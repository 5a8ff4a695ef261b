import { existsSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { folderWith, runInShell } from "../command.ts";

const REQUEST = JSON.stringify({ jsonrpc: "2.0", id: 1, method: "initialize", params: { capabilities: {} } });

const FILES = {
  request: `Content-Length: ${REQUEST.length}\r\n\r\n${REQUEST}`,
  "failing.fabris": "test 0 ok\n",
  "wrong.fabris": "oops\n",
  "untidy.fabris": "do\n1 drop\nloop\n",
  "fine.fabris": "1 drop\n",
};

/** Descriptor 3 is a pipe whose reader has gone. */
const CLOSED = "exec 3> >(:); wait $!";

/** Descriptor 4 has a request for the language server, and never ends. */
const OPEN = "mkfifo input; exec 4<> input; cat request >&4";

describe.skipIf(process.platform === "win32")("a closed pipe", () => {
  test.each([
    ["-e 'do 1 dot drop loop' >&3", 141],
    ["-e '1 dot' >&3", 141],
    [`-e '"a" 2 write 1 dot' 2>&3`, 141],
    ["-e '1 dot 3 exit' >&3", 3],
    ["-e '1 0 div' 2>&3", 1],
    ["--profile -e '1 0 div' 2>&3", 1],
    ["missing.fabris 2>&3", 2],
    ["test failing.fabris >&3", 1],
    ["test fine.fabris >&3", 141],
    ["check wrong.fabris 2>&3", 1],
    ["check --json fine.fabris >&3", 141],
    ["fmt --check untidy.fabris >&3", 1],
    ["build fine.fabris -o /dev/stdout >&3", 141],
    ["disasm fine.fabris >&3", 141],
    ["playground --port 0 >&3", 141],
    ["lsp --stdio >&3 <&4", 141],
    ["repl <<< 1 >&3", 141],
  ])("ends `fabris %s` quietly with %d", (line, status) => {
    expect(runInShell(`${CLOSED}; ${OPEN}; fabris ${line}`, folderWith(FILES))).toEqual({
      status,
      stdout: "",
      stderr: "",
    });
  });

  test("does not hide a fault", () => {
    const outcome = runInShell(`${CLOSED}; fabris -e '1 dot 0 div' >&3`);
    expect(outcome).toMatchObject({ status: 1, stderr: expect.stringContaining("division by zero") });
  });
});

test.skipIf(!existsSync("/dev/full"))("a full disk does not hide a fault, and is a failure itself", () => {
  expect(runInShell("fabris -e '1 dot 0 div' > /dev/full").stderr).toContain("division by zero");
  expect(runInShell("fabris -e '1 dot' > /dev/full")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("no space left"),
  });
});
