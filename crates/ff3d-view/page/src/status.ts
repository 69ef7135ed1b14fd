// The file's name and state in the header, and the figures in the footer.

import { byId, command, counted, setText } from "./dom";
import type { Drawing } from "./drawing";
import { type State, isBusy, problemsOf } from "./state";

type Tone = "good" | "busy" | "bad" | "off";

/** `null` stands for a viewer that has gone. */
export function showStatus(state: State | null): void {
  const [tone, text] = state ? describe(state) : ["off", `Disconnected: start ff3dc ${command()} again`];
  byId("status").dataset.tone = tone;
  setText(byId("status"), text);
  byId("stop").hidden = !state || !isBusy(state);
  byId("run").hidden = state?.phase !== "stopped";
  if (!state) return;
  setText(byId("file"), state.file);
  document.title = `${tone === "bad" ? "✕ " : ""}${state.file} · Firefly3D`;
}

export function showFigures(
  { scene, buildMilliseconds }: State,
  drawing: Drawing,
  gridSpacing: number | undefined,
): void {
  if (!scene) return;
  const { extent, segments } = drawing;
  setText(byId("counts"), extent ? (scene.counts ?? `${counted(segments, "segment")} before the error`) : "");
  const size = extent?.size.toArray().map(rounded).join(" × ");
  setText(byId("size"), size && gridSpacing ? `size ${size}, grid ${rounded(gridSpacing)}` : "");
  const built = buildMilliseconds === null ? "" : `built in ${duration(buildMilliseconds)}, `;
  setText(byId("timing"), `${built}ran in ${duration(scene.runMilliseconds)}`);
}

function describe(state: State): [Tone, string] {
  if (state.phase === "building") return ["busy", "Building"];
  if (state.phase === "running") return ["busy", "Running"];
  if (state.phase === "stopped") return ["off", "Stopped"];
  const errors = problemsOf(state).filter(({ severity }) => severity === "error").length;
  if (errors === 0) return ["good", "Up to date"];
  return ["bad", counted(errors, "error")];
}

function rounded(number: number): string {
  const notation = number !== 0 && Math.abs(Math.log10(number)) > 6 ? "scientific" : "standard";
  return number.toLocaleString("en", { maximumSignificantDigits: 3, notation });
}

function duration(milliseconds: number): string {
  return milliseconds < 1000 ? `${milliseconds} ms` : `${(milliseconds / 1000).toFixed(1)} s`;
}
