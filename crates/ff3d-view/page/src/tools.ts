// The buttons for the camera, and the keys.

import { byId } from "./dom";
import { VIEWS } from "./extent";
import type { Stage } from "./stage";

const BUTTONS_BY_KEY: Record<string, string> = {
  " ": "#play",
  f: "#fit",
  g: "#grid",
  t: "#theme",
  0: "#camera",
  1: "[data-view=corner]",
  2: "[data-view=top]",
  3: "[data-view=front]",
  4: "[data-view=side]",
};

export function connectTools(stage: Stage): void {
  byId("fit").onclick = byId("lost").onclick = () => stage.fit();
  byId("camera").onclick = () => stage.lookThroughCamera();
  for (const button of document.querySelectorAll<HTMLElement>("[data-view]")) {
    button.onclick = () => stage.fit(VIEWS[button.dataset.view as keyof typeof VIEWS]);
  }
  byId("grid").onclick = () => {
    stage.showGrid(!stage.grid.visible);
    byId("grid").ariaPressed = String(stage.grid.visible);
  };
}

export function pressButtonForKey(event: KeyboardEvent): void {
  const selector = BUTTONS_BY_KEY[event.key.toLowerCase()];
  if (!selector || event.ctrlKey || event.metaKey || event.altKey || event.repeat) return;
  const needsTheKey =
    event.key === " " ? "input:not([type=range]), select, button, summary" : "[type=text], [type=number], select";
  if (event.target instanceof Element && (event.target.matches(needsTheKey) || event.target.closest("#editor, dialog")))
    return;
  event.preventDefault();
  document.querySelector<HTMLElement>(selector)?.click();
}
