// Keeps the sheets and the server in step. Its requests go one at a time, so none overtakes another.

import type { LSPClient } from "@codemirror/lsp-client";
import { EditorView, type ViewUpdate } from "@codemirror/view";

import { messageOf, toast } from "../dom";
import { fetchJson, post } from "../server";
import { type State, isBusy } from "../state";
import { type ServedFile, Sheet } from "./sheet";
import { typing } from "./typing";

/** In milliseconds without a key. */
const PAUSE = 250;

export class Files {
  /** The main file comes first. */
  sheets: Sheet[] = [];
  /** The latest that the sheets know all of. */
  private revision = -1;
  private queue = Promise.resolve();
  private timer = 0;
  /** A number that is being dragged is sent whenever the last value has been drawn. */
  private isDragged = false;
  private isDrawn = true;

  constructor(
    private readonly client: LSPClient,
    private readonly changed: () => void,
    private readonly viewUpdated: (sheet: Sheet, update: ViewUpdate) => void,
  ) {
    addEventListener("beforeunload", () => this.sheets.forEach((sheet) => sheet.keep()));
  }

  update(state: State): void {
    const revision = state.revision ?? 0;
    this.isDrawn = !isBusy(state) && revision >= this.revision;
    if (this.isDragged && this.isDrawn) this.sendEdits();
    this.inTurn(() => (revision > this.revision ? this.load() : undefined));
  }

  edited(sheet: Sheet, isDragged: boolean): void {
    sheet.keep();
    this.isDragged = isDragged;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.sendEdits(), PAUSE);
    if (isDragged && this.isDrawn) this.sendEdits();
    this.changed();
  }

  /** Saves every file with edits, since a rename may have changed several. */
  save(current: Sheet | undefined): void {
    for (const sheet of this.sheets) {
      if (!(sheet.hasEdits || (sheet.isUnsaved && (sheet === current || sheet === this.sheets[0])))) continue;
      this.inTurn(() =>
        this.send(sheet, "save").catch((error) => toast(`${sheet.name} was not saved: ${messageOf(error)}`)),
      );
    }
  }

  /** Neither choice writes the file, and Ctrl-Z brings back the text that was here. */
  settle(sheet: Sheet | undefined, winner: "mine" | "disk"): void {
    if (!sheet) return;
    sheet.adopt({ text: winner === "mine" ? sheet.draft.text : (sheet.saved ?? ""), base: sheet.saved });
    this.edited(sheet, false);
    sheet.view.focus();
  }

  private sendEdits(): void {
    this.isDragged = false;
    for (const sheet of this.sheets.filter(({ isUnsent }) => isUnsent)) {
      this.isDrawn = false;
      this.inTurn(() => (sheet.isUnsent ? this.send(sheet, "draft") : undefined));
    }
  }

  private async send(sheet: Sheet, route: "draft" | "save"): Promise<void> {
    const draft = sheet.draft;
    const body = { name: sheet.name, ...draft };
    const { revision } = (await (await post(route, body)).json()) as { revision: number };
    if (revision === this.revision + 1) this.revision = revision;
    sheet.wasSent(draft, route === "save");
  }

  private async load(): Promise<void> {
    const { revision, files } = await fetchJson<{ revision: number; files: ServedFile[] }>("files");
    const earlier = this.sheets;
    const isGone = (sheet: Sheet): boolean => files.every(({ uri }) => uri !== sheet.uri);
    earlier.filter(isGone).forEach((sheet) => sheet.close());
    this.sheets = files.map((file) => {
      const known = earlier.find(({ uri }) => uri === file.uri);
      known?.follow(file);
      return known ?? this.open(file);
    });
    this.revision = revision;
  }

  private open(file: ServedFile): Sheet {
    const listener = EditorView.updateListener.of((update) => this.viewUpdated(sheet, update));
    const sheet: Sheet = new Sheet(file, [typing(file.name), this.client.plugin(file.uri), listener]);
    sheet.recover();
    return sheet;
  }

  /** A request fails when the server has gone, which the status shows. The browser then keeps the text. */
  private inTurn(work: () => Promise<void> | undefined): void {
    this.queue = this.queue.then(work).then(this.changed, this.changed);
  }
}
