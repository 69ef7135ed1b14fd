// The preview page, used as a person uses it. To run it alone: FF3DC=$PWD/target/debug/ff3dc node THIS_FILE

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before, describe, it } from "node:test";

import { AMBER, GLOW, MAGENTA, Picture } from "./picture.js";
import { Preview, launchChromium } from "./preview.js";

const PINK_PEN = "setPenColor((255, 0, 255));";

/**
 * A flat square of side 10, whose program first does `opening` and at last `ending`.
 * @param {string} [opening]
 * @param {string} [ending]
 */
function square(opening = "", ending = "") {
  return `// A square
void main() {
  setPenWidth(0.3); ${opening}
  repeat 4 { forward(10.0); rotate("left", 90); }
  ${ending}
}`;
}

/**
 * @param {number} actual
 * @param {number} expected
 * @param {number} tolerance
 */
function assertNear(actual, expected, tolerance) {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} should be within ${tolerance} of ${expected}`);
}

describe("the preview page", () => {
  /** @type {import("playwright-core").Browser} */
  let browser;
  before(async () => (browser = await launchChromium()));
  after(() => browser.close());

  /**
   * @param {string} title
   * @param {string} source
   * @param {(preview: Preview, page: import("playwright-core").Page) => Promise<void>} check
   * @param {string} [name]
   */
  function test(title, source, check, name = "main.ff3d") {
    it(title, async () => {
      const preview = await Preview.open(browser, name, source);
      try {
        await check(preview, preview.page);
        assert.deepEqual(preview.faults, []);
      } finally {
        await preview.close();
      }
    });
  }

  const PANES = `void pane(vec3<int> tint, float z) {
  moveTo((0.0, 0.0, z)); setPenColor(tint); beginFill();
  moveTo((10.0, 0.0, z)); moveTo((10.0, 10.0, z)); moveTo((0.0, 10.0, z)); endFill();
}
void main() { setPen(false); setPenOpacity(0.7); FIRST SECOND }`;
  const [RED_PANE, BLUE_PANE] = ["pane((255, 0, 0), 0);", "pane((0, 0, 255), 0.2);"];
  test(
    "a transparent pane tints what is behind it, whichever was drawn first",
    "void main() {}",
    async (preview, page) => {
      await page.waitForSelector("body[data-scene]");
      for (const [first, second] of [
        [RED_PANE, BLUE_PANE],
        [BLUE_PANE, RED_PANE],
      ]) {
        await preview.redraw(PANES.replace("FIRST", first).replace("SECOND", second));
        // Both look at the blue one's side. In front it gives 0.7 of the colour, and the red one 0.21.
        for (const key of ["3", "1"]) {
          await page.keyboard.press(key);
          const picture = await preview.picture();
          for (const shift of [-40, 0, 40]) {
            const [red, , blue] = picture.at(picture.width / 2 + shift, picture.height / 2 - 30);
            assert.ok(blue > 2 * red && red > 25, `red ${red}, blue ${blue}`);
          }
        }
      }
    },
  );

  test("a click names the line that drew a part", square("", "sphere(1); // <b>ball</b>"), async (preview, page) => {
    await page.waitForSelector("body[data-scene]");
    await page.keyboard.press("2");
    const { left, top, right, bottom } = (await preview.picture()).find(AMBER);
    await preview.click(right - 3, top + 60);
    await preview.shows("#origins", 'main.ff3d:4repeat 4 { forward(10.0); rotate("left", 90); }');
    await preview.click(left + 25, bottom - 25);
    await preview.shows("#origins", "main.ff3d:5sphere(1); // <b>ball</b>");
    await preview.click((left + right) / 2, (top + bottom) / 2);
    await page.locator("#origins").waitFor({ state: "hidden" });
  });

  for (const [plane, opening] of [
    ["on the ground", ""],
    ["upright", "roll(90);"],
    ["tilted", "roll(50);"],
  ]) {
    test(`frames a flat drawing face on: ${plane}`, square(opening), async (preview) => {
      const picture = await preview.picture();
      const { left, right, width, height } = picture.find(AMBER);
      assertNear(width / height, 1, 0.05);
      assertNear(height / picture.height, 0.8, 0.1);
      assertNear((left + right) / 2, picture.width / 2, 5);
      await preview.shows("#counts", /^4 segments$/);
      await preview.shows("#timing", /^built in \d.*, ran in \d/);
    });
  }

  const ball = (finish = "") => `void main() { ${PINK_PEN} ${finish} sphere(1.0); }`;
  test("shows polished metal in its colour, with something to reflect", ball(), async (preview) => {
    const matt = await preview.picture();
    await preview.redraw(ball("setPenFinish(1.0, 0.1);"));
    const metal = await preview.picture();
    assert.ok(!metal.equals(matt));
    assertNear(metal.find(MAGENTA).count / matt.find(MAGENTA).count, 1, 0.3);
  });

  for (const size of ["0.00001", "10000000.0"]) {
    const source = `void main() { for (int i = 0; i < 3; i++) { forward(${size}); roll(90); rotate("up", 90); } }`;
    test(`frames a drawing of size ${size}`, source, async (preview) => {
      const picture = await preview.picture();
      const { left, top, width, height } = picture.find(AMBER);
      assertNear(Math.max(width / picture.width, height / picture.height), 0.8, 0.15);
      assertNear(left + width / 2, picture.width / 2, 10);
      assertNear(top + height / 2, picture.height / 2, 10);
    });
  }

  test("orbits, pans and zooms, and an edit redraws with the same camera", square(), async (preview, page) => {
    const framed = (await preview.picture()).find(AMBER);
    await page.mouse.move(480, 280);
    // Unlike its other actions, Playwright's wheel does not wait for the page to get the event.
    await page.evaluate(() => addEventListener("wheel", () => (window.hasScrolled = true)));
    await page.mouse.wheel(0, 900);
    await page.waitForFunction(() => window.hasScrolled);
    const zoomed = (await preview.picture()).find(AMBER);
    assert.ok(zoomed.width < 0.9 * framed.width);

    /** @type {(button: "left" | "right", x: number, y: number) => Promise<void>} */
    const drag = async (button, x, y) => {
      await page.mouse.move(480, 280);
      await page.mouse.down({ button });
      await page.mouse.move(480 + x, 280 + y);
      await page.mouse.up({ button });
    };
    await drag("right", 60, 0);
    assertNear((await preview.picture()).find(AMBER).left, zoomed.left + 60, 4);
    await drag("left", 0, -80);
    const orbited = (await preview.picture()).find(AMBER);
    assert.ok(orbited.height < 0.8 * zoomed.height);

    await preview.redraw(square(PINK_PEN));
    const edited = await preview.picture();
    assert.equal(edited.find(AMBER).count, 0);
    for (const side of ["left", "top", "right", "bottom"]) assertNear(edited.find(MAGENTA)[side], orbited[side], 2);
  });

  const ahead = `void main() { ${PINK_PEN} setPen(false); camera(90); forward(10.0); cuboid(0.01, 10.0, 10.0); }`;
  test("looks through the program's camera, and can go back to it", ahead, async (preview, page) => {
    // A square of side 10, 10 away, is half as high as the picture.
    const share = async () => {
      const picture = await preview.picture();
      return picture.find(MAGENTA).count / picture.height ** 2;
    };
    assertNear(await share(), 0.25, 0.02);
    await page.keyboard.press("2");
    assert.ok((await share()) < 0.05);
    await page.keyboard.press("0");
    assertNear(await share(), 0.25, 0.02);
  });

  test("offers to fit a drawing that has outgrown the frame", square(), async (preview, page) => {
    const { height } = (await preview.picture()).find(AMBER);
    assert.ok(await page.isHidden("#lost"));
    await preview.redraw(square().replace("10.0", "30.0"));
    await page.click("#lost");
    assertNear((await preview.picture()).find(AMBER).height, height, 5);
  });

  test("shows a compile error over the last good scene, and clears it", square(), async (preview, page) => {
    const good = await preview.picture();
    preview.write(square(PINK_PEN, "forward(lenght);"));
    await preview.shows("#problems .place", "main.ff3d:5:11");
    await preview.shows("#problems .line", /^5forward\(lenght\);/);
    await preview.shows("#problems mark", /^lenght$/);
    await preview.shows("#status", "1 error");
    assert.ok(good.equals(await preview.picture()));

    await preview.redraw(square(PINK_PEN));
    await preview.shows("#status", "Up to date");
    assert.ok(await page.isHidden("#problems"));
  });

  test(
    "shows a run-time error over the partial scene",
    square(PINK_PEN, "int n = 0; print(1 / n);"),
    async (preview) => {
      await preview.shows("#problems .line", /^5int n = 0; print\(1 \/ n\);/);
      await preview.shows("#counts", "4 segments before the error");
      assert.ok((await preview.picture()).find(MAGENTA).count > 1000);
    },
  );

  const parameters = `
    param int sides = 4 from 1 to 4;
    param bool pink = false;
    param float side = 10.0;
    param string word = "hello";
    ${square(`if (pink) { ${PINK_PEN} } print(word);`).replace("repeat 4", "repeat sides").replace("10.0", "side")}`;
  test("gives each parameter a control that changes the scene", parameters, async (preview, page) => {
    const whole = (await preview.picture()).find(AMBER);
    await page.getByLabel("sides slider").fill("2");
    await preview.shows("#counts", "2 segments");
    await preview.shows("#timing", /^ran in/);
    assert.equal(await page.getByLabel("sides", { exact: true }).inputValue(), "2");
    assertNear((await preview.picture()).find(AMBER).count / whole.count, 0.5, 0.1);

    await page.getByLabel("pink").check();
    await page.getByLabel("word").fill("goodbye");
    await page.getByLabel("side", { exact: true }).fill("5");
    await preview.shows("#size", /^size 5\./);
    await preview.shows("#printed", "goodbye");
    assertNear((await preview.picture()).find(MAGENTA).width / whole.width, 0.5, 0.05);

    await page.click("#reset");
    await preview.shows("#counts", "4 segments");
    assert.deepEqual((await preview.picture()).find(AMBER), whole);
    assert.equal(await page.getByLabel("side", { exact: true }).inputValue(), "10.0");
  });

  test("replays the drawing in order, with the firefly at the tip", square(PINK_PEN), async (preview, page) => {
    const finished = await preview.picture();
    const whole = finished.find(MAGENTA);
    assert.equal(finished.find(GLOW).count, 0);

    // Seen from above, the firefly goes right along the bottom, then up the right side.
    await page.fill("#scrubber", "0.375");
    const partway = await preview.picture();
    const [drawn, firefly] = [partway.find(MAGENTA), partway.find(GLOW)];
    const middle = (whole.top + whole.bottom) / 2;
    assertNear(drawn.count / whole.count, 0.375, 0.08);
    assertNear(drawn.top, middle, 30);
    assertNear((firefly.top + firefly.bottom) / 2, middle, 8);
    assertNear((firefly.left + firefly.right) / 2, whole.right, 12);

    await page.selectOption("#speed", "0.1");
    await page.getByLabel("Play", { exact: true }).dblclick();
    const paused = await page.inputValue("#scrubber");
    await preview.picture();
    assert.equal(await page.inputValue("#scrubber"), paused);

    await page.selectOption("#speed", "3");
    await page.getByLabel("Play", { exact: true }).click();
    await page.getByLabel("Play", { exact: true }).waitFor();
    assert.ok(finished.equals(await preview.picture()));
  });

  const solids = `void main() { setPen(false); sphere(1.0); forward(4.0); ${PINK_PEN} sphere(1.0); }`;
  test("replays solids in order", solids, async (preview, page) => {
    await preview.shows("#counts", /^2 solids$/);
    assert.ok((await preview.picture()).find(MAGENTA).count > 1000);
    await page.fill("#scrubber", "0.4");
    const partway = await preview.picture();
    assert.ok(partway.find(AMBER).count > 1000);
    assert.equal(partway.find(MAGENTA).count, 0);
  });

  const markup = "<img src=x onerror=alert(1)>";
  test(
    "shows a program's text as text",
    `param string tag = "${markup}";\n${square("print(tag);", `rotate(tag, 1); // ${markup}`)}`,
    async (preview, page) => {
      for (const place of ["h1", "#printed", "#problems .title", "#problems .line"]) await preview.shows(place, markup);
      assert.equal(await page.getByLabel("tag").inputValue(), markup);
      assert.equal(await page.locator("img[src=x]").count(), 0);
    },
    `${markup}.ff3d`,
  );

  const flood = "void main() { int n = 1; while (true) { print(n); n++; } }";
  test("stays usable while a program prints without end", flood, async (preview, page) => {
    await preview.shows("#printed .gap", /\d{3},\d{3} lines not shown/);
    assert.ok((await page.textContent("#printed")).length < 20_000);
    await page.click("#stop");
    await preview.shows("#status", "Stopped");
    await preview.redraw(square());
    await page.waitForSelector("#console", { state: "hidden" });
    assert.ok((await preview.picture()).find(AMBER).count > 1000);
  });

  test("gives the page to output when nothing is drawn", "void main() { print(6 * 7); }", async (preview, page) => {
    await preview.shows("#printed", /^42\n$/);
    await page.waitForSelector("canvas", { state: "hidden" });
    assert.ok((await page.locator("#console").boundingBox()).width > 800);
  });

  test("lets a note be closed", "int main() { forward(1.0); return 3; }", async (preview, page) => {
    await preview.shows("#problems", "main returned 3");
    await page.getByLabel("Close").click();
    assert.ok(await page.isHidden("#problems"));
  });

  test("follows the system's theme until another is chosen", square(), async (preview, page) => {
    const brightness = async () => (await preview.picture()).data[0];
    assert.ok((await brightness()) < 50);
    await page.emulateMedia({ colorScheme: "light" });
    await page.waitForSelector("[data-theme=light]");
    assert.ok((await brightness()) > 200);
    await page.click("#theme");
    await page.reload();
    assert.ok((await brightness()) < 50);
  });

  test("changes its theme rather than hide a drawing", square("setPenColor((0, 0, 0));"), async (preview, page) => {
    await page.waitForSelector("[data-theme=light]");
    await preview.redraw(square("setPenColor((255, 255, 255));"));
    await page.waitForSelector("[data-theme=dark]");
  });

  test("hides the grid and the axes", square(), async (preview, page) => {
    /** @type {import("./picture.js").Colour} */
    const bluerThanTheBackground = (red, green, blue) => blue > 40 && blue > red;
    assert.ok((await preview.picture()).find(bluerThanTheBackground).count > 1000);
    await page.keyboard.press("g");
    assert.equal((await preview.picture()).find(bluerThanTheBackground).count, 0);
  });

  test("downloads each format and a picture", square(), async (preview, page) => {
    /** @type {(format: string, name: string) => Promise<Buffer>} */
    const download = async (format, name) => {
      await page.click("#download");
      const [file] = await Promise.all([page.waitForEvent("download"), page.click(`[data-format=${format}]`)]);
      assert.equal(file.suggestedFilename(), name);
      return readFileSync(await file.path());
    };
    assert.ok(new Picture(await download("png", "main.png")).find(AMBER).count > 1000);
    assert.equal((await download("glb", "main.glb")).toString("latin1", 0, 4), "glTF");
    assert.equal(JSON.parse(await download("gltf", "main.gltf")).asset.version, "2.0");
    const stl = await download("stl", "main.stl");
    assert.equal(stl.length, 84 + 50 * stl.readUInt32LE(80));
    assert.match(String(await download("obj", "main.obj.zip")), /^PK.*main\.mtl/s);
    assert.match(String(await download("svg", "main.svg")), /<svg/);
  });

  test("offers no download or replay until it has heard from the viewer", square(), async (preview, page) => {
    await page.route("**/events", (route) => route.abort());
    await page.reload();
    await preview.shows("#status", "Disconnected");
    for (const control of ["#download", "#play"]) assert.ok(await page.isDisabled(control), control);
  });

  test("says when the viewer has gone, and finds the next one", square(), async (preview) => {
    await preview.shows("#status", "Up to date");
    await preview.page.waitForSelector("body[data-scene]");
    await preview.stopViewer();
    await preview.shows("#status", "Disconnected");
    preview.write(square('print("again");'));
    await preview.startViewer(Number(new URL(preview.url).port));
    await preview.shows("#printed", "again");
  });
});
