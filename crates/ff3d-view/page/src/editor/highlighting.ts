// Colours the text as the language server's semantic tokens say.

import { LSPPlugin } from "@codemirror/lsp-client";
import { type EditorState, type Extension, RangeSetBuilder, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, ViewPlugin } from "@codemirror/view";

/** It covers whatever replaces it, so that a number can be changed again before the server has answered. */
const NUMBER = Decoration.mark({ class: "token-number", inclusive: true });

const setTokens = StateEffect.define<DecorationSet>();

const tokens = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (known, { effects, changes }) => effects.find((effect) => effect.is(setTokens))?.value ?? known.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

/** One request is under way at a time, and it is made again if the text has changed meanwhile. */
const asking = ViewPlugin.define((view) => {
  let isAsking = false;
  const ask = async (): Promise<void> => {
    if (isAsking) return;
    isAsking = true;
    // No view may be changed in the middle of its own update.
    await Promise.resolve();
    for (let doc = null; doc !== view.state.doc;) {
      doc = view.state.doc;
      await colour(view).catch(() => undefined);
    }
    isAsking = false;
  };
  void ask();
  return { update: ({ docChanged }) => void (docChanged && ask()) };
});

export const highlighting: Extension = [tokens, asking];

export function numberAround(state: EditorState, at: number): [number, number] | null {
  let found: [number, number] | null = null;
  state.field(tokens).between(at, at, (from, to, mark) => void (mark === NUMBER && (found = [from, to])));
  return found;
}

async function colour(view: EditorView): Promise<void> {
  const [plugin, doc] = [LSPPlugin.get(view), view.state.doc];
  if (!plugin) return;
  const { client, uri } = plugin;
  client.sync();
  const answer = await client.request<object, { data: number[] } | null>("textDocument/semanticTokens/full", {
    textDocument: { uri },
  });
  if (!answer || view.state.doc !== doc) return;
  const types = client.serverCapabilities?.semanticTokensProvider?.legend.tokenTypes ?? [];
  const marks = types.map((type) => (type === "number" ? NUMBER : Decoration.mark({ class: `token-${type}` })));
  const all = new RangeSetBuilder<Decoration>();
  for (let [index, line, column] = [0, 1, 0]; index < answer.data.length; index += 5) {
    const [down = 0, across = 0, length = 0, type = 0] = answer.data.slice(index, index + 4);
    [line, column] = [line + down, down === 0 ? column + across : across];
    const [from, mark] = [doc.line(line).from + column, marks[type]];
    if (mark) all.add(from, from + length, mark);
  }
  view.dispatch({ effects: setTokens.of(all.finish()) });
}
