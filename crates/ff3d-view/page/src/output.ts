// The console, with what the program has printed.

import { byId, changeDetector, counted, create, setText } from "./dom";
import { type State, isBusy } from "./state";

const hasChanged = changeDetector();

export function showOutput(state: State): void {
  const { first, skipped, latest } = state.printed;
  const total = first.length + skipped + latest.length;
  // The last run's lines stay until this one prints or ends, or the panel would blink on every run.
  if ((total === 0 && isBusy(state)) || !hasChanged(state.printed)) return;
  const pane = byId("printed");
  const wasAtEnd = pane.scrollHeight - pane.scrollTop - pane.clientHeight < 30;
  const gap = skipped > 0 ? [create("span", { className: "gap" }, `${counted(skipped, "line")} not shown`)] : [];
  const text = (lines: string[]): string => lines.map((line) => `${line}\n`).join("");
  pane.replaceChildren(text(first), ...gap, text(latest));
  setText(byId("line-count"), counted(total, "line"));
  byId("console").hidden = total === 0;
  if (wasAtEnd) pane.scrollTop = pane.scrollHeight;
}

export function hasOutput(): boolean {
  return !byId("console").hidden;
}
