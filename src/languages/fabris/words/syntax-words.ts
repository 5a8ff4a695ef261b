import type { Entry, Tier } from "./word.ts";

type Row = readonly [name: string, effect: string, tier: Tier, about: string];

function entriesOf(rows: readonly Row[]): ReadonlyMap<string, Entry> {
  return new Map(rows.map(([name, effect, tier, about]) => [name, { name, effect, category: "Syntax", tier, about }]));
}

/** The words that the parser reads itself. No definition can shadow them. */
// biome-ignore format: one word a line
export const SYNTAX_WORDS = entriesOf([
  ["def", "--", "core", "`def name … ret` defines a word."],
  ["ret", "--", "core", "Ends a definition; inside a branch, loop or block it returns early."],
  ["of", "… --", "extension", "`def name of a b as …` pops the word's inputs into names, the last from the top."],
  ["in", "--", "core", "`def name in a b out 1 …` names copies of the word's inputs, which stay on the stack."],
  ["out", "--", "core", "Ends the names after `in`, and says how many results replace the inputs at each `ret`."],
  ["if", "--", "extension", "Does nothing; it shows a reader where a condition starts."],
  ["then", "flag --", "core", "Runs the branch that follows unless the flag is 0."],
  ["else", "--", "core", "Starts the branch that runs when the flag of `then` was 0."],
  ["elif", "--", "extension", "`elif condition then` adds a branch that shares the conditional's `end`."],
  ["end", "--", "core", "Closes a conditional, or a whole chain of them."],
  ["do", "-- R: -- 0", "core", "Starts a loop that repeats until `break` or `ret`."],
  ["times", "n -- R: -- left", "core", "Starts a loop of n rounds, with the number still to come on the return stack."],
  ["loop", "--", "core", "Closes `do`, `times` or `for`, and goes round again."],
  ["break", "-- R: cell … --", "core", "Leaves the innermost loop."],
  ["[", "--", "core", "Starts a block: code that runs when it is called."],
  ["]", "-- ref", "core", "Closes a block and pushes its reference."],
  ["_", "-- x", "core", "In a block, stands for an item taken from the stack when the block was made."],
  ["yield", "-- ref", "core", "Returns with a reference that goes on from here when it is called."],
  ["var", "x --", "extension", "`var name` makes a variable and stores x in it."],
  ["into", "x --", "extension", "`into name` stores x in a variable, a parameter or a local."],
  ["dyn", "--", "core", "`dyn name` declares a word whose body can be replaced as the program runs."],
  ["ref", "-- ref", "core", "`ref name` pushes a reference to a word."],
  ["as", "ref --", "core", "`as name` makes the reference a dynamic word's body; it also ends the names after `of`."],
  ["macro", "--", "optional", "`macro name … mend` names tokens that are copied to each place of use."],
  ["mend", "--", "optional", "Closes a macro."],
  ["inline", "--", "optional", "The older spelling of `mend`."],
  ["use", "--", "core", "`use name` includes the module `name.fabris`, once."],
  ["test", "--", "extension", "Does nothing in a run; it starts a test for `fabris test`."],
]);

/** Syntax that the published language lacks, so that a program's own name of that spelling wins. */
// biome-ignore format: one word a line
export const FORMS = entriesOf([
  ["local", "x --", "addition", "`local name` stores x in a new local, which belongs to this call of the word or block."],
  ["for", "n -- R: -- left", "addition", "`for name … loop` is `times` with a local that counts from 0 to n-1."],
]);

/** What each word that opens something is closed by. */
export const CLOSERS = {
  def: "ret",
  "[": "]",
  do: "loop",
  times: "loop",
  for: "loop",
  // biome-ignore lint/suspicious/noThenProperty: the keys are words of Fabris
  then: "end",
  else: "end",
  elif: "then",
} as const;
