// `ff3dc edit`, used as a person uses it. To run it alone: FF3DC=$PWD/target/debug/ff3dc node THIS_FILE

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { after, before, describe, it } from "node:test";

import { AMBER, LIT, MAGENTA } from "./picture.js";
import { Preview, launchChromium } from "./preview.js";

const LINE = "void main() {\n    forward(10);\n}\n";
/** From above, an amber post stands on the left and a magenta one on the right. */
const POSTS = `void post() {
    forward(10);
}
void main() {
    setPenWidth(1);
    rotate("left", 90);
    post();
    setPen(false); moveTo((10, 0, 0)); setPen(true); setPenColor((255, 0, 255));
    post();
}
`;

/** @typedef {import("playwright-core").Page} Page */

const SHEET = "#sheets > div:not([hidden])";

/** @param {Page} page */
async function textOf(page) {
  await page.waitForSelector(`${SHEET} .cm-line`);
  return (await page.locator(`${SHEET} .cm-line`).allTextContents()).join("\n");
}

/** As by pasting. */
async function replaceText(/** @type {Page} */ page, /** @type {string} */ text) {
  await page.locator(`${SHEET} .cm-content`).focus();
  await page.keyboard.press("Control+a");
  await page.keyboard.insertText(text);
}

/** Both count from 1. */
async function moveCursor(/** @type {Page} */ page, line = 1, column = 1) {
  await page
    .locator(`${SHEET} .cm-line`)
    .nth(line - 1)
    .click({ position: { x: 2, y: 8 } });
  // A pointer that rests on the text would bring up descriptions of its own.
  await page.mouse.move(0, 0);
  for (let at = 1; at < column; at++) await page.keyboard.press("ArrowRight");
}

/** @param {Page} page */
async function save(page) {
  await page.keyboard.press("Control+s");
  await page.locator("#tabs .unsaved").first().waitFor({ state: "detached" });
}

describe("the editor", () => {
  /** @type {import("playwright-core").Browser} */
  let browser;
  before(async () => (browser = await launchChromium()));
  after(() => browser.close());

  /**
   * @param {string} title
   * @param {string | Buffer | null} source
   * @param {(preview: Preview, page: Page) => Promise<void>} check
   */
  function test(title, source, check, name = "main.ff3d", ...options) {
    it(title, async () => {
      const command = source === null ? ["edit"] : ["edit", name, ...options];
      const preview = await Preview.open(browser, name, source, { command, viewport: { width: 1024, height: 600 } });
      try {
        await preview.page.waitForSelector("body[data-scene] .token-number");
        await check(preview, preview.page);
        assert.deepEqual(preview.faults, []);
      } finally {
        await preview.close();
      }
    });
  }

  test("a newcomer gets from an empty folder to a saved program and an STL", null, async (preview, page) => {
    await preview.shows("#counts", "30 segments, 1 solid");
    await page.keyboard.press("Control+a");
    await page.keyboard.type("void main() {\ncube(20);\n}\n");
    await preview.shows("#size", "20 × 20 × 20");
    assert.deepEqual(readdirSync(preview.folder), []);
    await save(page);
    assert.equal(preview.read("drawing.ff3d").toString(), "void main() {\n    cube(20);\n}\n");

    const download = async (/** @type {string} */ format) => {
      await page.click("#download");
      const [file] = await Promise.all([page.waitForEvent("download"), page.click(`[data-format="${format}"]`)]);
      assert.equal(file.suggestedFilename(), `drawing.${format}`);
      return readFileSync(await file.path());
    };
    assert.equal((await download("stl")).readUInt32LE(80), 12);
    assert.match((await download("3mf")).toString("latin1"), /^PK.*3dmodel\.model/s);
    assert.match((await download("plot.svg")).toString(), /inkscape:groupmode="layer"/);
    assert.deepEqual(readdirSync(preview.folder), ["drawing.ff3d"]);
  });

  test("the gallery has pictures, and an example takes the starter's place", null, async (preview, page) => {
    await page.click("#examples");
    await page.waitForFunction(() => {
      const pictures = [...document.querySelectorAll("#gallery img")];
      return pictures.length > 20 && pictures.every(({ naturalWidth }) => naturalWidth > 100);
    });
    await preview.untilRedrawn(() => page.getByRole("button", { name: "Tree", exact: true }).press("Enter"));
    assert.match(await textOf(page), /^\/\/ A tree is a stick/);
    await preview.shows("#controls", "depth");
  });

  test("wrong text keeps the drawing, and a key applies the fix", POSTS, async (preview, page) => {
    const good = await preview.picture();
    await replaceText(page, LINE.replace("forward", "foward"));
    await preview.shows("#problems", "there is no function called foward");
    await preview.shows(".cm-lintRange-error", "foward");
    assert.ok((await preview.picture()).equals(good));
    await page.keyboard.press("Control+.");
    await preview.shows("#counts", /^1 segment$/);
    assert.equal(await textOf(page), LINE);
  });

  test("it highlights, completes, describes and formats", LINE, async (preview, page) => {
    await replaceText(page, '/* a\n 🐝 */ void main(){repeat 2{print("x");}}');
    await preview.shows(".token-keyword", "repeat");
    const tokens = await page
      .locator("[class^=token-]")
      .evaluateAll((all) => all.map((it) => `${it.className.slice(6)} ${it.textContent}`));
    assert.deepEqual(tokens, [
      "comment /* a",
      "comment  🐝 */",
      "type void",
      "function main",
      "keyword repeat",
      "number 2",
      "function print",
      'string "x"',
    ]);

    await replaceText(page, "// <img src=x> **big**\nvoid big(){}\nvoid main(){big();}");
    await moveCursor(page, 3, 14);
    await page.keyboard.press("F1");
    await preview.shows(".cm-lsp-hover-tooltip", "<img src=x> **big**");
    await moveCursor(page, 3, 19);
    await page.keyboard.type("clearS");
    await preview.shows(".cm-tooltip-autocomplete [aria-selected]", "clearScr");
    await page.locator(".cm-tooltip-autocomplete [aria-selected]").click();
    await page.keyboard.type(";");
    await page.keyboard.press("Shift+Alt+F");
    await preview.shows(".cm-line", /^ {4}clearScr\(\);$/);
  });

  test("an import opens a tab, and a rename reaches into it", LINE, async (preview, page) => {
    await replaceText(page, 'import "part.ff3d";\nvoid main() { side(); }\n');
    await page.getByRole("button", { name: "part.ff3d, not saved" }).click();
    await replaceText(page, "void side() { forward(7); }\n");
    await preview.shows("#size", /^size 7/);
    await moveCursor(page, 1, 7);
    await page.keyboard.press("F2");
    await page.getByLabel("New name").fill("edge");
    await page.keyboard.press("Enter");
    await preview.shows(`${SHEET} .cm-line`, "void edge()");
    await save(page);
    assert.equal(preview.read().toString(), 'import "part.ff3d";\nvoid main() { edge(); }\n');
    assert.equal(preview.read("part.ff3d").toString(), "void edge() { forward(7); }\n");
  });

  test("a dragged number redraws before it is let go, and is undone at once", LINE, async (preview, page) => {
    const { x, y } = await page.locator(".token-number").boundingBox();
    await page.mouse.move(x + 5, y + 5);
    await page.mouse.down();
    await page.mouse.move(x + 5 + 52, y + 5, { steps: 5 });
    await preview.shows("#size", /^size 20/);
    // Longer than the pause after which typing starts a new step of undo.
    await page.waitForTimeout(600);
    await page.mouse.move(x + 5 - 77, y + 5, { steps: 5 });
    await page.mouse.up();
    assert.equal(await textOf(page), LINE.replace("10", "-5"));
    await page.keyboard.press("Control+z");
    assert.equal(await textOf(page), LINE);
    await preview.shows(".token-number", /^10$/);
    await moveCursor(page, 2, 14);
    for (let press = 0; press < 9; press++) await page.keyboard.press("Alt+ArrowUp");
    assert.equal(await textOf(page), LINE.replace("10", "19"));
  });

  test("a part leads to its line, and a line lights up its parts", POSTS, async (preview, page) => {
    await page.click("[data-view=top]");
    const unlit = await preview.picture();
    const [first, second] = [unlit.find(AMBER), unlit.find(MAGENTA)];
    assert.equal(unlit.find(LIT).count, 0);
    await preview.click(second.left + second.width / 2, second.top + second.height / 2);
    await preview.shows(".cm-activeLine", "forward(10);");
    await preview.shows("#origins", "main.ff3d:2forward(10);from main.ff3d:9post();");
    assert.ok((await preview.picture()).find(LIT).width > second.left - first.right);

    await moveCursor(page, 9);
    const lit = await preview.picture();
    assert.deepEqual([lit.find(AMBER).count, lit.find(MAGENTA).count < second.count / 10], [first.count, true]);
    assert.ok(lit.find(LIT).left >= second.left - 2);
  });

  test(
    "a thin line may be missed by a little",
    POSTS,
    async (preview, page) => {
      await page.click("[data-view=top]");
      const { left, top, height } = (await preview.picture()).find(MAGENTA);
      await preview.click(left + 4, top + height / 2);
      await preview.shows("#origins", "main.ff3d:2forward(10);from main.ff3d:9post();");
      await moveCursor(page, 9);
      const lit = (await preview.picture()).find(LIT);
      assert.ok(Math.abs(lit.left - left) <= 1 && lit.width <= 2 && lit.height > 0.9 * height, JSON.stringify(lit));
    },
    "main.ff3d",
    "--style=lines",
  );

  const DRILLED = `void main() {
    shape block = cuboid(20, 4, 20);
    shape ball = sphere(5);
    translate(ball, (0, 4, 0));
    difference(block, ball);
}`;
  test("a face of a boolean's result leads to the solid that it came from", DRILLED, async (preview, page) => {
    await page.click("[data-view=top]");
    const { left, top, width, height } = (await preview.picture()).find(AMBER);
    await preview.click(left + 0.1 * width, top + height / 2);
    await preview.shows(".cm-activeLine", "cuboid");
    await preview.click(left + 0.52 * width, top + height / 2);
    await preview.shows(".cm-activeLine", "sphere");
    // The dent's rim has a radius of the root of 5² - 2², on a top of side 20.
    assert.ok(Math.abs((await preview.picture()).find(LIT).width / width - Math.sqrt(21) / 10) < 0.03);
    await moveCursor(page, 5);
    assert.ok((await preview.picture()).find(LIT).width >= width - 2);
  });

  const PLAN = "wall(0 @ 0, 100 @ 0, #ffb000);\nwall(100 @ 0, 100 @ 100, #ffb000);\n";
  test(
    "the walls of a plan lead to their own lines",
    PLAN,
    async (preview, page) => {
      await page.click("[data-view=top]");
      const { left, top, right, bottom } = (await preview.picture()).find(AMBER);
      await preview.click(right - 10, bottom - 60);
      await preview.shows(".cm-activeLine", "wall(100 @ 0");
      await preview.click(left + 60, top + 10);
      await preview.shows(".cm-activeLine", "wall(0 @ 0");
    },
    "main.sfpl",
  );

  test("a replay marks the line that draws, and the call that it is in", POSTS, async (_, page) => {
    const numbers = (/** @type {string} */ mark) =>
      page
        .locator(".cm-line")
        .evaluateAll((lines, mark) => lines.flatMap((line, index) => (line.matches(mark) ? index + 1 : [])), mark);
    await page.locator("#scrubber").press("ArrowLeft");
    assert.deepEqual([await numbers(".drawing"), await numbers(".calling")], [[2], [7]]);
    await page.locator("#scrubber").fill("0.75");
    assert.deepEqual([await numbers(".drawing"), await numbers(".calling")], [[2], [9]]);
  });

  test("unsaved text outlives a reload and the server", LINE, async (preview, page) => {
    const [port, texts] = [new URL(preview.url).port, ["11", "12", "13"].map((size) => LINE.replace("10", size))];
    const restart = async (/** @type {number} */ port) => {
      await page.goto("about:blank");
      await preview.startViewer(port);
      await page.goto(preview.url);
    };
    await replaceText(page, texts[0]);
    await page.reload();
    await preview.shows("#size", /^size 11/);
    assert.equal(await textOf(page), texts[0]);

    // Only the browser knows of this one.
    await preview.stopViewer();
    await replaceText(page, texts[1]);
    await preview.shows("#status", "start ff3dc edit again");
    await restart(Number(port));
    await preview.shows("#size", /^size 12/);

    // And only the server's own copy knows of this one, at another address.
    await replaceText(page, texts[2]);
    await preview.shows("#size", /^size 13/);
    await page.evaluate(() => (Storage.prototype.setItem = () => localStorage.clear()));
    await preview.stopViewer();
    await restart(0);
    assert.equal(await textOf(page), texts[2]);
    assert.equal(preview.read().toString(), LINE);
  });

  test("a change on the disk is taken in, or else the user chooses", LINE, async (preview, page) => {
    const sized = (/** @type {number} */ size) => LINE.replace("10", String(size));
    preview.write(sized(20));
    await preview.shows(".cm-line", "forward(20)");

    await replaceText(page, sized(30));
    preview.write(sized(40));
    await preview.shows("#conflict", "main.ff3d has changed on the disk");
    await page.keyboard.press("Control+s");
    await preview.shows("#toast", "main.ff3d was not saved");
    assert.deepEqual([await textOf(page), preview.read().toString()], [sized(30), sized(40)]);
    assert.match(preview.faults.pop(), /409/);
    await page.click("#keep-mine");
    await save(page);
    assert.equal(preview.read().toString(), sized(30));

    await replaceText(page, sized(50));
    preview.write(sized(60));
    await page.click("#take-disk");
    await preview.shows("#size", /^size 60/);
    await page.keyboard.press("Control+z");
    assert.deepEqual([await textOf(page), preview.read().toString()], [sized(50), sized(60)]);
  });

  test("the language server keeps to the program's source files", LINE, async (preview, page) => {
    preview.write("private words", "notes.txt");
    preview.write("int stranger;", "stranger.ff3d");
    await replaceText(page, `import "notes.txt";\n${LINE}`);
    await page.locator(".cm-lintRange-error").hover();
    await preview.shows(".cm-diagnostic", "opens only files whose names end in .ff3d");
    const answer = await page.evaluate(async (uri) => {
      const socket = new WebSocket(`${location.href.replace("http", "ws")}language`);
      await new Promise((resolve) => (socket.onopen = resolve));
      socket.send(JSON.stringify({ id: 1, method: "textDocument/documentSymbol", params: { textDocument: { uri } } }));
      return new Promise((resolve) => (socket.onmessage = ({ data }) => resolve(data)));
    }, `file://${preview.folder}/stranger.ff3d`);
    assert.match(answer, /not a file of this program/);
  });

  const inUtf16 = (/** @type {string} */ text) =>
    Buffer.from(`\ufeff// é\n${text}`.replaceAll("\n", "\r\n"), "utf16le");
  test("saving keeps the encoding and the line ends", inUtf16(LINE), async (preview, page) => {
    await replaceText(page, `// é\n${POSTS}`);
    await save(page);
    assert.deepEqual(preview.read(), inUtf16(POSTS));
  });
});
