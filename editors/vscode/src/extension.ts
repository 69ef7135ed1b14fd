import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

const LANGUAGES = ["firefly3d", "sfpl", "3cad", "scroll"];

let client: LanguageClient | undefined;
/** The terminal in which each file's preview runs. */
const previews = new Map<string, vscode.Terminal>();

export function activate(context: vscode.ExtensionContext): Promise<void> {
  let restarted = restartServer();
  context.subscriptions.push(
    vscode.commands.registerCommand("firefly3d.view", openPreview),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("firefly3d")) restarted = restarted.then(restartServer);
    }),
  );
  return restarted;
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) await client.stop();
}

function settings(): { path: string; strict: boolean } {
  const section = vscode.workspace.getConfiguration("firefly3d");
  return { path: section.get("path", "") || "ff3dc", strict: section.get("strict", false) };
}

async function restartServer(): Promise<void> {
  const { path, strict } = settings();
  try {
    await deactivate();
    const options = { documentSelector: LANGUAGES, initializationOptions: { strict } };
    client = new LanguageClient("firefly3d", "Firefly3D", { command: path, args: ["lsp"] }, options);
    await client.start();
  } catch {
    void offerSettings(`Firefly3D could not start "${path}". Install ff3dc, or say where it is.`);
  }
}

async function offerSettings(problem: string): Promise<void> {
  if (await vscode.window.showErrorMessage(problem, "Open Settings")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", "firefly3d.path");
  }
}

/** The button in an editor's title passes its file; the command palette passes none. */
async function openPreview(clicked?: vscode.Uri): Promise<void> {
  const shown = clicked ?? vscode.window.activeTextEditor?.document.uri;
  if (shown?.scheme !== "file") {
    void vscode.window.showInformationMessage("Save the program in a file first, then open the preview.");
    return;
  }
  const document = await vscode.workspace.openTextDocument(shown);
  if (document.isDirty && !(await document.save())) return;

  const { path, strict } = settings();
  const language = LANGUAGES.includes(document.languageId) ? ["--lang", document.languageId] : [];
  previews.get(shown.fsPath)?.dispose();
  // ff3dc is the terminal's own process, so no shell reads the file's name.
  const terminal = vscode.window.createTerminal({
    name: "Firefly3D preview",
    shellPath: path,
    shellArgs: ["view", shown.fsPath, ...language, ...(strict ? ["--strict"] : [])],
    isTransient: true,
  });
  previews.set(shown.fsPath, terminal);
  terminal.show(true);
}
