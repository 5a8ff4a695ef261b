/** Enough for 16 MiB of one-letter words, and few enough for the compiler's tables to fit in memory. */
export const MOST_TOKENS = 9_000_000;

/** Enough for 16 MiB of text. Each character becomes a cell of data, or an instruction. */
export const MOST_QUOTED_CHARACTERS = 17 << 20;

/** Far beyond what people write, and within what every engine compiles. */
export const MOST_NESTING = 10_000;

/** Definitions, blocks and imports that are being expanded at once. */
export const MOST_EXPANSION_DEPTH = 100_000;

/** The tokens that the preprocessor may handle, beyond an allowance for each that it reads. This takes a second or two. */
export const MOST_EXPANSION_STEPS = 20_000_000;

/** The tokens that expansion may add, beyond that allowance. */
export const MOST_ADDED_TOKENS = 2_000_000;

/** The allowance for a token of source. The longest standard word expands to fewer. */
export const TOKENS_PER_SOURCE_TOKEN = 16;

/** A long token counts once more for each so many of its characters. */
export const CHARACTERS_PER_STEP = 4;

/** What slower work counts as: looking for a file or printing, and splitting a block into tokens. */
export const STEPS_PER_SYSTEM_CALL = 40;
export const STEPS_PER_NEW_BLOCK = 10;

/** The table of names cannot move once code refers to it, so it has room for this many after those of the first text. */
export const MOST_LATER_NAMES = 50_000;
