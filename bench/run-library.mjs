// Runs a program as an embedder would: node run-library.mjs LANGUAGE FILE [args…]
import { readFileSync, readSync } from "node:fs";
import { run } from "../dist/index.js";

const [language, file, ...args] = process.argv.slice(2);
const buffer = new Uint8Array(1 << 16);
const stdin = () => buffer.subarray(0, readSync(0, buffer));
const { stdout, exitCode, fault } = run(readFileSync(file), { language, file, args, stdin });
process.stdout.write(stdout);
if (fault) process.stderr.write(fault.report);
process.exitCode = exitCode;
