import { expect, test } from "vitest";
import { Keyboard } from "../../playground/model/keyboard.ts";

function typing(keys, readsKeys = false) {
  const echoes = [];
  const keyboard = Object.assign(new Keyboard((text) => echoes.push(text)), { readsKeys });
  for (const key of keys) keyboard.type(key);
  return { keyboard, echo: echoes.join("") };
}

test.each([
  ["a line", ["a", "b", "\r", "c"], "ab\n"],
  ["pasted lines", ["1\r2\r3"], "1\n2\n"],
  ["Backspace", ["\x7f", "a", "😀", "\x7f", "b", "\r"], "ab\n"],
  ["Ctrl-U", ["a", "b", "\x15", "c", "\r"], "c\n"],
  ["arrows and other controls", ["a", "\x1b[D", "\x1bOA", "\x01", "\r"], "a\n"],
  ["Ctrl-D", ["a", "\x04", "b", "\r"], "a"],
])("the program reads what is left after %s", async (_, keys, text) => {
  expect(await typing(keys).keyboard.read()).toBe(text);
});

test("typing is echoed, and erased by as many columns as it took", () => {
  expect(typing(["a", "\r"]).echo).toBe("a\n");
  const columnsErased = (text) => typing([text, "\x15"]).echo.split("\b").length - 1;
  expect(["ab", "漢", "e\u0301"].map(columnsErased)).toEqual([2, 2, 1]);
});

test("keys go to the program at once, and unseen", async () => {
  const { keyboard, echo } = typing(["a", "\x1b[D", "\x7f", "\r"], true);
  expect([await keyboard.read(), echo]).toEqual(["a\x1b[D\x7f\n", ""]);
});

test("a read waits for Enter, and the end of input lasts", async () => {
  const { keyboard } = typing([]);
  const reading = keyboard.read();
  keyboard.type("4");
  await Promise.resolve();
  keyboard.type("2\r");
  expect(await reading).toBe("42\n");
  const last = keyboard.read();
  keyboard.end();
  expect([await last, await keyboard.read()]).toEqual(["", ""]);
});
