import type { Toolkit } from "../../../tools/toolkit.ts";
import { FABRIS } from "./check/dialect.ts";
import { formatFabris } from "./format.ts";
import { LiveFabris } from "./live.ts";
import { indexer } from "./outline.ts";
import { testFinder } from "./test/suite.ts";

export const tools: Toolkit = { dialect: FABRIS, indexer, Live: LiveFabris, format: formatFabris, tests: testFinder };
