// The machine's fixed capacities. Their pages cost nothing until a program touches them.

/** Twice the promised million, so that 200,000 nested calls can each hold ten items. The auxiliary stack has as many. */
export const STACK_CELLS = 1 << 21;

/** Bytes that a program has read and put back. */
export const PUSHBACK_CELLS = 1 << 20;

/** There is room for this many of a program's largest frame, so smaller frames nest deeper. */
export const CALL_DEPTH = 250_000;

/** Bounds the room for frames. Only words with more than 1,000 bytes of locals nest less than `CALL_DEPTH` deep. */
export const MOST_FRAME_BYTES = 256 << 20;

export const DEFAULT_MEMORY_BYTES = 1 << 30;

/** Keeps every valid address a positive 32-bit cell. */
export const MOST_MEMORY_BYTES = 2047 << 20;

/** No system takes a longer path of a file. */
export const MOST_PATH_BYTES = 1 << 15;

/** Cells that one call of a service can take, and give. */
export const EXCHANGE_CELLS = 64;
