// Play, pause and scrub.

import { MathUtils } from "three";

import { byId, fillTrack, find, setText } from "./dom";

/** A replay lasts in proportion to its steps, within these limits. */
const STEPS_PER_SECOND = 6;
const SHORTEST_SECONDS = 2;
const LONGEST_SECONDS = 12;
const STEPS_BY_KEY: Record<string, number> = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 };

export class Timeline {
  private readonly bar = find("#timeline", HTMLFieldSetElement);
  private readonly button = byId("play");
  private readonly scrubber = find("#scrubber", HTMLInputElement);
  private readonly speed = find("#speed", HTMLSelectElement);
  private steps = 0;
  private step = 0;
  private animation: number | null = null;

  constructor(private readonly moved: (step: number) => void) {
    this.button.onclick = () => this.toggle();
    this.scrubber.oninput = () => this.scrubTo(this.scrubber.valueAsNumber * this.steps);
    this.scrubber.onkeydown = (event) => {
      const change = STEPS_BY_KEY[event.key];
      if (change === undefined) return;
      event.preventDefault();
      this.scrubTo((change > 0 ? Math.floor(this.step) : Math.ceil(this.step)) + change);
    };
    this.moveTo(0);
  }

  /** A new drawing is shown as far along as the old one was. */
  setSteps(steps: number): void {
    const step = steps === this.steps ? this.step : this.progress() * steps;
    this.steps = steps;
    this.bar.disabled = steps === 0;
    this.moveTo(step);
  }

  toggle(): void {
    if (this.animation !== null || this.steps === 0) return this.pause();
    if (this.step >= this.steps) this.moveTo(0);
    let last: number | undefined;
    const advance = (now: number): void => {
      const duration = MathUtils.clamp(this.steps / STEPS_PER_SECOND, SHORTEST_SECONDS, LONGEST_SECONDS);
      const seconds = (now - (last ?? now)) / 1000;
      last = now;
      this.moveTo(this.step + (this.steps * seconds * Number(this.speed.value)) / duration);
      if (this.step < this.steps) this.animation = requestAnimationFrame(advance);
      else this.pause();
    };
    this.animation = requestAnimationFrame(advance);
    this.button.ariaLabel = "Pause";
  }

  private pause(): void {
    if (this.animation !== null) cancelAnimationFrame(this.animation);
    this.animation = null;
    this.button.ariaLabel = "Play";
  }

  private scrubTo(step: number): void {
    this.pause();
    this.moveTo(step);
  }

  private progress(): number {
    return this.steps > 0 ? this.step / this.steps : 1;
  }

  private moveTo(step: number): void {
    this.step = MathUtils.clamp(step, 0, this.steps);
    this.scrubber.valueAsNumber = this.progress();
    fillTrack(this.scrubber);
    const total = this.steps.toLocaleString("en");
    const text = `${Math.ceil(this.step).toLocaleString("en")} / ${total}`;
    setText(byId("step"), text);
    // Were the label to grow while playing, the scrubber would shrink under the pointer.
    byId("step").style.width = `${2 * total.length + 2}ch`;
    this.scrubber.ariaValueText = text;
    this.moved(this.step);
  }
}
