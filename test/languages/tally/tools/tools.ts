import { dialect } from "./check/dialect.ts";
import { Live } from "./live.ts";
import { indexer } from "./outline.ts";

export const tools = { dialect, indexer, Live };
