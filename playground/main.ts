// The playground's page. docs/playground.md is its manual.
import { LANGUAGES } from "../src/languages/languages.ts";
import type { Draft } from "./model/draft.ts";
import { Shelf } from "./model/shelf.ts";
import { BytecodeView } from "./page/bytecode-view.ts";
import { byId } from "./page/dom.ts";
import { Editor } from "./page/editor.ts";
import { EnginesView } from "./page/engines-view.ts";
import { OutputView } from "./page/output-view.ts";
import { setUpSharing } from "./page/sharing.ts";
import { StepperView } from "./page/stepper-view.ts";
import { Tabs } from "./page/tabs.ts";
import { setUpTheme } from "./page/theme.ts";
import { Workspace } from "./page/workspace.ts";

/** The listing waits for a pause in typing. */
const RELIST_MS = 300;

/** Where storage is turned off, even asking for it throws. */
function availableStorage(): Storage | undefined {
  try {
    return localStorage;
  } catch {
    return undefined;
  }
}

const shelf = new Shelf(availableStorage());
const workspace = new Workspace(shelf, open);
const editor = new Editor(byId("editor"), (source) => edit({ source }));
const stdin = byId<HTMLTextAreaElement>("stdin");
const args = byId<HTMLInputElement>("args");
const tabs = new Tabs(changeTab);
const output = new OutputView(editor);
const stepper = new StepperView(editor, draft);
const engines = new EnginesView(draft);
const bytecode = new BytecodeView(editor);
let relisting = 0;

/** The text is the editor's, whose line ends may differ from a link's. */
function draft(): Draft {
  return { ...workspace.current, source: editor.text };
}

function open(opened: Draft): void {
  editor.open(opened);
  stdin.value = opened.stdin;
  args.value = opened.args;
  byId("args-field").hidden = !LANGUAGES[opened.language].takesArguments;
  byId<HTMLDetailsElement>("inputs").open = opened.stdin + opened.args !== "";
  output.reset();
  stepper.reset();
  engines.reset();
  relist();
}

function edit(change: Partial<Draft>): void {
  workspace.edit(change);
  stepper.reset();
  clearTimeout(relisting);
  relisting = window.setTimeout(relist, RELIST_MS);
}

function relist(): void {
  if (tabs.current === "bytecode") bytecode.show(draft());
  else bytecode.stop();
}

function changeTab(): void {
  stepper.setVisible(tabs.current === "stepper");
  relist();
}

function run(): void {
  tabs.show("output");
  output.run(draft());
}

function step(): void {
  if (tabs.current === "stepper") stepper.forward();
  else tabs.show("stepper");
}

stdin.oninput = () => edit({ stdin: stdin.value });
args.oninput = () => edit({ args: args.value });
byId("run").onclick = () => (output.isRunning ? output.stop() : run());
byId("step").onclick = step;
addEventListener("keydown", (event) => {
  if (event.key === "Escape" && !event.defaultPrevented) for (const view of [output, engines, stepper]) view.stop();
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  if (event.shiftKey) step();
  else run();
});
for (const key of document.querySelectorAll(".modifier")) {
  if (/Mac|iPhone|iPad/.test(navigator.userAgent)) key.textContent = "⌘";
}
setUpTheme(shelf);
setUpSharing(workspace);
