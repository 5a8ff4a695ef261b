// The examples menu. The build puts each file's text into the page.

import fabrisCaesar from "../../examples/caesar.fabris?raw";
import fabrisGuess from "../../examples/guess.fabris?raw";
import fabrisHanoi from "../../examples/hanoi.fabris?raw";
import fabrisLife from "../../examples/life.fabris?raw";
import fabrisMandelbrot from "../../examples/mandelbrot.fabris?raw";
import fabrisPi from "../../examples/pi.fabris?raw";
import fabrisPipeline from "../../examples/pipeline.fabris?raw";
import fabrisQueens from "../../examples/queens.fabris?raw";
import fabrisRpn from "../../examples/rpn.fabris?raw";
import sabrCalculator from "../../examples/sabr/calculator.sabrc?raw";
import sabrMandelbrot from "../../examples/sabr/mandelbrot.sabrc?raw";
import sabrMonteCarlo from "../../examples/sabr/monte-carlo.sabrc?raw";
import sabrSort from "../../examples/sabr/sort.sabrc?raw";
import sabrWordFrequency from "../../examples/sabr/word-frequency.sabrc?raw";
import stable2048 from "../../examples/stable/2048.stable?raw";
import stableCalendar from "../../examples/stable/calendar.stable?raw";
import stableLife from "../../examples/stable/life.stable?raw";
import stableMandelbrot from "../../examples/stable/mandelbrot.stable?raw";
import fabrisStatistics from "../../examples/statistics.fabris?raw";
import fabrisWc from "../../examples/wc.fabris?raw";
import fabrisWordFrequency from "../../examples/word-frequency.fabris?raw";
import type { LanguageName } from "../../src/languages/languages.ts";
import fabrisFirst from "../programs/first.fabris?raw";
import sabrFirst from "../programs/first.sabrc?raw";
import stableFirst from "../programs/first.stable?raw";
import type { Entry } from "./shelf.ts";

const FABLE = `The hare laughed at the tortoise, and the tortoise asked for a race.
The hare ran ahead, lay down, and slept.
The tortoise walked on, and the tortoise won.
`;

/** A comment that shows how a shell runs the example. Here the fields Input and Arguments do that. */
const SHELL_COMMAND = /^.*\b(?:fabris|sabr|stable) .*\bexamples\/.*\n/gm;

function example(language: LanguageName, title: string, source: string, { stdin = "", args = "" } = {}): Entry {
  return { id: `${language}/${title}`, title, language, source: source.replace(SHELL_COMMAND, ""), stdin, args };
}

/** Each language's first is where a new visitor starts. */
export const EXAMPLES: readonly Entry[] = [
  example("fabris", "First steps", fabrisFirst),
  example("fabris", "Towers of Hanoi", fabrisHanoi, { args: "3" }),
  example("fabris", "Caesar cipher", fabrisCaesar, { args: "3", stdin: "Hello, World\n" }),
  example("fabris", "Word count", fabrisWc, { stdin: FABLE }),
  example("fabris", "Guessing game", fabrisGuess),
  example("fabris", "Mandelbrot set", fabrisMandelbrot),
  example("fabris", "Statistics", fabrisStatistics, { args: "2 4 4 4 5 5 7 9" }),
  example("fabris", "N queens", fabrisQueens, { args: "10" }),
  example("fabris", "Game of life", fabrisLife, { args: "64 watch" }),
  example("fabris", "RPN calculator", fabrisRpn, { args: '"3 4 + 5 *" "100 7 %"' }),
  example("fabris", "Generators", fabrisPipeline),
  example("fabris", "Digits of pi", fabrisPi, { args: "1000" }),
  example("fabris", "Word frequency", fabrisWordFrequency, { stdin: FABLE }),
  example("sabr", "First steps", sabrFirst),
  example("sabr", "Mandelbrot set", sabrMandelbrot),
  example("sabr", "Quicksort", sabrSort),
  example("sabr", "Monte Carlo", sabrMonteCarlo),
  example("sabr", "Calculator", sabrCalculator, { stdin: "2 * (3 + 4.5)\n1 / 8\n100 - 7 * 6\n" }),
  example("sabr", "Word frequency", sabrWordFrequency, { stdin: FABLE }),
  example("stable", "First steps", stableFirst),
  example("stable", "2048", stable2048),
  example("stable", "Calendar", stableCalendar, { args: "2024 2" }),
  example("stable", "Game of life", stableLife, { args: "60" }),
  example("stable", "Mandelbrot set", stableMandelbrot),
];
