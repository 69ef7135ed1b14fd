// Underlines errors and warnings, and offers their fixes.

import { type Diagnostic, forEachDiagnostic, setDiagnostics } from "@codemirror/lint";
import { type LSPClient, LSPPlugin } from "@codemirror/lsp-client";
import type { EditorView } from "@codemirror/view";
import type * as lsp from "vscode-languageserver-protocol";

import { applyEdit } from "./edits";

const WARNING = 2;

export async function showDiagnostics(client: LSPClient, published: lsp.PublishDiagnosticsParams): Promise<void> {
  const file = client.workspace.getFile(published.uri);
  const view = file?.getView();
  const plugin = view && LSPPlugin.get(view);
  if (!file || !plugin || (published.version ?? file.version) !== file.version) return;
  const doc = file.doc;
  const convert = async (found: lsp.Diagnostic): Promise<Diagnostic> => {
    const { range, code, severity } = found;
    const params = { textDocument: { uri: file.uri }, range, context: { diagnostics: [] } };
    const offers = (await client.request<object, lsp.CodeAction[] | null>("textDocument/codeAction", params)) ?? [];
    const isFor = ({ diagnostics, title }: lsp.CodeAction): boolean =>
      diagnostics?.some((other) => JSON.stringify(other) === JSON.stringify(found)) ?? title.includes(String(code));
    return {
      from: plugin.fromPosition(range.start, doc),
      to: plugin.fromPosition(range.end, doc),
      severity: severity === WARNING ? "warning" : "error",
      message: typeof found.message === "string" ? found.message : found.message.value,
      actions: offers.filter(isFor).map(({ title, edit, isPreferred }) => ({
        name: title,
        markClass: isPreferred ? "preferred" : undefined,
        // It was worked out for this text alone.
        apply: () => view.state.doc.eq(doc) && edit && applyEdit(plugin, edit),
      })),
    };
  };
  const diagnostics = await Promise.all(published.diagnostics.map(convert));
  if (view.state.doc.eq(doc)) view.dispatch(setDiagnostics(view.state, diagnostics));
}

/** Applies the fix that is nearest to the cursor. */
export function applyFix(view: EditorView): boolean {
  const { head } = view.state.selection.main;
  let [nearest, apply] = [Infinity, (): void => undefined];
  forEachDiagnostic(view.state, ({ actions }, from, to) => {
    const [fix, distance] = [actions?.find(({ markClass }) => markClass), Math.max(from - head, head - to)];
    if (fix && distance < nearest) [nearest, apply] = [distance, () => fix.apply(view, from, to)];
  });
  apply();
  return true;
}
