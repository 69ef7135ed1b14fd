// A running `ff3dc view` or `ff3dc edit`, with its page open in Chromium.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";

import { chromium } from "playwright-core";

import { Picture } from "./picture.js";

const CHROMIUM_NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
/** Only a test that is failing waits this long. */
const PATIENCE = 60_000;

/** @returns {Promise<import("playwright-core").Browser>} */
export function launchChromium() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const onPath = CHROMIUM_NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  const executablePath = process.env.CHROMIUM ?? onPath;
  if (!executablePath) throw new Error("these tests need Chromium on the PATH, or its path in $CHROMIUM");
  // WebGL is drawn in software, so that no graphics card is needed and pictures repeat exactly.
  const args = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--disable-quic"];
  return chromium.launch({ executablePath, args });
}

export class Preview {
  /** Scripts that failed, and requests that left the viewer. @type {string[]} */
  faults = [];

  /**
   * @param {import("playwright-core").Browser} browser
   * @param {string} name The source file's name.
   * @param {string | Buffer | null} source
   * @param {import("playwright-core").BrowserContextOptions & { command?: string[] }} [options]
   */
  static async open(browser, name, source, { command = ["view", name], ...options } = {}) {
    const page = await browser.newPage({ viewport: { width: 960, height: 600 }, colorScheme: "dark", ...options });
    page.setDefaultTimeout(PATIENCE);
    const preview = new Preview(page, name);
    preview.command = command;
    if (source !== null) preview.write(source);
    await preview.startViewer(0);
    await page.goto(preview.url);
    return preview;
  }

  /**
   * @param {import("playwright-core").Page} page
   * @param {string} name
   */
  constructor(page, name) {
    this.page = page;
    this.name = name;
    this.home = mkdtempSync(join(tmpdir(), "preview-"));
    this.folder = join(this.home, "work");
    mkdirSync(this.folder);
    page.on("pageerror", (error) => this.faults.push(error.message));
    page.on("console", (message) => {
      if (message.type() === "error" && !message.text().includes("net::")) this.faults.push(message.text());
    });
    page.on("request", (request) => {
      if (
        !request
          .url()
          .replace(/^blob:/, "")
          .startsWith(this.url)
      )
        this.faults.push(request.url());
    });
  }

  /** @param {number} port */
  async startViewer(port) {
    const ff3dc = process.env.FF3DC;
    if (!ff3dc) throw new Error("set $FF3DC to the path of the compiler, or run these tests through `make test`");
    const env = { ...process.env, XDG_STATE_HOME: join(this.home, "state") };
    this.viewer = spawn(ff3dc, [...this.command, "--no-open", `--port=${port}`], { cwd: this.folder, env });
    this.ended = once(this.viewer, "exit");
    const [greeting] = await once(createInterface(this.viewer.stderr), "line");
    this.url = greeting.slice(greeting.indexOf("http://"));
  }

  async stopViewer() {
    this.viewer.kill("SIGINT");
    await this.ended;
  }

  async close() {
    await this.page.close();
    await this.stopViewer();
    rmSync(this.home, { recursive: true });
  }

  /** Saves by renaming, as many editors do. @param {string} source */
  write(source, name = this.name) {
    writeFileSync(join(this.folder, "saving"), source);
    renameSync(join(this.folder, "saving"), join(this.folder, name));
  }

  read(name = this.name) {
    return readFileSync(join(this.folder, name));
  }

  /** Saves, and waits for the new scene. @param {string} source */
  async redraw(source) {
    await this.untilRedrawn(() => this.write(source));
  }

  /** @param {() => unknown} change */
  async untilRedrawn(change) {
    const earlier = await this.page.getAttribute("body", "data-scene");
    await change();
    await this.page.waitForSelector(`body[data-scene]:not([data-scene="${earlier}"])`);
  }

  /**
   * Waits until an element is visible with this text in it.
   * @param {string} selector
   * @param {string | RegExp} text
   */
  async shows(selector, text) {
    await this.page.locator(selector).filter({ hasText: text }).first().waitFor();
  }

  /** Clicks the drawing, at a point of its picture. */
  async click(/** @type {number} */ x, /** @type {number} */ y) {
    const canvas = await this.page.locator("canvas").boundingBox();
    await this.page.mouse.click(canvas.x + x, canvas.y + y);
  }

  /** What the canvas shows, without whatever lies over it. */
  async picture() {
    await this.page.waitForSelector("body[data-scene]");
    await this.page.evaluate(() => new Promise(requestAnimationFrame));
    const overlays = this.page.locator("main #problems, #viewport > :not(canvas)");
    const setOpacity = (/** @type {string} */ opacity) =>
      overlays.evaluateAll((elements, opacity) => elements.forEach(({ style }) => (style.opacity = opacity)), opacity);
    await setOpacity("0");
    const picture = new Picture(await this.page.locator("canvas").screenshot());
    await setOpacity("");
    return picture;
  }
}
