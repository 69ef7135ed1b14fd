// The examples to start from.

import { create, find, messageOf, toast } from "../dom";
import { fetchJson } from "../server";
import type { Sheet } from "./sheet";

interface Example {
  name: string;
  title: string;
  text: string;
}

/** Puts the one that the user picks into this sheet, and then gives the sheet. */
export async function chooseExample(sheet: Sheet | undefined): Promise<Sheet | undefined> {
  const examples = await fetchJson<Example[]>("examples").catch((error) => toast(messageOf(error)));
  if (!examples || !sheet) return undefined;
  const dialog = find("#gallery", HTMLDialogElement);
  const card = ({ name, title }: Example): HTMLElement =>
    create("button", { onclick: () => dialog.close(name) }, create("img", { src: `examples/${name}`, alt: "" }), title);
  find("div", HTMLElement, dialog).replaceChildren(...examples.map(card));
  dialog.returnValue = "";
  dialog.showModal();
  await new Promise((resolve) => (dialog.onclose = resolve));
  const chosen = examples.find(({ name }) => name === dialog.returnValue);
  const isOwnWork = sheet.hasEdits && examples.every(({ text }) => text !== sheet.draft.text);
  if (!chosen || (isOwnWork && !confirm(`Replace your unsaved text in ${sheet.name}?`))) return undefined;
  sheet.adopt({ text: chosen.text, base: sheet.base });
  sheet.view.dispatch({ selection: { anchor: 0 }, scrollIntoView: true });
  document.dispatchEvent(new Event("new-subject"));
  return sheet;
}
