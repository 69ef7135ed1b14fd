// Light and dark. The page follows the system until the user chooses.

const KEY = "ff3d-theme";
const systemIsDark = matchMedia("(prefers-color-scheme: dark)");
const root = document.documentElement;

/** Applies the theme and returns the way to switch it. */
export function setUpTheme(changed: () => void): () => void {
  let chosen = remembered((storage) => storage.getItem(KEY));
  const apply = (): void => {
    root.dataset.theme = chosen ?? (systemIsDark.matches ? "dark" : "light");
    changed();
  };
  systemIsDark.addEventListener("change", apply);
  apply();
  return () => {
    const other = root.dataset.theme === "dark" ? "light" : "dark";
    chosen = other;
    remembered((storage) => storage.setItem(KEY, other));
    apply();
  };
}

/** One of the colours in `theme.css`. */
export function themeColor(name: string): string {
  return getComputedStyle(root).getPropertyValue(`--${name}`).trim();
}

/** A browser may forbid storage. */
function remembered<T>(use: (storage: Storage) => T): T | null {
  try {
    return use(localStorage);
  } catch {
    return null;
  }
}
