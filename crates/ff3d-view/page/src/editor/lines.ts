// Finds and marks the lines that a drawing names.

import { type Line, StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";

import type { Origin } from "../causes";

/** How far a line is looked for, once edits that have not been drawn have moved it. */
const REACH = 200;

const setMarks = StateEffect.define<DecorationSet>();

export const replayMarks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (marks, { effects, changes }) => effects.find((effect) => effect.is(setMarks))?.value ?? marks.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

export function lineOf(doc: Text, { number, text }: Origin): Line {
  for (let tried = 0; tried < 2 * REACH; tried++) {
    const near = number + Math.ceil(tried / 2) * (tried % 2 === 0 ? -1 : 1);
    if (near >= 1 && near <= doc.lines && doc.line(near).text.trim().startsWith(text)) return doc.line(near);
  }
  return doc.line(Math.min(number, doc.lines));
}

export function moveCursorTo(view: EditorView, origin: Origin): void {
  const line = lineOf(view.state.doc, origin);
  const anchor = line.from + line.text.search(/\S|$/);
  view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { yMargin: 60 }) });
  view.focus();
}

/** The first is the line that is drawing, and the rest are calls. */
export function markLines(view: EditorView, origins: Origin[], file: string): void {
  const effects: StateEffect<unknown>[] = [];
  const marks = origins.flatMap((origin, index) => {
    if (origin.file !== file) return [];
    const { from } = lineOf(view.state.doc, origin);
    if (index === 0) effects.push(EditorView.scrollIntoView(from, { yMargin: 60 }));
    return Decoration.line({ class: index === 0 ? "drawing" : "calling" }).range(from);
  });
  view.dispatch({ effects: [...effects, setMarks.of(Decoration.set(marks, true))] });
}
