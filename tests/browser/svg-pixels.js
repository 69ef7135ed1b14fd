// Opens an SVG file in Chromium, and prints how many of its pixels are red and how many blue.

import { pathToFileURL } from "node:url";

import { PNG } from "pngjs";

import { launchChromium } from "./preview.js";

const browser = await launchChromium();
const page = await browser.newPage({ viewport: { width: 800, height: 600 } });
await page.goto(pathToFileURL(process.argv[2]).href);
const { data } = PNG.sync.read(await page.screenshot());
await browser.close();

const counts = { red: 0, blue: 0 };
for (let index = 0; index < data.length; index += 4) {
  const [red, green, blue] = data.subarray(index, index + 3);
  if (red > 120 && green + blue < 40) counts.red++;
  if (blue > 120 && red + green < 40) counts.blue++;
}
console.log(JSON.stringify(counts));
