// `local` and `for`.
import { expect, test } from "vitest";
import { run, stackOf } from "./run.ts";

test.each([
  ["def g of n as n 2 mul local m n 0 more nip then n dec g end m ret 3 g", "0 2 4 6"],
  ["def g 1 local a a inc into a a ret g g", "2 2"],
  ["def g of a as a inc local a a ret 4 g", "5"],
  ["def g then 7 local a end a ret 1 g 0 g", "7 0"],
  ["def g 1 local a [ a ] 2 into a call a ret g", "1 2"],
  ["def g 1 local a [ [ a ] ] ret g call call", "1"],
  ["def g 1 local a [ 2 local a a inc into a [ a ] call ] call a ret g", "3 1"],
  ["def g of a as [ 2 local a 3 var a ] call a ret 1 g", "3"],
  ["[ 5 local a [ a ] ] call call", "5"],
  ["def g 3 local k 1 2 2 [ local x x k mul ] map ret g", "3 6 2"],
  ["def g in a out 1 a a mul local b 0 b ret 5 g", "25"],
  ["def g 0 local a do a yield a inc into a loop ret g call call drop", "0 1 2"],
  ["def g 2 times yield a0 loop 4 local b yield b ret 9 var a0 g call call call", "9 9 4"],
  ["macro keep local a mend def g 3 keep a a ret g", "3 3"],
  ["5 local a def g a inc into a ret g [ 9 into a ] a swap call a", "6 9"],
  ["1 local a def g 2 local a ret g a", "1"],
])("local: %s", (text, stack) => {
  expect(stackOf(text)).toBe(stack);
});

test.each([
  ["3 for i i loop", "0 1 2"],
  ["0 for i i loop -5 for i i loop -2147483648 for i i loop", ""],
  ["3 for i i 9 into i loop", "0 1 2"],
  ["3 for i i for j i 10 mul j add loop loop", "10 20 21"],
  ["9 for i i 4 equal nip then break end loop i", "4"],
  ["3 for i loop i", "2"],
  ["3 for i [ i ] loop 3 [ call ] map drop", "0 1 2"],
  ["3 for i 1 1 [ i add ] map drop loop", "1 2 3"],
  ["3 for i i r dup tor loop", "0 2 1 1 2 0"],
  ["9 for i i r 1 min tor loop", "0 1"],
  ["2 var n 7 8 n push 3 for i i r dup tor loop n pop", "0 2 1 1 2 0 7 8"],
  ["2 times 2 for i i loop loop", "0 1 0 1"],
])("for, in a word and at the top level: %s", (text, stack) => {
  expect(stackOf(text)).toBe(stack);
  expect(stackOf(`def g ${text} ret g`)).toBe(stack);
});

test.each([
  ["def g of n as n for i i g i loop ret 3 g", "0 0 1 0 0 1 2"],
  ["def g 3 for i i yield loop 0 ret g call call call", "0 1 2 0"],
  ["def g 3 for i r dup tor i add yield loop 0 ret g call call call", "2 2 2 0"],
  ["def show i ret 2 for i show loop", "0 1"],
  ["2 for i loop [ i ] 7 into i call", "7"],
])("for: %s", (text, stack) => {
  expect(stackOf(text)).toBe(stack);
});

test.each([
  ["def g 1 local a [ 2 into a ] ret", "a block cannot change the local `a`"],
  ["3 for i [ 2 into i ] loop", "a block cannot change the local `i`"],
  ["def g [ 1 local a ] a ret", "`a` is not defined"],
  ["def g 1 local a ret def h a ret", "`a` is not defined"],
  ["def g a 1 local a ret", "`a` is not defined"],
  ["def g 1 local a ref a ret", "`ref` needs a word, but `a` is a local"],
  ["3 for 1 loop", "`for` needs a name, but `1` is a literal"],
  ["3 for i", "this `for` has no `loop`"],
  ["1 local", "`local` needs a name after it"],
  ["for i loop", "stack underflow: `for` needs 1 item, but the stack holds 0"],
  ["def g local a ret g", "stack underflow: `local` needs 1 item, but the stack holds 0"],
])("%s is refused", (text, message) => {
  expect(run(text).fault.message).toBe(message);
});

test.each([
  ["def g 1 local for ret def local 5 ret def for 6 ret g", "1 5 6"],
  ["def g 3 for i local loop ret def local 5 ret g", "5 5 5"],
  ["def g 3 local a a for ret def for 6 ret g", "3 6"],
  ["def g of for as for ret 2 for i i g loop", "0 1"],
  ["macro m 5 var local mend local m", "0"],
  ["macro m 0 var local 1 then mend local m 1 then 1 else 0 then 2 else 3 end end", "0 1"],
  ["macro define def mend for define for 4 ret", "4"],
  ["def g for 1 then 1 else 0 then 2 else 3 end end ret def for 7 ret g", "7 1"],
])("a program's own name wins over one form, and leaves the other: %s", (text, stack) => {
  expect(stackOf(text)).toBe(stack);
});
