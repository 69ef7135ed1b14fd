// Connects the server's state to the parts of the page.

import type { Origin } from "./causes";
import { themeNeededBy } from "./contrast";
import { byId, find, messageOf, setText, toast } from "./dom";
import { Downloads } from "./downloads";
import { Drawing } from "./drawing";
import type { Editor } from "./editor";
import { onClick, showOrigins } from "./origins";
import { hasOutput, showOutput } from "./output";
import { ParameterPanel } from "./parameters";
import { showProblems } from "./problems";
import { fetchScene, post, subscribe } from "./server";
import { Stage } from "./stage";
import { type State, problemsOf } from "./state";
import { showFigures, showStatus } from "./status";
import { Theme } from "./theme";
import { Timeline } from "./timeline";
import { connectTools, pressButtonForKey } from "./tools";

let stage: Stage | null = null;
let state: State | null = null;
let drawing: Drawing | null = null;
let editor: Editor | null = null;
let loadedScene: number | null = null;
let isLoading = false;
let loadFailure: string | null = null;

const theme = new Theme(() => stage?.applyTheme());
byId("theme").onclick = () => theme.toggle();
try {
  stage = new Stage(find("#canvas", HTMLCanvasElement), () => (byId("lost").hidden = true));
  connectTools(stage);
} catch {
  byId("tools").hidden = true;
}
const timeline = new Timeline((step) => {
  stage?.showUpTo(step);
  editor?.markReplay(
    drawing && step < drawing.steps ? drawing.causes.origins(drawing.causes.ofStep(Math.ceil(step) - 1)) : [],
  );
});
onClick(byId("canvas"), (x, y) => {
  const origins = stage?.originsAt(x, y) ?? null;
  showOrigins(origins, choose);
  choose(origins?.[0]);
});
const parameters = new ParameterPanel();
const downloads = new Downloads(() => stage?.takePicture());
for (const action of ["stop", "run"])
  byId(action).onclick = () => post(action).catch((error) => toast(messageOf(error)));
document.addEventListener("keydown", pressButtonForKey);
document.addEventListener("new-subject", () => stage?.frameNextDrawing());

subscribe((latest) => {
  showStatus(latest);
  if (!latest) return;
  if (!state && latest.revision !== null) void openEditor();
  state = latest;
  editor?.update(latest);
  showProblems(problemsOf(latest));
  showOutput(latest);
  parameters.update(latest);
  void loadLatestScene();
  if (!isLoading) arrange(latest);
});

/** It is a script of its own, which `view` never loads. */
async function openEditor(): Promise<void> {
  document.body.classList.add("editing");
  byId("editor").append(byId("problems"));
  const { Editor } = await import("./editor.js");
  editor = new Editor((isAtCursor) => stage?.light(isAtCursor));
  if (state) editor.update(state);
}

function choose(chosen?: Origin): void {
  if (editor && chosen) editor.reveal(chosen);
  else stage?.light(({ file, number }) => file === chosen?.file && number === chosen.number);
}

/** Loads one scene at a time, and skips those that were replaced meanwhile. */
async function loadLatestScene(): Promise<void> {
  const wanted = state;
  if (isLoading || !wanted?.scene || wanted.scene.id === loadedScene) return;
  isLoading = true;
  try {
    drawing = await Drawing.load(await fetchScene());
    loadFailure = null;
    // The stage must have its size before it frames a drawing.
    arrange(wanted);
    theme.suggest(themeNeededBy(drawing.parts));
    stage?.show(drawing);
    showOrigins(null, choose);
    byId("camera").hidden = !drawing.camera;
    timeline.setSteps(drawing.steps);
    showFigures(wanted, drawing, stage?.grid.spacing);
    byId("lost").hidden = !stage?.isDrawingLost();
  } catch (error) {
    loadFailure = `The scene could not be loaded: ${messageOf(error)}`;
  }
  isLoading = false;
  loadedScene = wanted.scene.id;
  document.body.dataset.scene = String(loadedScene);
  arrange(state ?? wanted);
  return loadLatestScene();
}

/** A program that prints and draws nothing gets the whole page for its output. */
function arrange(state: State): void {
  const hasDrawing = Boolean(drawing?.extent);
  document.body.classList.toggle("only-output", !hasDrawing && hasOutput() && loadFailure === null);
  downloads.update(state.stem, hasDrawing, state.scene?.isPartial === false);
  const notice = loadFailure ?? placeholder(state, hasDrawing);
  setText(byId("placeholder"), notice);
  byId("placeholder").hidden = notice === "";
}

function placeholder(state: State, hasDrawing: boolean): string {
  if (!stage) return "This browser cannot show the drawing, because it has no WebGL 2. Downloads still work.";
  if (hasDrawing || state.phase !== "idle") return "";
  return state.revision !== null ? "Nothing is drawn yet." : `Nothing is drawn yet. Edit ${state.file} and save it.`;
}
