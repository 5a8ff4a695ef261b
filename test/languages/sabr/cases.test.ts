import { testCases } from "../../cases.ts";
import { filesInMemory } from "../../files-in-memory.ts";

testCases("sabr", ({ files }) => ({ host: { files: filesInMemory(files) } }));
