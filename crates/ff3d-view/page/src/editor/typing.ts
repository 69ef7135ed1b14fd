// How the text behaves under the keys. What it means is for the language server.

import { acceptCompletion } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { type IndentContext, bracketMatching, indentOnInput, indentService, indentUnit } from "@codemirror/language";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Extension } from "@codemirror/state";
import * as view from "@codemirror/view";

import { replayMarks } from "./lines";
import { numberDragging } from "./numbers";

const LANGUAGE_DATA = [{ commentTokens: { line: "//" }, indentOnInput: /^\s*\}$/ }];

export function typing(name: string): Extension {
  return [
    // The address starts with the secret, which the server also takes as the nonce for styles.
    view.EditorView.cspNonce.of(location.pathname.split("/")[1] ?? ""),
    view.EditorView.contentAttributes.of({ "aria-label": `${name}. Press Escape and then Tab to leave it.` }),
    view.EditorView.lineWrapping,
    view.lineNumbers(),
    view.highlightActiveLine(),
    view.highlightSpecialChars(),
    history(),
    bracketMatching(),
    indentOnInput(),
    indentUnit.of("    "),
    indentService.of(indentation),
    EditorState.languageData.of(() => LANGUAGE_DATA),
    numberDragging,
    replayMarks,
    view.keymap.of([
      { key: "Tab", run: acceptCompletion },
      indentWithTab,
      ...defaultKeymap,
      ...historyKeymap,
      ...searchKeymap,
    ]),
  ];
}

/** That of the last line with any text, and a step more or less for a brace. */
function indentation(context: IndentContext, at: number): number {
  const line = context.lineAt(at, 1);
  let above =
    line.from === context.simulatedBreak ? context.lineAt(at, -1) : context.lineAt(Math.max(line.from - 1, 0));
  while (above.from > 0 && above.text.trim() === "") above = context.lineAt(above.from - 1);
  const steps = Number(/\{\s*(\/\/.*)?$/.test(above.text)) - Number(/^\s*\}/.test(context.textAfterPos(line.from, 1)));
  return line.from === 0
    ? 0
    : Math.max(0, context.countColumn(above.text, above.text.search(/\S|$/)) + steps * context.unit);
}
