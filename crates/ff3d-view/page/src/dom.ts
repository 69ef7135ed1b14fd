// Small helpers for the document. Strings given to them become text, never markup.

export function find<T extends Element>(selector: string, kind: new () => T, within: ParentNode = document): T {
  const found = within.querySelector(selector);
  if (!(found instanceof kind)) throw new Error(`the page has no ${selector}`);
  return found;
}

export function byId(id: string): HTMLElement {
  return find(`#${id}`, HTMLElement);
}

export function create<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string | null)[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.filter((child) => child !== null));
  return element;
}

/** Leaves equal text alone, so that a selection in it lasts and a screen reader does not repeat it. */
export function setText(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

/** Makes a test of whether a value differs from the one it was last given. */
export function changeDetector(): (value: unknown) => boolean {
  let last: string | undefined;
  return (value) => last !== (last = JSON.stringify(value));
}

/** The one that serves this page. */
export function command(): string {
  return document.body.classList.contains("editing") ? "edit" : "view";
}

/** A browser may forbid storage. */
export function remembered<T>(use: (storage: Storage) => T): T | null {
  try {
    return use(localStorage);
  } catch {
    return null;
  }
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** Colours the part of a slider's track that its thumb has passed. */
export function fillTrack(slider: HTMLInputElement): void {
  const [low, high] = [Number(slider.min), Number(slider.max)];
  slider.style.setProperty("--fill", String(high > low ? (slider.valueAsNumber - low) / (high - low) : 0));
}

let toastTimer = 0;

export function toast(message: string): void {
  const element = byId("toast");
  element.textContent = message;
  element.hidden = false;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => (element.hidden = true), 2000 + 60 * message.length);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
