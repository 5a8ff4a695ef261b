// The libraries that we have added to Sabr. Their words are no preprocessor definitions, and so hide no name.
import { lazily } from "../../../source/lazily.ts";
import { builtIn, special, type Word } from "./word.ts";

function library(words: () => Word[]): () => { readonly words: readonly Word[]; readonly isAddition: true } {
  return lazily(() => ({ words: words(), isAddition: true }));
}

export const ADDITIONS = {
  fmath: library(() => [
    builtIn("sqrt", "f -- f", "Gives the square root, or NaN for a negative float.", "float.sqrt"),
    builtIn("fabs", "f -- f", "Gives a float without its sign.", "float.abs"),
    builtIn("floor", "f -- f", "Rounds down to a whole number, which is still a float.", "float.floor"),
    builtIn("ceil", "f -- f", "Rounds up to a whole number, which is still a float.", "float.ceil"),
    builtIn("exp", "f -- f", "Gives e to that power.", "float.exp"),
    builtIn("log", "f -- f", "Gives the natural logarithm.", "float.log"),
    builtIn("pow", "x y -- f", "Gives x to the power y.", "float.pow"),
    builtIn("atan2", "y x -- f", "Gives the angle of the point (x, y) in radians, from -π to π.", "float.atan2"),
  ]),
  random: library(() => [
    builtIn("seed", "x --", "Starts the sequence that belongs to x. Without it, each run has its own.", "random.seed"),
    builtIn("random", "n -- x", "Gives a number from 0 to n-1, each as likely as any other.", "random.below"),
  ]),
  string: library(() => [
    builtIn("strlen", "addr -- n", "Counts the characters of a string.", "characters.count"),
    builtIn(
      "strcmp",
      "a b -- n",
      "Gives -1 if string a sorts before b, 1 if after it, and 0 if they are the same.",
      "characters.compare",
    ),
    builtIn(
      "strcat",
      "a b -- addr",
      "Joins two strings into a new one, which is a block for `free`.",
      "characters.join",
    ),
    special(
      "sprintf",
      "... format -- addr",
      "Gives what `printf` would print as a new string, which is a block for `free`.",
    ),
  ]),
};
