// Light and dark. The page follows the system until the user chooses.

import { remembered } from "./dom";

const KEY = "ff3d-theme";
const systemIsDark = matchMedia("(prefers-color-scheme: dark)");
const root = document.documentElement;

export type ThemeName = "light" | "dark";

export class Theme {
  private chosen = remembered((storage) => storage.getItem(KEY));
  private wasSwitched = false;

  constructor(private readonly changed: () => void) {
    systemIsDark.addEventListener("change", () => this.apply());
    this.apply();
  }

  toggle(): void {
    const other = root.dataset.theme === "dark" ? "light" : "dark";
    remembered((storage) => storage.setItem(KEY, other));
    this.chosen = other;
    this.wasSwitched = true;
    this.apply();
  }

  /** Takes the theme that a drawing needs in order to be seen, unless the user has just chosen one. */
  suggest(name: ThemeName | null): void {
    if (name === null || this.wasSwitched) return;
    this.chosen = name;
    this.apply();
  }

  private apply(): void {
    root.dataset.theme = this.chosen ?? (systemIsDark.matches ? "dark" : "light");
    this.changed();
  }
}

/** One of the colours in `theme.css`. */
export function themeColor(name: string): string {
  return getComputedStyle(root).getPropertyValue(`--${name}`).trim();
}
