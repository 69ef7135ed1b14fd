// A click on the drawing, and the card that names the lines behind it.

import type { Origin } from "./causes";
import { byId, create } from "./dom";

/** In pixels. A press that moves farther turns the view. */
const STEADY = 4;
const MOST_SHOWN = 4;

export function onClick(canvas: HTMLElement, clicked: (x: number, y: number) => void): void {
  let press: PointerEvent | null = null;
  canvas.addEventListener("pointerdown", (event) => (press = event.button === 0 && event.isPrimary ? event : null));
  canvas.addEventListener("pointermove", ({ x, y }) => {
    if (press && Math.hypot(x - press.x, y - press.y) > STEADY) press = null;
  });
  canvas.addEventListener("pointerup", ({ offsetX, offsetY }) => {
    if (press) clicked(offsetX, offsetY);
    press = null;
  });
}

/** `null` puts the card away. */
export function showOrigins(origins: Origin[] | null, choose: (origin: Origin) => void): void {
  const row = (origin: Origin, index: number): HTMLElement =>
    create(
      "button",
      { onclick: () => choose(origin) },
      create("span", {}, `${index === 0 ? "" : "from "}${origin.file}:${origin.number}`),
      create("samp", {}, origin.text),
    );
  const rows = origins?.slice(0, MOST_SHOWN).map(row) ?? [];
  byId("origins").hidden = origins === null;
  byId("origins").replaceChildren(...(rows.length > 0 ? rows : ["The line of this part is not known."]));
}
