// Runs the extension with stand-ins for VS Code and its language client, and checks what it asks of them.

import assert from "node:assert/strict";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import { transformSync } from "esbuild";
import { readFileSync } from "node:fs";

const { code } = transformSync(readFileSync("src/extension.ts", "utf8"), { loader: "ts", format: "cjs" });

/**
 * @param {Record<string, unknown>} settings
 * @returns {Promise<{ asked: unknown[][], commands: Record<string, (uri?: object) => Promise<void>> }>}
 */
async function activate(settings) {
  /** @type {unknown[][]} */
  const asked = [];
  /** @type {Record<string, (uri?: object) => Promise<void>>} */
  const commands = {};
  /** @type {(name: string, result?: unknown) => (...values: unknown[]) => unknown} */
  const record =
    (name, result) =>
    (...values) => (asked.push([name, ...JSON.parse(JSON.stringify(values))]), result);
  const standIn = {
    commands: {
      registerCommand: (/** @type {string} */ name, /** @type {() => Promise<void>} */ run) => (commands[name] = run),
    },
    workspace: {
      onDidChangeConfiguration: () => {},
      getConfiguration: () => ({
        get: (/** @type {string} */ key, /** @type {unknown} */ usual) => settings[key] ?? usual,
      }),
      openTextDocument: () => ({ languageId: "firefly3d", isDirty: true, save: record("save", true) }),
    },
    window: {
      createTerminal: record("terminal", { show() {}, dispose: record("close") }),
      showErrorMessage: record("error"),
      showInformationMessage: record("information"),
    },
    LanguageClient: class {
      constructor(/** @type {unknown[]} */ ...values) {
        record("client")(...values.slice(2));
      }
      start = async () => assert.notEqual(settings.path, "missing");
    },
  };
  const module = { exports: { activate: async (/** @type {object} */ context) => void context } };
  runInNewContext(code, { module, require: () => standIn });
  await module.exports.activate({ subscriptions: [] });
  return { asked, commands };
}

const manifest = JSON.parse(readFileSync("package.json", "utf8")).contributes;

test("the server starts for every language in the manifest", async () => {
  const { asked } = await activate({ strict: true });
  const documentSelector = manifest.languages.map((/** @type {{ id: string }} */ { id }) => id);
  const options = { documentSelector, initializationOptions: { strict: true } };
  assert.deepEqual(asked, [["client", { command: "ff3dc", args: ["lsp"] }, options]]);
});

test("a missing ff3dc is explained", async () => {
  const { asked } = await activate({ path: "missing" });
  assert.match(String(asked[1]), /^error,.*could not start "missing"/);
});

test("the preview saves first, passes the path as it is and replaces its earlier self", async () => {
  const { asked, commands } = await activate({ path: "/opt/my tools/ff3dc" });
  const [view, file] = [commands[manifest.commands[0].command], { scheme: "file", fsPath: "/a b/$x; 'é'.ff3d" }];
  await view(file);
  await view(file);
  await view({ scheme: "untitled" });
  assert.deepEqual(
    asked.map(([name]) => name),
    ["client", "save", "terminal", "save", "close", "terminal", "information"],
  );
  const shellArgs = ["view", file.fsPath, "--lang", "firefly3d"];
  assert.deepEqual(asked[2][1], {
    name: "Firefly3D preview",
    shellPath: "/opt/my tools/ff3dc",
    shellArgs,
    isTransient: true,
  });
});
