// Measures the time from a save to the first frame that shows it.
// Usage: FF3DC=$PWD/target/release/ff3dc node tests/browser/redraw-time.js FILE...

import { readFileSync } from "node:fs";
import { basename } from "node:path";

import { Preview, launchChromium } from "./preview.js";

const SAVES = 11;

/** Runs in the page, and leaves a promise of the moment at which the next scene has been handed to WebGL. */
function watchForRedraw() {
  window.redrawn = new Promise((resolve) => {
    const observer = new MutationObserver(() => requestAnimationFrame(() => resolve(Date.now())));
    observer.observe(document.body, { attributeFilter: ["data-scene"] });
  });
}

const browser = await launchChromium();
for (const path of process.argv.slice(2)) {
  const source = readFileSync(path, "utf8");
  const preview = await Preview.open(browser, basename(path), source);
  const times = [];
  for (let save = 0; save < SAVES; save++) {
    // Taking a picture waits until the software renderer has let go of the processor.
    await preview.picture();
    await preview.page.evaluate(watchForRedraw);
    const saved = Date.now();
    preview.write(source);
    times.push((await preview.page.evaluate(() => window.redrawn)) - saved);
  }
  times.sort((first, second) => first - second);
  console.log(`${path}: median ${times[(SAVES - 1) / 2]} ms, slowest ${times.at(-1)} ms`);
  await preview.close();
}
await browser.close();
