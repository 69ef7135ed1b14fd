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
    return this.ofSpell(this.spellsBegun(step));
  }

  /** Whether it is true of all these steps' causes or of none, or `null` if that depends on the step. */
  agreeOn(isSo: boolean[], [first, last]: [number, number]): boolean | null {
    const [answer, end] = [isSo[this.ofStep(first)] === true, this.spellsBegun(last)];
    for (let spell = this.spellsBegun(first); spell <= end; spell++)
      if (isSo[this.ofSpell(spell)] !== answer) return null;
    return answer;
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

  /** They count from 1. */
  private ofSpell(spell: number): number {
    return spell === 0 ? 0 : (this.spells?.getY(spell - 1) ?? 0);
  }

  private spellsBegun(step: number): number {
    let [begun, last] = [0, this.spells?.count ?? 0];
    while (begun < last) {
      const middle = (begun + last) >>> 1;
      if ((this.spells?.getX(middle) ?? 0) <= step) begun = middle + 1;
      else last = middle;
    }
    return begun;
  }
}
