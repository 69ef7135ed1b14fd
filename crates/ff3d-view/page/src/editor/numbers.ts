// Changing a number by dragging it sideways, or with Alt and an arrow key.

import { type EditorState, type Extension, Transaction } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";

import { numberAround } from "./highlighting";

export const DRAG = "input.type.drag";
const PIXELS_PER_STEP = 5;

interface Written {
  from: number;
  text: string;
}

export const numberDragging: Extension = [
  EditorView.domEventHandlers({ mousedown: beginDrag }),
  keymap.of([
    { key: "Alt-ArrowUp", run: (view) => nudge(view, 1) },
    { key: "Alt-ArrowDown", run: (view) => nudge(view, -1) },
  ]),
];

/** With its minus sign, unless that subtracts. */
function numberAt(state: EditorState, at: number): Written | null {
  const [from, to] = numberAround(state, at) ?? [0, 0];
  const start = /(^|[(,=[{<>*/%?:@]|return|from|to)\s*-$/.test(state.sliceDoc(Math.max(from - 40, 0), from))
    ? from - 1
    : from;
  const text = state.sliceDoc(start, to);
  return /^-?\d{1,12}(\.\d{1,8})?$/.test(text) ? { from: start, text } : null;
}

/** A step is one in the last digit, so that a whole number stays whole. */
function stepped(state: EditorState, { from, text }: Written, steps: number): string {
  const decimals = text.split(".")[1]?.length ?? 0;
  const value = (Math.round(Number(text) * 10 ** decimals) + steps) / 10 ** decimals;
  // Two minus signs in a row would be another operator.
  return (state.sliceDoc(Math.max(from - 1, 0), from) === "-" ? Math.max(value, 0) : value).toFixed(decimals);
}

/** Changes that claim the same time are undone together. */
function replace(view: EditorView, { from, text }: Written, insert: string, time: number): void {
  const [changes, selection] = [{ from, to: from + text.length, insert }, { anchor: from + insert.length }];
  view.dispatch({ changes, selection, userEvent: DRAG, annotations: Transaction.time.of(time) });
}

function nudge(view: EditorView, steps: number): boolean {
  const number = numberAt(view.state, view.state.selection.main.head);
  if (number) replace(view, number, stepped(view.state, number, steps), Date.now());
  return number !== null;
}

/** A press that goes nowhere only places the cursor, and a double click still selects. */
function beginDrag(press: MouseEvent, view: EditorView): boolean {
  const isPlain = press.button === 0 && press.detail === 1 && !press.shiftKey && !press.ctrlKey && !press.metaKey;
  const isOnNumber = isPlain && press.target instanceof Element && press.target.closest(".token-number");
  const at = isOnNumber ? view.posAtCoords(press) : null;
  const first = at === null ? null : numberAt(view.state, at);
  if (at === null || !first) return false;
  view.dispatch({ selection: { anchor: at } });
  view.focus();
  const untilReleased = new AbortController();
  const time = Date.now();
  let [text, doc] = [first.text, view.state.doc];
  const move = ({ x }: MouseEvent): void => {
    if (view.state.doc !== doc) return untilReleased.abort();
    const next = stepped(view.state, first, Math.trunc((x - press.x) / PIXELS_PER_STEP));
    if (Number(next) === Number(text)) return;
    replace(view, { from: first.from, text }, next, time);
    [text, doc] = [next, view.state.doc];
  };
  addEventListener("mousemove", move, { signal: untilReleased.signal });
  addEventListener("mouseup", () => untilReleased.abort(), { signal: untilReleased.signal });
  return true;
}
