// Which line of the program drew each step, and through which calls. `causes.rs` has the same shapes.

import type { BufferAttribute } from "three";

export interface Origin {
  file: string;
  number: number;
  /** Trimmed, and cut if it is long. */
  text: string;
}

export class Causes {
  /**
   * @param all Each one's caller and line. They count from 1, and 0 is unknown.
   * @param spells Each first step with its cause, which lasts until the next one.
   */
  constructor(
    private readonly all: [number, number][],
    private readonly lines: Origin[],
    private readonly spells: BufferAttribute | null,
  ) {}

  ofStep(step: number): number {
    const spells = this.spells;
    if (!spells) return 0;
    let [begun, last] = [0, spells.count];
    while (begun < last) {
      const middle = (begun + last) >>> 1;
      if (spells.getX(middle) <= step) begun = middle + 1;
      else last = middle;
    }
    return begun === 0 ? 0 : spells.getY(begun - 1);
  }

  /** Its own line, and then those of the calls that led there. */
  origins(cause: number): Origin[] {
    const [caller, index] = this.all[cause - 1] ?? [0, -1];
    const line = this.lines[index];
    if (!line) return [];
    const isOther = ({ file, number }: Origin): boolean => file !== line.file || number !== line.number;
    return [line, ...this.origins(caller).filter(isOther)];
  }

  /** Says of each cause whether it is such a line, or was called from one. */
  through(isWanted: (line: Origin) => boolean): boolean[] {
    const [wanted, found] = [this.lines.map(isWanted), [false]];
    for (const [caller, line] of this.all) found.push(wanted[line] === true || found[caller] === true);
    return found;
  }
}
