// One parameter's row: a slider with a field, a field alone, or a switch.

import { create, fillTrack } from "./dom";
import type { Control } from "./state";

export interface Row {
  element: HTMLElement;
  /** Shows a value, except in an input that the user is working. */
  show(value: string): void;
}

export function createRow(control: Control, chosen: (value: string) => void): Row {
  const id = `parameter-${control.name}`;
  const field = create("input", { id, autocomplete: "off", spellcheck: false, ...fieldProperties(control) });
  const slider = control.range && createSlider(control, control.range);
  const label = create("label", { htmlFor: id }, control.name);
  const element = create("div", { className: `control ${control.kind}` }, label, field, slider);
  let current = control.value;
  let inUse: HTMLInputElement | null = null;

  const show = (value: string): void => {
    current = value;
    element.classList.toggle("changed", value !== control.usual);
    field.checked = value === "true";
    if (inUse !== field && field.value !== value) field.value = value;
    if (slider && inUse !== slider) slider.value = value;
    if (slider) fillTrack(slider);
  };
  const choose = (input: HTMLInputElement, value: string): void => {
    inUse = input;
    show(value);
    chosen(value);
  };
  field.oninput = () => {
    inUse = field;
    if (field.validity.valid) choose(field, control.kind === "bool" ? String(field.checked) : field.value);
  };
  // Enter on a wrong value explains it; leaving the field puts the last good one back.
  field.onkeydown = (event) => void (event.key === "Enter" && field.reportValidity());
  field.onblur = () => {
    inUse = null;
    show(current);
  };
  if (slider) {
    slider.oninput = () => choose(slider, slider.value);
    slider.onchange = () => (inUse = null);
  }
  show(current);
  return { element, show };
}

function fieldProperties({ kind, range }: Control): Partial<HTMLInputElement> {
  if (kind === "bool") return { type: "checkbox", role: "switch" };
  if (kind === "string") return { type: "text" };
  return {
    type: "number",
    required: true,
    step: kind === "int" ? "1" : "any",
    ...(range && { min: range[0], max: range[1] }),
  };
}

function createSlider({ name, kind }: Control, [min, max]: [string, string]): HTMLInputElement {
  // A round step that gives a float from a hundred to a thousand stops.
  const roundStep = `1e${Math.floor(Math.log10(Number(max) - Number(min) || 1)) - 2}`;
  return create("input", {
    type: "range",
    min,
    max,
    step: kind === "int" ? "1" : roundStep,
    ariaLabel: `${name} slider`,
  });
}
