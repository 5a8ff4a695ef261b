import type { Toolkit } from "../../../tools/toolkit.ts";
import { SABR } from "./check/dialect.ts";
import { formatSabr } from "./format.ts";
import { LiveSabr } from "./live.ts";
import { indexer } from "./outline.ts";

export const tools: Toolkit = { dialect: SABR, indexer, Live: LiveSabr, format: formatSabr };
