// The panel of parameters, and sending its values.

import { type Row, createRow } from "./control";
import { byId, changeDetector, find, messageOf, toast } from "./dom";
import { post } from "./server";
import type { Control, State } from "./state";

/** A new value stops the run before it. While a slider is dragged, each run gets this long to show its drawing. */
const PATIENCE_MILLISECONDS = 400;

export class ParameterPanel {
  private readonly hasNewDeclarations = changeDetector();
  private readonly hasFinishedMore = changeDetector();
  private controls: Control[] = [];
  private rows = new Map<string, Row>();
  private unsent = new Map<string, string>();
  private isSending = false;
  /** Set while the run for the last values is given its time. */
  private patience: number | null = null;

  constructor() {
    byId("reset").onclick = () => this.changed().forEach(({ name, usual }) => this.choose(name, usual));
    byId("copy-options").onclick = () => {
      const options = this.changed()
        .map(({ name, value }) => `-D ${shellWord(`${name}=${value}`)}`)
        .join(" ");
      navigator.clipboard.writeText(options).then(
        () => toast(`Copied ${options}`),
        () => toast(options),
      );
    };
  }

  update({ controls, finished }: State): void {
    this.controls = controls;
    if (this.hasNewDeclarations(controls.map((control) => ({ ...control, value: null })))) {
      this.unsent.clear();
      const row = (control: Control): Row => createRow(control, (value) => this.choose(control.name, value));
      this.rows = new Map(controls.map((control) => [control.name, row(control)]));
      byId("controls").replaceChildren(...[...this.rows.values()].map(({ element }) => element));
      byId("parameters").hidden = controls.length === 0;
    }
    if (this.hasFinishedMore(finished)) this.stopWaiting();
    this.showValues();
  }

  private changed(): Control[] {
    return this.controls.filter(({ value, usual }) => value !== usual);
  }

  /** The server's values are out of date while newer ones are on their way to it. */
  private showValues(): void {
    if (this.unsent.size > 0 || this.isSending || this.patience !== null) return;
    this.controls.forEach(({ name, value }) => this.rows.get(name)?.show(value));
    for (const id of ["#reset", "#copy-options"]) find(id, HTMLButtonElement).disabled = this.changed().length === 0;
  }

  private choose(name: string, value: string): void {
    this.unsent.set(name, value);
    queueMicrotask(() => void this.send());
  }

  private stopWaiting(): void {
    if (this.patience !== null) clearTimeout(this.patience);
    this.patience = null;
    void this.send();
  }

  private async send(): Promise<void> {
    if (this.unsent.size === 0 || this.isSending || this.patience !== null) return this.showValues();
    const values = Object.fromEntries(this.unsent);
    this.unsent.clear();
    this.isSending = true;
    this.patience = setTimeout(() => this.stopWaiting(), PATIENCE_MILLISECONDS);
    await post("parameters", values).catch((error) => toast(messageOf(error)));
    this.isSending = false;
    return this.send();
  }
}

function shellWord(text: string): string {
  return /^[\w=.+-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
