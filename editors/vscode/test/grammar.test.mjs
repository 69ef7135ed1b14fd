// Runs the grammar through the engine that VS Code highlights with.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

await oniguruma.loadWASM(readFileSync("node_modules/vscode-oniguruma/release/onig.wasm"));
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => JSON.parse(readFileSync("syntaxes/firefly3d.json", "utf8")),
});
const grammar = await registry.loadGrammar("source.firefly3d");

/**
 * Each highlighted piece of a line, as `text:kind`.
 * @param {string} line
 * @returns {string}
 */
function highlight(line) {
  const tokens = grammar?.tokenizeLine(line, textmate.INITIAL).tokens ?? [];
  const pieces = tokens.filter(({ scopes }) => scopes.length > 1);
  return pieces
    .map((piece) => `${line.slice(piece.startIndex, piece.endIndex)}:${piece.scopes.at(-1)?.split(".")[0]}`)
    .join(" ");
}

test("each kind of token has its scope", () => {
  assert.equal(
    highlight("vec3<int> v2 = f(1.5e3); // x"),
    "vec3<int>:storage v2:variable =:keyword f:entity 1.5e3:constant // x:comment",
  );
  assert.equal(highlight('"a//\\n\\q" “'), '":string a//:string \\n:constant \\q:invalid ":string “:invalid');
});

test("contextual keywords are names elsewhere", () => {
  assert.equal(
    highlight("param int n = 1 from 0 to 2;"),
    "param:storage int:storage n:variable =:keyword 1:constant from:keyword 0:constant to:keyword 2:constant",
  );
  assert.equal(
    highlight("shape s; shape(from, to, param)"),
    "shape:storage s:variable shape:entity from:variable to:variable param:variable",
  );
});

test("imports, structs, choices and loops over items", () => {
  for (const [line, wanted] of [
    ['import "a" as b;', 'import:keyword ":string a:string ":string as:keyword b:entity'],
    ["struct Ball { g.Tooth[] t; }", "struct:storage Ball:entity g:variable Tooth:entity t:variable"],
    ["for (Ball b in all)", "for:keyword Ball:entity b:variable in:keyword all:variable"],
    ["for (vec3<int> in in in)", "for:keyword vec3<int>:storage in:variable in:keyword in:variable"],
    ["a ? b : c", "a:variable ?:keyword b:variable ::keyword c:variable"],
  ]) {
    assert.equal(highlight(line), wanted);
  }
  for (const word of ["import", "as", "struct", "in"]) {
    const [name, call] = [`${word}:variable`, `${word}:entity`];
    assert.equal(highlight(`const int ${word} = ${word};`), `const:storage int:storage ${name} =:keyword ${name}`);
    assert.equal(highlight(`Ball ${word}(Ball ${word})`), `Ball:entity ${call} Ball:entity ${name}`);
    assert.equal(highlight(`return ${word}("a");`), `return:keyword ${call} ":string a:string ":string`);
  }
});

test("every reserved word of the compiler is highlighted", () => {
  const list = readFileSync("../../crates/ff3d-syntax/src/kind.rs", "utf8").match(/KEYWORDS[^;]*/)?.[0] ?? "";
  const words = Array.from(list.match(/(?<=")\w+(?=")/g) ?? []);
  assert.ok(words.includes("repeat"));
  for (const word of words) assert.match(highlight(word), /^\w+:(keyword|storage|constant)$/);
});
