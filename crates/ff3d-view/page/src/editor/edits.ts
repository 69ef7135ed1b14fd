// The changes that the language server proposes: fixes, and new names.

import { LSPPlugin } from "@codemirror/lsp-client";
import { type EditorView, showDialog } from "@codemirror/view";
import type { WorkspaceEdit } from "vscode-languageserver-protocol";

import { toast } from "../dom";

/** Makes all of it, or none. */
export function applyEdit({ client }: LSPPlugin, { changes = {} }: WorkspaceEdit): void {
  const files = Object.entries(changes).map(([uri, edits]) => ({
    uri,
    edits,
    view: client.workspace.getFile(uri)?.getView(),
  }));
  const outsider = files.find(({ view }) => !view);
  if (outsider) {
    const name = decodeURIComponent(outsider.uri.replace(/.*\//, ""));
    return toast(`Nothing was changed: ${name} uses this too, and is not a file of this program.`);
  }
  for (const { view, edits } of files) {
    const plugin = view && LSPPlugin.get(view);
    plugin?.view.dispatch({
      changes: edits.map(({ range, newText }) => ({
        from: plugin.fromPosition(range.start),
        to: plugin.fromPosition(range.end),
        insert: newText,
      })),
    });
  }
}

export function rename(view: EditorView): boolean {
  const [plugin, word] = [LSPPlugin.get(view), view.state.wordAt(view.state.selection.main.head)];
  if (!plugin || !word) return false;
  const { client, uri } = plugin;
  const texts = (): unknown[] => client.workspace.files.map((file) => file.getView()?.state.doc);
  const [before, position] = [texts(), plugin.toPosition(word.from)];
  const input = { name: "name", value: view.state.sliceDoc(word.from, word.to), autocomplete: "off" };
  const dialog = showDialog(view, { label: "New name", input, focus: true, submitLabel: "Rename", top: true });
  const carryOut = async (form: HTMLFormElement | null): Promise<void> => {
    view.dispatch({ effects: dialog.close });
    if (!form) return;
    client.sync();
    const params = { textDocument: { uri }, position, newName: new FormData(form).get("name") };
    const edit = await client.request<object, WorkspaceEdit | null>("textDocument/rename", params);
    if (texts().some((text, index) => text !== before[index])) throw new Error("the text has changed meanwhile");
    if (!edit) throw new Error("this is no name of the program's own");
    applyEdit(plugin, edit);
  };
  dialog.result.then(carryOut).catch(({ message }: Error) => toast(`Nothing was renamed: ${message}`));
  return true;
}
