import { expect, test } from "vitest";
import { runSource } from "../../run-source.ts";

const BOTH_STYLES = "one `end` closes a whole chain";

// The mark ‸ stands where the fault must point.
// biome-ignore format: one case a line
test.each([
  ["1 2 ‸swpa", "`swpa` is not defined", "did you mean `swap`?"],
  ["‸DUP", "`DUP` is not defined", "did you mean `dup`?"],
  ["def g of width as ‸widht ret", "is not defined", "did you mean `width`?"],
  ["3 ‸tims 1", "is not defined", "did you mean `times`?"],
  ["1 2 ‸+", "`+` is not defined", "Fabris writes this as `add`"],
  ["‸: square dup * ;", "`:` is not defined", "`def name … ret`"],
  ["1 ‸2dup", "is not defined", "`dup2`"],
  ["‸5dot", "is not defined", "put a space after `5`"],
  ['‸print"a"', "is not defined", "put a space after `print`"],
  ["‸1,000", "is not defined", "a number is written like"],
  ["‸“hi” print", "is not defined", "curly quote"],
  ["(a (b) ‸c)", "is not defined", "comments do not nest"],
  ["do ‸each-line loop", "is not defined", "`use string`"],
  ["‸m macro m mend", "the macro `m` is used before it is defined", "move the definition"],
  ["1 into ‸total", "`total` is not defined", "makes a variable"],
  ["1 into ‸later def later ret", "`into` needs a variable or a parameter, but `later` is a word"],
  ["macro m mend ref ‸m", "`ref` needs a word, but `m` is a macro"],
  ["[ ] as ‸dup", "`as` needs a dynamic word, but `dup` is a built-in word"],
  ["ref ‸mark", "`mark` has no reference, because it uses the return stack"],
  ["def ‸5 ret", "`def` needs a name, but `5` is a literal"],
  ["1 ‸var", "`var` needs a name after it"],
  ["def g of a ‸ret", "`of` needs a name, but `ret` is a syntax word", "the names end with `as`"],
  ["def g ‸in a", "this `in` has no `out`"],
  ["def g in a out ‸a ret", "`out` needs the number of results"],
  ["def g 1 ‸of a as ret", "`of` belongs right after the name"],
  ["def g ‸_ ret", "`_` stands outside any block"],
  ["def ‸g 1", "the definition of `g` has no `ret`"],
  ["def g 1 ‸def h ret", "`def` cannot stand inside `def`", "is a `ret` missing above?"],
  ["def g 1 ‸end", "this `end` has no `then` before it"],
  ["1 ‸then 2", "this `then` has no `end`", "needs `end`, at the end of line 1"],
  ["1 then else 2 then else end end ‸end", "this `end` has no `then` before it", BOTH_STYLES],
  ["def a then else then else end ret def b ret 1 ‸then", "this `then` has no `end`", BOTH_STYLES],
  ["1 then else 2 then else end end ‸0x100000000", "does not fit in a cell"],
  ["1 then else ‸else end", "expected `end` before this `else`"],
  ["1 then elif 2 ‸end", "expected `then` before this `end`"],
  ["3 times [ ‸loop ]", "expected `]` before this `loop`"],
  ["‸]", "this `]` has no `[` before it"],
  ["‸mend", "this `mend` has no `macro` before it"],
  ["macro ‸m 1", "the macro `m` has no `mend`"],
  ["use string ‸each-word", "`each-word` needs a loop around it"],
  ["use ‸strings", "cannot find the module `strings`", "did you mean `string`?"],
  ["use ‸lib.fabris", "cannot find the module", "leave out the .fabris"],
  ['use ‸"lib"', "without quotes"],
  ["‸'é'", "single quotes hold exactly one byte", '`"é"`'],
  ["‸'", "single quotes hold exactly one byte"],
  ['"é\\n‸\\q"', "`\\q` is not an escape"],
  ['"‸\\x4"', "`\\x` needs two hex digits"],
  ['‸"""a"', "this string is never closed", 'end it with """'],
  ["2 2 add 5 ‸ok", "`ok` failed: expected 5, got 4"],
  ["def ‸g of a b c as ret 1 g", "stack underflow: `g` needs 3 items, but the stack holds 1"],
  ["1 ‸[ _ _ ] call", "stack underflow: `[` needs 2 items, but the stack holds 1"],
  ["1 2 5 ‸push", "stack underflow: `push` needs 5 items, but the stack holds 2"],
  ["def g in a out 2 ‸ret 1 g", "the word must leave 2 results, but it leaves 1"],
  ["dyn g ‸g", "the dynamic word `g` has no body"],
  ["def g call ret ref ‸add g", "stack underflow: `add` needs 2 items"],
  ["1 2 2 [ 2 mod ] ‸filter", "the block of `filter` must leave its item with a flag above it"],
  ["do 1 tor ‸loop", "the return stack is not as deep as it was"],
  ['"abc" 3 ‸char', "index 3 is outside a string of 3 bytes"],
  ["0 ‸fetch", "address 0 is outside memory"],
  ["2000000000 ‸alloc", "out of memory"],
])("%s", (marked, message, hint = "") => {
  const { fault } = runSource("fabris", marked.replace("‸", ""), { engine: "switch" });
  expect(fault.message).toContain(message);
  expect(fault.hint ?? "").toContain(hint);
  expect(fault.column).toBe(marked.indexOf("‸") + 1);
});

test("a column counts characters, however many units each takes", () => {
  expect(runSource("fabris", '"😀" drop2\n"😀é😀" 😀').fault).toMatchObject({ line: 2, column: 7 });
});
