// Counting a screenshot's pixels.

import { PNG } from "pngjs";

/** @typedef {(red: number, green: number, blue: number) => boolean} Colour */

// These match neither the page's backgrounds nor its axes.
/** @type {Colour} */
export const AMBER = (red, green, blue) => red > 110 && green > 0.5 * red && green < 0.9 * red && blue < 0.45 * red;
/** @type {Colour} */
export const MAGENTA = (red, green, blue) => Math.min(red, blue) > 110 && green < 0.5 * Math.min(red, blue);
/** @type {Colour} */
export const GLOW = (red, green, blue) => red > 240 && green > 230 && blue > 150;

/** What the spotlight makes of any colour, in the dark theme. @type {Colour} */
export const LIT = (red, green, blue) => green > 150 && blue > 170 && red < 0.75 * green;

export class Picture {
  /** @param {Buffer} bytes A PNG file. */
  constructor(bytes) {
    ({ width: this.width, height: this.height, data: this.data } = PNG.sync.read(bytes));
  }

  /**
   * How many pixels have this colour, and the box around them.
   * @param {Colour} colour
   */
  find(colour) {
    let [count, left, top, right, bottom] = [0, Infinity, Infinity, -Infinity, -Infinity];
    for (let index = 0; index < this.width * this.height; index++) {
      if (!colour(this.data[4 * index], this.data[4 * index + 1], this.data[4 * index + 2])) continue;
      const [x, y] = [index % this.width, Math.floor(index / this.width)];
      [left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x), Math.max(bottom, y)];
      count++;
    }
    return { count, left, top, right, bottom, width: right - left, height: bottom - top };
  }

  /** Red, green and blue. */
  at(/** @type {number} */ x, /** @type {number} */ y) {
    const start = 4 * (Math.floor(y) * this.width + Math.floor(x));
    return [...this.data.subarray(start, start + 3)];
  }

  /** @param {Picture} other */
  equals(other) {
    return this.data.equals(other.data);
  }
}
