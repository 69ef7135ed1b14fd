// The editor beside the drawing: its tabs, its buttons, and its ties to the picture.

import { formatDocument } from "@codemirror/lsp-client";
import type { ViewUpdate } from "@codemirror/view";

import type { Origin } from "./causes";
import { byId, changeDetector, create, find, setText } from "./dom";
import { Files } from "./editor/files";
import { chooseExample } from "./editor/gallery";
import { connectLanguageServer } from "./editor/language";
import { lineOf, markLines, moveCursorTo } from "./editor/lines";
import { DRAG } from "./editor/numbers";
import type { Sheet } from "./editor/sheet";
import type { State } from "./state";

export class Editor {
  private readonly files: Files;
  private chosen: Sheet | undefined;
  private readonly haveTabsChanged = changeDetector();
  private readonly hasReplayMoved = changeDetector();

  /** `light` is given a test for the line that the cursor is on. */
  constructor(private readonly light: (isAtCursor: (line: Origin) => boolean) => void) {
    const client = connectLanguageServer(
      (uri) => this.open(this.files.sheets.find((sheet) => sheet.uri === uri))?.view,
    );
    this.files = new Files(
      client,
      () => this.show(),
      (sheet, update) => this.follow(sheet, update),
    );
    byId("save").onclick = () => this.files.save(this.current);
    byId("tidy").onclick = () => this.current && formatDocument(this.current.view);
    byId("examples").onclick = () =>
      void chooseExample(this.files.sheets[0]).then((sheet) => this.open(sheet)?.view.focus());
    byId("keep-mine").onclick = () => this.files.settle(this.current, "mine");
    byId("take-disk").onclick = byId("revert").onclick = () => this.files.settle(this.current, "disk");
    byId("problems").onclick = ({ target }) => {
      const place = target instanceof Element && target.matches(".where") ? target.textContent : "";
      const [, file, number] = /^(.*):(\d+):\d+$/s.exec(place) ?? [];
      if (file) this.reveal({ file, number: Number(number), text: "" });
    };
    document.addEventListener("keydown", (event) => {
      if (!(event.ctrlKey || event.metaKey) || event.altKey || event.key.toLowerCase() !== "s") return;
      event.preventDefault();
      byId("save").click();
    });
  }

  update(state: State): void {
    this.files.update(state);
  }

  reveal(origin: Origin): void {
    const view = this.open(this.sheetOf(origin))?.view;
    if (view) moveCursorTo(view, origin);
  }

  /** Takes the line that is drawing, and then the calls that it is in. */
  markReplay(origins: Origin[]): void {
    if (!this.hasReplayMoved(origins)) return;
    if (origins[0]) this.open(this.sheetOf(origins[0]));
    for (const { view, name } of this.files.sheets) markLines(view, origins, name);
  }

  private get current(): Sheet | undefined {
    return this.files.sheets.find((sheet) => sheet === this.chosen) ?? this.files.sheets[0];
  }

  private sheetOf({ file }: Origin): Sheet | undefined {
    return this.files.sheets.find(({ name }) => name === file);
  }

  private open(sheet: Sheet | undefined): Sheet | undefined {
    this.chosen = sheet ?? this.chosen;
    this.show();
    return sheet;
  }

  /** The light goes out while the user types, so that the drawing shows its own colours. */
  private follow(sheet: Sheet, { state, docChanged, selectionSet, transactions }: ViewUpdate): void {
    if (docChanged)
      this.files.edited(
        sheet,
        transactions.some((change) => change.isUserEvent(DRAG)),
      );
    if (!docChanged && !selectionSet) return;
    const number = docChanged ? 0 : state.doc.lineAt(state.selection.main.head).number;
    this.light((origin) => number > 0 && origin.file === sheet.name && lineOf(state.doc, origin).number === number);
  }

  private show(): void {
    const [{ sheets }, current] = [this.files, this.current];
    if (!current) return;
    const facts = sheets.map(({ name, isUnsaved, hasConflict, saved }) => [
      name,
      isUnsaved,
      hasConflict ? saved : saved === null,
    ]);
    if (!this.haveTabsChanged([current.name, facts])) return;
    const isFirst = byId("tabs").childElementCount === 0;
    byId("tabs").replaceChildren(...sheets.map((sheet) => this.tab(sheet)));
    for (const sheet of sheets) sheet.frame.hidden = sheet !== current;
    byId("save").classList.toggle(
      "primary",
      sheets.some(({ isUnsaved }) => isUnsaved),
    );
    for (const id of ["examples", "tidy"]) byId(id).hidden = /\.(sfpl|3cad|scroll)$/i.test(current.name);
    byId("revert").hidden = current.saved === null || !current.isUnsaved;
    byId("conflict").hidden = !current.hasConflict;
    setText(find("#conflict p", HTMLElement), `${current.name} has changed on the disk, and you have edits here.`);
    setText(find("#conflict pre", HTMLElement), current.hasConflict ? (current.saved ?? "") : "");
    if (isFirst) current.view.focus();
  }

  private tab(sheet: Sheet): HTMLElement {
    const state = sheet.hasConflict ? "changed on the disk" : sheet.isUnsaved ? "not saved" : "saved";
    const properties = {
      className: sheet.hasConflict ? "conflict" : sheet.isUnsaved ? "unsaved" : "",
      title: `${sheet.name}, ${state}`,
      ariaLabel: `${sheet.name}, ${state}`,
      ariaCurrent: String(sheet === this.current),
      onclick: () => this.open(sheet)?.view.focus(),
    };
    return create("button", properties, sheet.name.replace(/.*\//s, ""));
  }
}
