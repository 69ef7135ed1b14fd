// One source file: its text here, on the server and on the disk.

import { isolateHistory } from "@codemirror/commands";
import type { Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";

import { byId, create, remembered } from "../dom";

/** The shapes of `desk.rs`. */
export interface ServedFile {
  name: string;
  uri: string;
  saved: string | null;
  draft: Draft | null;
  blank: string;
}

export interface Draft {
  text: string;
  /** What was on the disk when the edits began. */
  base: string | null;
}

export class Sheet {
  readonly name: string;
  readonly uri: string;
  readonly frame = byId("sheets").appendChild(create("div", { hidden: true }));
  readonly view: EditorView;
  saved: string | null;
  base: string | null;
  /** What the server is known to have. */
  private shared: Draft;
  private readonly blank: string;

  constructor(file: ServedFile, extensions: Extension) {
    [this.name, this.uri, this.saved, this.blank] = [file.name, file.uri, file.saved, file.blank];
    this.shared = draftOf(file);
    this.base = this.shared.base;
    this.view = new EditorView({ parent: this.frame, doc: this.shared.text, extensions });
  }

  get draft(): Draft {
    return { text: this.view.state.doc.toString(), base: this.base };
  }

  get isUnsent(): boolean {
    return this.draft.text !== this.shared.text || this.base !== this.shared.base;
  }

  get isUnsaved(): boolean {
    return this.draft.text !== this.saved;
  }

  get hasEdits(): boolean {
    return this.draft.text !== (this.saved ?? this.blank);
  }

  get hasConflict(): boolean {
    return this.saved !== null && this.base !== this.saved && this.isUnsaved;
  }

  /** Takes in a change on the disk or in another tab, unless that would lose an edit. */
  follow(file: ServedFile): void {
    const hadUnsent = this.isUnsent;
    [this.saved, this.shared] = [file.saved, draftOf(file)];
    if (!hadUnsent) this.adopt(this.shared);
    this.keep();
  }

  /** It can be undone, and leaves the cursor where it is if it can. */
  adopt({ text, base }: Draft): void {
    const old = this.draft.text;
    this.base = base;
    if (old === text) return;
    let [start, end] = [0, 0];
    const most = Math.min(old.length, text.length);
    while (start < most && old[start] === text[start]) start++;
    while (end < most - start && old.at(-1 - end) === text.at(-1 - end)) end++;
    // No change may cut a character in two.
    const isSecondHalf = (at: number): boolean => /[\udc00-\udfff]/.test(old.charAt(at));
    if (isSecondHalf(start)) start--;
    if (isSecondHalf(old.length - end)) end--;
    const changes = { from: start, to: old.length - end, insert: text.slice(start, text.length - end) };
    this.view.dispatch({ changes, annotations: isolateHistory.of("full") });
  }

  wasSent(draft: Draft, isSaved: boolean): void {
    if (isSaved) this.saved = draft.text;
    const isOnDisk = draft.text === this.saved;
    if (isOnDisk) this.base = this.saved;
    this.shared = isOnDisk ? { text: draft.text, base: this.saved } : draft;
    this.keep();
  }

  /** The browser's own copy is for the edits that no server has kept. */
  keep(): void {
    const copy = this.hasEdits && JSON.stringify({ ...this.draft, isUnsent: this.isUnsent });
    remembered((storage) => (copy ? storage.setItem(this.key, copy) : storage.removeItem(this.key)));
  }

  recover(): void {
    const kept = remembered((storage) => JSON.parse(storage.getItem(this.key) ?? "") as Draft & { isUnsent: boolean });
    if (kept && (kept.isUnsent || !this.hasEdits)) this.adopt(kept);
  }

  close(): void {
    this.view.destroy();
    this.frame.remove();
  }

  private get key(): string {
    return `ff3d-unsaved ${this.uri}`;
  }
}

function draftOf({ draft, saved, blank }: ServedFile): Draft {
  return draft ?? { text: saved ?? blank, base: saved };
}
