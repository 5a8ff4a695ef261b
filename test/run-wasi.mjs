// Runs a WASI command under Node: node --no-turbo-fast-api-calls run-wasi.mjs FILE.wasm [args…]
// Without that flag, Node's calls into WASI can start a garbage collection where none is allowed, and then it crashes.
import { readFileSync } from "node:fs";
import { WASI } from "node:wasi";

const args = process.argv.slice(2);
const wasi = new WASI({ version: "preview1", args, preopens: { ".": "." }, returnOnExit: true });
const { instance } = await WebAssembly.instantiate(readFileSync(args[0]), wasi.getImportObject());
process.exitCode = wasi.start(instance);
