// Three sandboxes behind one interface. Each has the same small program: `sum` of two numbers, `ask`, which calls the
// host's `twice` n times, and `work`, a loop of n rounds. `load` gives `start`, which starts one with or without a limit on
// its work; what that gives has `call(name, ...numbers)` and `close()`. It also gives `runNew(n)`, which runs a text of
// about ten words that differs with n, in a new sandbox with limits on time and memory, and gives 3n + 18.

const twice = (x) => 2 * x;

const MEMORY_BYTES = 1 << 20;
const TIMEOUT_MS = 1000;

async function loadFabris() {
  const { compile, run } = await import("../../dist/index.js");
  const source = `
    def sum add ret
    def ask of n as 0 n times 1 twice add loop ret
    def work of n as 1 n times 31 mul 7 add 65535 and loop ret`;
  const program = compile(source, { words: { twice: { inputs: 1, outputs: 1, run: (x) => [twice(x)] } } });
  const start = (isMetered) => {
    const machine = program.start({ limits: isMetered ? { fuel: 1e15 } : {} });
    return { call: (name, ...args) => machine.call(name, args)[0], close: () => machine.dispose() };
  };
  const limits = { fuel: 1e6, timeoutMs: TIMEOUT_MS, memoryBytes: MEMORY_BYTES };
  return { start, runNew: (n) => run(`${n} 4 add 3 mul 3 times 2 add loop`, { limits }).stack[0] };
}

async function loadWasmoon() {
  const { LuaEngine, LuaFactory } = await import("wasmoon");
  const module = await new LuaFactory().getLuaModule();
  const source = `
    function sum(a, b) return a + b end
    function ask(n) local total = 0 for _ = 1, n do total = total + twice(1) end return total end
    function work(n) local x = 1 for _ = 1, n do x = (x * 31 + 7) & 65535 end return x end`;
  const start = (isMetered) => {
    const lua = new LuaEngine(module, { openStandardLibs: false });
    lua.global.set("twice", twice);
    lua.doStringSync(source);
    if (isMetered) lua.global.setTimeout(Date.now() + 3_600_000);
    return { call: (name, ...args) => lua.global.call(name, ...args)[0], close: () => lua.global.close() };
  };
  const runNew = (n) => {
    const lua = new LuaEngine(module, { openStandardLibs: false, traceAllocations: true });
    lua.global.setMemoryMax(MEMORY_BYTES);
    lua.global.setTimeout(Date.now() + TIMEOUT_MS);
    const result = lua.doStringSync(`local x = (${n} + 4) * 3 for _ = 1, 3 do x = x + 2 end return x`);
    lua.global.close();
    return result;
  };
  return { start, runNew };
}

async function loadQuickJs() {
  const module = await (await import("quickjs-emscripten")).getQuickJS();
  const source = `
    function sum(a, b) { return a + b; }
    function ask(n) { let total = 0; for (let i = 0; i < n; i++) total += twice(1); return total; }
    function work(n) { let x = 1; for (let i = 0; i < n; i++) x = (x * 31 + 7) & 65535; return x; }`;
  const start = (isMetered) => {
    const vm = module.newContext();
    if (isMetered) vm.runtime.setInterruptHandler(() => false);
    vm.newFunction("twice", (x) => vm.newNumber(twice(vm.getNumber(x)))).consume((f) =>
      vm.setProp(vm.global, "twice", f),
    );
    vm.unwrapResult(vm.evalCode(source)).dispose();
    const functions = Object.fromEntries(["sum", "ask", "work"].map((name) => [name, vm.getProp(vm.global, name)]));
    return {
      call(name, ...args) {
        const handles = args.map((arg) => vm.newNumber(arg));
        const result = vm.unwrapResult(vm.callFunction(functions[name], vm.undefined, handles));
        for (const handle of handles) handle.dispose();
        return result.consume((handle) => vm.getNumber(handle));
      },
      close() {
        for (const handle of Object.values(functions)) handle.dispose();
        vm.dispose();
      },
    };
  };
  const runNew = (n) => {
    const deadline = Date.now() + TIMEOUT_MS;
    const options = { memoryLimitBytes: MEMORY_BYTES, shouldInterrupt: () => Date.now() > deadline };
    return module.evalCode(`let x = (${n} + 4) * 3; for (let i = 0; i < 3; i++) x += 2; x`, options);
  };
  return { start, runNew };
}

/** `scripts` and `binaries` are what a page must fetch, from the project's root. */
export const SANDBOXES = {
  fabris: { load: loadFabris, scripts: ["dist/index.js"], binaries: [] },
  wasmoon: {
    load: loadWasmoon,
    scripts: ["node_modules/wasmoon/dist/index.js"],
    binaries: ["node_modules/wasmoon/dist/glue.wasm"],
  },
  "quickjs-emscripten": {
    load: loadQuickJs,
    scripts: [
      "node_modules/quickjs-emscripten-core/dist/index.mjs",
      "node_modules/@jitl/quickjs-wasmfile-release-sync/dist/index.mjs",
    ],
    binaries: ["node_modules/@jitl/quickjs-wasmfile-release-sync/dist/emscripten-module.wasm"],
  },
};
