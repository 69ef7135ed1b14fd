// The download menu.

import { byId, create, find, messageOf, toast } from "./dom";
import { post } from "./server";

export class Downloads {
  private readonly menu = byId("formats");
  private readonly button = find("#download", HTMLButtonElement);
  private readonly choices = [...this.menu.querySelectorAll("button")];
  private stem = "scene";

  constructor(private readonly takePicture: () => Promise<Blob | null> | undefined) {
    for (const choice of this.choices) choice.onclick = () => void this.download(choice.dataset.format ?? "");
  }

  /** Only a program that reaches its end writes files, but any drawing makes a picture. */
  update(stem: string, hasDrawing: boolean, canExport: boolean): void {
    this.stem = stem;
    this.button.disabled = !hasDrawing;
    for (const choice of this.choices) choice.disabled = choice.dataset.format !== "png" && !canExport;
  }

  private async download(format: string): Promise<void> {
    this.menu.hidePopover();
    this.button.ariaBusy = "true";
    try {
      const content = await (format === "png" ? this.takePicture() : (await post(`download/${format}`)).blob());
      if (!content) throw new Error("the browser could not make a picture");
      save(content, `${this.stem}.${format === "obj" ? "obj.zip" : format}`);
    } catch (error) {
      toast(`Nothing was downloaded: ${messageOf(error).replace(/^error: /, "")}`);
    }
    this.button.ariaBusy = "false";
  }
}

function save(content: Blob, name: string): void {
  const href = URL.createObjectURL(content);
  create("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
