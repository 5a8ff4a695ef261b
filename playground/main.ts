// The playground's page. docs/playground.md is its manual.
import type { Draft } from "./model/draft.ts";
import { Shelf } from "./model/shelf.ts";
import { canFormat } from "./page/assistance.ts";
import { BytecodeView } from "./page/bytecode-view.ts";
import { byId } from "./page/dom.ts";
import { Editor } from "./page/editor.ts";
import { EnginesView } from "./page/engines-view.ts";
import { setEnlarged, setUpEnlarging } from "./page/enlarging.ts";
import { Guide } from "./page/guide.ts";
import { Inputs } from "./page/inputs.ts";
import { showNotice } from "./page/notice.ts";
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
const inputs = new Inputs(edit);
const guide = new Guide(shelf, tryExample);
const tabs = new Tabs(changeTab);
const output = new OutputView(editor);
const stepper = new StepperView(editor, draft);
const engines = new EnginesView(draft);
const bytecode = new BytecodeView(editor, draft);
let relisting = 0;
let formatNotice: HTMLElement | undefined;

/** The text is the editor's, whose line ends may differ from a link's. */
function draft(): Draft {
  return { ...workspace.current, source: editor.text };
}

function open(opened: Draft): void {
  setEnlarged(false);
  editor.open(opened);
  inputs.open(opened);
  guide.setLanguage(opened.language);
  canFormat(opened.language).then((can) => byId("format").toggleAttribute("hidden", !can));
  output.reset();
  stepper.reset();
  engines.reset();
  relist();
}

function edit(change: Partial<Draft>): void {
  formatNotice?.remove();
  workspace.edit(change);
  stepper.reset();
  clearTimeout(relisting);
  relisting = window.setTimeout(relist, RELIST_MS);
}

function relist(): void {
  if (tabs.current === "bytecode") bytecode.show();
  else bytecode.stop();
}

function changeTab(): void {
  if (tabs.current === "stepper") {
    workspace.noteRun();
    setEnlarged(false);
  }
  stepper.setVisible(tabs.current === "stepper");
  relist();
}

function run(): void {
  workspace.noteRun();
  tabs.show("output");
  output.run(draft());
}

function step(): void {
  workspace.noteRun();
  if (tabs.current === "stepper") stepper.forward();
  else tabs.show("stepper");
}

function tryExample(example: Draft, title: string, then: "run" | "step"): void {
  workspace.openLesson(example, title);
  if (then === "run") run();
  else tabs.show("stepper");
}

async function format(): Promise<void> {
  formatNotice?.remove();
  const reason = await editor.format(workspace.current.language);
  if (reason) formatNotice = showNotice("info", reason);
}

byId("format").onclick = format;
for (const id of ["race", "step-controls"]) byId(id).addEventListener("click", () => workspace.noteRun());
byId("run").onclick = () => (output.isRunning ? output.stop() : run());
byId("step").onclick = step;
addEventListener("keydown", (event) => {
  if (event.key === "Escape" && !event.defaultPrevented) for (const view of [output, engines, stepper]) view.stop();
  if (event.code === "KeyF" && event.shiftKey && event.altKey) {
    event.preventDefault();
    format();
  }
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  if (event.shiftKey) step();
  else run();
});
for (const key of document.querySelectorAll(".modifier")) {
  if (/Mac|iPhone|iPad/.test(navigator.userAgent)) key.textContent = "⌘";
}
setUpEnlarging();
setUpTheme(shelf);
setUpSharing(workspace);
