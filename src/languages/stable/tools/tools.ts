import type { Toolkit } from "../../../tools/toolkit.ts";
import { STABLE } from "./check/dialect.ts";
import { LiveStable } from "./live.ts";
import { indexer } from "./outline.ts";

/** There is no formatter: STABLE's brackets need not nest, and its comments are code that is skipped. */
export const tools: Toolkit = { dialect: STABLE, indexer, Live: LiveStable };
