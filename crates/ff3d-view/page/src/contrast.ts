// Finds the drawings that would vanish against one of the two backgrounds.

import { Color, type Line, type Material, type Mesh } from "three";

import type { ThemeName } from "./theme";

export type Part = (Mesh | Line) & { material: Material & { color: Color } };

/** In linear light: sRGB channels all under 75, or all over 225. */
const NEARLY_BLACK = 0.07;
const NEARLY_WHITE = 0.75;
const SAMPLES_PER_PART = 16;

/** Light for a drawing that is mostly black, dark for one that is mostly white. */
export function themeNeededBy(parts: Part[]): ThemeName | null {
  let [black, white, total] = [0, 0, 0];
  for (const { geometry, material } of parts) {
    const vertices = geometry.getAttribute("position").count;
    for (let sample = 0; sample < SAMPLES_PER_PART; sample++) {
      const index = Math.floor((vertices * sample) / SAMPLES_PER_PART);
      const tint = material.vertexColors
        ? new Color().fromBufferAttribute(geometry.getAttribute("color"), index)
        : null;
      const { r, g, b } = tint?.multiply(material.color) ?? material.color;
      if (Math.max(r, g, b) < NEARLY_BLACK) black += vertices;
      if (Math.min(r, g, b) > NEARLY_WHITE) white += vertices;
      total += vertices;
    }
  }
  if (black > total / 2) return "light";
  return white > total / 2 ? "dark" : null;
}
