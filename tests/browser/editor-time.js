// Measures the editor: from the end of the typing pause to the new frame, and the time that a click takes.
// Usage: FF3DC=$PWD/target/release/ff3dc node tests/browser/editor-time.js

import { readFileSync } from "node:fs";

import { Preview, launchChromium } from "./preview.js";

const ROUNDS = 21;
/** It has 262,143 segments, of which the first 200,000 are drawn as tubes. */
const THICKET = `int left = 200000;
void tree(int level, float size) {
    if (level == 0 || left == 0) { return; }
    left--;
    forward(size);
    push(); roll(70); rotate("left", 28); tree(level - 1, size * 0.8); pop();
    push(); roll(70); rotate("right", 28); tree(level - 1, size * 0.8); pop();
}
void main() { setPenWidth(0.05); rotate("up", 90); tree(18, 10); }`;

/** Runs in the page. The pause has ended when the text is sent, and the frame has been drawn when WebGL gives a pixel. */
function watchForRedraw() {
  window.redrawn = new Promise((resolve) => {
    const finish = () => {
      const gl = document.querySelector("canvas").getContext("webgl2");
      const sent = performance.getEntriesByType("resource").findLast(({ name }) => name.endsWith("/draft")).startTime;
      const handedOver = performance.now() - sent;
      gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
      resolve([handedOver, performance.now() - sent]);
    };
    const observer = new MutationObserver(() => (observer.disconnect(), requestAnimationFrame(finish)));
    observer.observe(document.body, { attributeFilter: ["data-scene"] });
  });
}

/** Runs in the page. Gives the time until the card names the line, and the time of all that the click does. */
function timeClicks(rounds) {
  const [canvas, card] = ["canvas", "#origins"].map((selector) => document.querySelector(selector));
  const { left, top, width, height } = canvas.getBoundingClientRect();
  let named;
  card.replaceChildren = (...rows) => {
    named = performance.now();
    Element.prototype.replaceChildren.apply(card, rows);
  };
  // No frame comes between them, since software takes seconds over one.
  const clicks = Array.from({ length: rounds }, (_, round) => {
    const [across, down] = [0.3 + 0.02 * round, 0.3 + 0.05 * (round % 5)];
    const place = { clientX: left + across * width, clientY: top + down * height, isPrimary: true, pointerId: 1 };
    canvas.dispatchEvent(new PointerEvent("pointerdown", place));
    const started = performance.now();
    canvas.dispatchEvent(new PointerEvent("pointerup", place));
    return card.hidden ? null : [named - started, performance.now() - started];
  });
  return clicks.filter((times) => times !== null);
}

function report(/** @type {string} */ title, /** @type {number[]} */ times) {
  const sorted = times.map(Math.round).sort((first, second) => first - second);
  console.log(`${title}: median ${sorted[sorted.length >> 1]} ms, slowest ${sorted.at(-1)} ms, of ${sorted.length}`);
}

const browser = await launchChromium();
const open = (/** @type {string} */ source) => Preview.open(browser, "a.ff3d", source, { command: ["edit", "a.ff3d"] });

const tutorial = readFileSync(new URL("../../docs/tutorial.md", import.meta.url), "utf8");
for (const [, source] of tutorial.matchAll(/```ff3d\n([^`]*void tree[^`]*)```/g)) {
  const preview = await open(source);
  await preview.page.waitForSelector(".token-number");
  const times = [];
  for (let round = 0; round < ROUNDS; round++) {
    await preview.picture();
    await preview.page.evaluate(watchForRedraw);
    await preview.page.keyboard.press("Enter");
    times.push(await preview.page.evaluate(() => window.redrawn));
  }
  const size = await preview.page.textContent("#counts");
  report(
    `the tutorial's tree of ${size}, until WebGL has it`,
    times.map(([handedOver]) => handedOver),
  );
  report(
    "  and until software has drawn it",
    times.map(([, drawn]) => drawn),
  );
  await preview.close();
}

const preview = await open(THICKET);
await preview.page.waitForSelector("body[data-scene] .token-number");
// As long as it takes to move the pointer there.
await preview.page.waitForTimeout(2000);
const hits = await preview.page.evaluate(timeClicks, ROUNDS);
report(
  `a click among ${await preview.page.textContent("#counts")}`,
  hits.map(([named]) => named),
);
report(
  "  and lighting all of them up",
  hits.map(([, lit]) => lit),
);
await preview.close();
await browser.close();
