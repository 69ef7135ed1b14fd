// The connection to ff3dc's language server, and all that it gives the editor.

import { lintGutter, lintKeymap } from "@codemirror/lint";
import * as lsp from "@codemirror/lsp-client";
import { Prec } from "@codemirror/state";
import { type EditorView, activateHover, hasHoverTooltips, keymap } from "@codemirror/view";
import type { PublishDiagnosticsParams } from "vscode-languageserver-protocol";

import { applyFix, showDiagnostics } from "./diagnostics";
import { rename } from "./edits";
import { highlighting } from "./highlighting";

/** Markdown could bring a program's comments into the page as markup. */
const PLAIN = ["plaintext"];
const CAPABILITIES = {
  textDocument: {
    hover: { contentFormat: PLAIN },
    completion: { completionItem: { documentationFormat: PLAIN } },
    signatureHelp: { signatureInformation: { documentationFormat: PLAIN } },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix"] } } },
    semanticTokens: { requests: { full: true } },
  },
};
const PATIENCE = 30_000;

/** `show` brings a file's tab to the front. */
export function connectLanguageServer(show: (uri: string) => EditorView | undefined): lsp.LSPClient {
  const keys = [
    { key: "F2", run: rename, preventDefault: true },
    { key: "Mod-.", run: applyFix, preventDefault: true },
    { key: "F1", run: (view: EditorView) => describe(view), preventDefault: true },
    ...lsp.formatKeymap,
    ...lsp.jumpToDefinitionKeymap,
    ...lintKeymap,
  ];
  const client = new lsp.LSPClient({
    timeout: PATIENCE,
    sanitizeHTML: (html) => html.replace(/<(?!br>)/g, "&lt;"),
    notificationHandlers: {
      "textDocument/publishDiagnostics": (client, published: PublishDiagnosticsParams) => {
        showDiagnostics(client, published).catch(() => undefined);
        return true;
      },
    },
    extensions: [
      { clientCapabilities: withArraysWhole(CAPABILITIES) },
      [lsp.serverCompletion(), lsp.hoverTooltips(), lsp.signatureHelp(), highlighting, lintGutter()],
      [Prec.high(keymap.of(keys))],
    ],
  });
  client.workspace.displayFile = (uri) => {
    const view = show(uri);
    view?.focus();
    return Promise.resolve(view ?? null);
  };
  return client.connect(transport());
}

/** CodeMirror drops an answer if anything, such as a diagnostic, arrives before it. So it is asked for again. */
function describe(view: EditorView, tries = 8): boolean {
  const { doc, selection } = view.state;
  activateHover(view, selection.main.head, 1);
  setTimeout(() => {
    const isUnmoved = view.state.doc === doc && view.state.selection.eq(selection);
    if (tries > 1 && isUnmoved && !hasHoverTooltips(view.state)) describe(view, tries - 1);
  }, 400);
  return true;
}

/** The client merges capabilities key by key, which would make an object of a list. */
function withArraysWhole(capabilities: object): object {
  const wrap = (_: string, value: unknown): unknown =>
    Array.isArray(value) ? { toJSON: () => value as unknown } : value;
  return JSON.parse(JSON.stringify(capabilities), wrap) as object;
}

function transport(): lsp.Transport {
  const socket = new WebSocket(new URL("language", location.href.replace(/^http/, "ws")));
  const opened = new Promise((resolve) => socket.addEventListener("open", resolve));
  return {
    send: (message) => void opened.then(() => socket.readyState === WebSocket.OPEN && socket.send(message)),
    subscribe: (handler) => (socket.onmessage = ({ data }: MessageEvent<string>) => handler(data)),
    unsubscribe: () => (socket.onmessage = null),
  };
}
