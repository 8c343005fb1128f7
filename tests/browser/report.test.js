import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";

import { certifiedReds, mandelcert, readout, scratch, screenOf, units, withReport } from "./harness.js";

/** @typedef {import("playwright-core").Page} Page */

const PHONE = { viewport: { width: 320, height: 640 }, hasTouch: true, isMobile: true, deviceScaleFactor: 2 };

const proved = mandelcert("area", "--lower", "1.5", "--upper", "1.8", "-o", "area");
mandelcert("julia", "--poly", "z^3+1.25z+0.025i", "--level", "10", "--size", "512", "-o", "julia");
mandelcert("mandelbrot", "--view", "i @ 1e-100", "--size", "64x48", "-o", "deep");
mandelcert("report", "area", "--size", "1024", "-o", "area.html");
mandelcert("report", "julia", "-o", "julia.html");
mandelcert("report", "deep", "-o", "deep.html");

const repository = join(dirname(fileURLToPath(import.meta.url)), "../..");
mandelcert("report", join(repository, "certs/published/upper"), "-o", "upper.html");
mandelcert("report", join(repository, "tests/formats/2/sampled"), "--size", "128", "-o", "sampled.html");
mandelcert("point", `0.${"1234567890".repeat(9)}+2i/3`, "-o", "point");
mandelcert("report", "point", "--size", "64", "-o", "point.html");
mandelcert("escape-time", "--view", "i @ 1e-100", "--size", "64x48", "-o", "times");
mandelcert("report", "times", "-o", "times.html");
writeFileSync(join(scratch, "hole.pbm"), `P1 32 32 ${"1 ".repeat(14 * 32 + 12)}0 ${"1 ".repeat(17 * 32 + 19)}`);
mandelcert("audit", "hole.pbm", "--view", "0 @ 0.1", "-o", "audit");
mandelcert("report", "audit", "-o", "audit.html");
writeFileSync(join(scratch, "table.csv"), "1,7\n");
mandelcert("audit", "table.csv", "--view", "3 @ 2", "-o", "table");
mandelcert("report", "table", "-o", "table.html");

/** @param {import("playwright-core").Locator} part */
async function box(part) {
  return (await part.boundingBox()) ?? assert.fail("not drawn");
}

test("the page holds the statement, the digest, the command, the rules and the files", () =>
  withReport("area.html", {}, async (page) => {
    const manifest = JSON.parse(readFileSync(join(scratch, "area", "manifest.json"), "utf8"));
    const [, digest] = /digest: (\w{64})/.exec(proved) ?? assert.fail(proved);
    const { lower, upper } = manifest.claims.area;
    assert.equal(await page.textContent("#statement math[display]"), `${lower}≤area(M)≤${upper}`);
    assert.match(await page.innerText("#request"), /^mandelcert area --lower 1.5 --upper 1.8$/);
    assert.equal(await page.innerText("#digest"), digest);
    assert.equal(await page.innerText("#command"), `mandelcert-check area --digest ${digest}`);
    assert.match(await page.innerText("#theorems"), /Rouché/);
    assert.match(await page.innerText("#rules"), /component\s+\d+/);
    const files = (await page.textContent("#files")) ?? "";
    for (const { path, blake3 } of manifest.files) assert.ok(files.includes(path) && files.includes(blake3));
  }));

test("bounds near 1.5066 are drawn apart, beside published ones that say if they are rigorous", () =>
  withReport("area.html", PHONE, async (page) => {
    const tick = async (/** @type {string} */ text) => {
      const { x, width } = await box(page.locator(".ticks").first().getByText(text, { exact: true }));
      return x + width / 2;
    };
    const places = await Promise.all(["1.506", "1.5065", "1.50659", "1.5066", "1.507"].map(tick));
    assert.ok(places.slice(1).every((x, k) => x - places[k] > 12), String(places));
    const [ours, hill] = [await box(page.locator(".ours .bar")), await box(page.locator(".numerical .bar").nth(1))];
    // Ours runs from just above 1.5 to just below 1.8, and Hill's from 1.5063.
    assert.ok((await tick("1.5")) <= ours.x + 1 && ours.x < places[0] && places[0] < hill.x && hill.x < places[1]);
    assert.ok((await tick("1.6")) < ours.x + ours.width && ours.x + ours.width < (await tick("2")));
    assert.match(await page.innerText(".bound:has-text('Meidlinger')"), /2020.*≥ 1\.4954\s+rigorous/s);
    assert.match(await page.innerText(".bound:has-text('Fisher')"), /not rigorous/);
    assert.match(await page.innerText("#periods tbody tr"), /^1\s+1\s+1\.17809/);
  }));

for (const name of ["area", "sampled", "upper", "julia", "deep", "point", "times", "audit", "table"]) {
  for (const colorScheme of /** @type {const} */ (["light", "dark"])) {
    for (const [device, options] of Object.entries({ desktop: {}, phone: PHONE })) {
      test(`the ${name} report fits a ${device} and is legible in ${colorScheme}`, () =>
        withReport(`${name}.html`, { colorScheme, ...options }, async (page) => {
          await page.screenshot({ path: `screenshots/${name}-${device}-${colorScheme}.png`, fullPage: true });
          await page.mouse.move(...(await screenOf(page))(0.3, 0.3));
          const { width, paper, ink } = await page.evaluate(() => {
            const { backgroundColor, color } = getComputedStyle(document.body);
            const [paper, ink] = [backgroundColor, color].map((rgb) => parseInt(rgb.slice(4)));
            return { width: document.documentElement.scrollWidth, paper, ink };
          });
          assert.equal(width, page.viewportSize()?.width);
          assert.ok(colorScheme === "light" ? paper - ink > 180 : ink - paper > 180);
        }));
    }
  }
}

test("the first screen holds the claim, set as mathematics, and the start of the picture", () =>
  withReport("area.html", PHONE, async (page) => {
    const [claim, picture] = [await box(page.locator(".claim")), await box(page.locator("#viewer"))];
    assert.ok(claim.y < picture.y && picture.y + 100 < PHONE.viewport.height);
    const [index, power] = [1, 2].map((k) => page.locator("#statement msubsup > *").nth(k));
    assert.ok((await box(power)).y + 3 < (await box(index)).y);
  }));

test("neither a sampled bound nor an unchecked one is drawn as a theorem", async () => {
  for (const [name, claim, bar] of [["sampled", "#sampled", ".sampled .bar"], ["upper", ".claim", ".claimed .bar"]]) {
    await withReport(`${name}.html`, {}, async (page) => {
      for (const part of [claim, bar]) {
        const [border, ground] = await page.locator(part).evaluate((found) => {
          const { borderLeftStyle, backgroundColor } = getComputedStyle(found);
          return [borderLeftStyle, backgroundColor];
        });
        assert.match(border, /dotted|dashed/);
        assert.equal(ground, "rgba(0, 0, 0, 0)");
      }
    });
  }
});

test("an audit's ring stays on its wrong pixel, where the pointer reads the cause", () =>
  withReport("audit.html", {}, async (page) => {
    assert.match(await page.title(), /^An audit of a picture/);
    await page.mouse.move(...(await screenOf(page))(0.9, 0.9));
    assert.equal((await readout(page)).status, "confirmed inside");
    await page.click("#zoom-in");
    const ring = await box(page.locator("#viewer circle"));
    await page.mouse.move(ring.x + ring.width / 2, ring.y + ring.height / 2);
    assert.match((await readout(page)).status, /^wrong: drawn outside.*Cause: unexplained/);
  }));

test("the pointer reads places and statuses that are known", () =>
  withReport("area.html", {}, async (page) => {
    const screen = await screenOf(page);
    const known = /** @type {const} */ ([
      [0, 0.1, "proved inside, period 1"],
      [-1, -0.1, "proved inside, period 2"],
      [-0.12, -0.74, "proved inside, period 3"],
      [0.5, 1, "proved outside"],
      [-1.5, -0.7, "proved outside"],
    ]);
    for (const [re, im, status] of known) {
      // The view is -0.75 @ 3.
      await page.mouse.move(...screen((re + 2.25) / 3, (1.5 - im) / 3));
      const read = await readout(page);
      assert.deepEqual([read.variable, read.status], ["c", status]);
      assert.ok(Math.hypot(Number(read.re) - re, Number(read.im) - im) < 0.01, JSON.stringify(read));
    }
  }));

/**
 * The column and row of the deep picture at which the page says that the pointer is.
 *
 * @param {Page} page
 */
async function deepPlace(page) {
  const { re, im, status } = await readout(page);
  const pitch = Number(10n ** 20n / 64n);
  const [x, y] = [units(re, 120), units(im, 120) - 10n ** 120n].map((offset) => Number(offset) / pitch);
  return { column: 32 + x, row: 24 - y, status };
}

/** @param {Page} page @param {number} column @param {number} row */
async function assertAt(page, column, row) {
  const found = await deepPlace(page);
  assert.ok(Math.hypot(found.column - column, found.row - row) < 0.15, JSON.stringify(found));
}

/**
 * Over a grid of places, the status and the colour drawn are those of the certified pixel.
 *
 * @param {Page} page
 * @param {Set<string>} seen
 */
async function assertCertified(page, seen) {
  const [screen, reds] = [await screenOf(page), await certifiedReds(page, "deep")];
  for (let k = 0; k < 49; k++) {
    const share = [0.08 + 0.14 * (k % 7), 0.08 + 0.14 * Math.floor(k / 7)];
    await page.mouse.move(...screen(share[0], share[1]));
    const { column, row, status } = await deepPlace(page);
    const unknown = reds[Math.floor(row) * 64 + Math.floor(column)] === 128;
    assert.equal(status, unknown ? "unknown" : "proved outside");
    seen.add(status);
    if ([column, row].some((at) => Math.abs((at % 1) - 0.5) > 0.3)) continue;
    const red = await page.locator("#canvas").evaluate((/** @type {HTMLCanvasElement} */ canvas, [x, y]) => {
      const copy = new OffscreenCanvas(1, 1).getContext("2d");
      copy?.drawImage(canvas, -Math.floor(x * canvas.width), -Math.floor(y * canvas.height));
      return copy?.getImageData(0, 0, 1, 1).data[0];
    }, share);
    assert.equal(red === 128, unknown);
  }
}

test("at a depth of 1e-100, pan and zoom keep the coordinates and the status right", () =>
  withReport("deep.html", {}, async (page) => {
    const [screen, seen] = [await screenOf(page), new Set()];
    await assertCertified(page, seen);
    await page.mouse.move(...screen(0.25, 0.75));
    await assertAt(page, 16, 36);

    // Four times closer, about the pointer.
    await page.mouse.dblclick(...screen(0.25, 0.75));
    await page.mouse.wheel(0, -240);
    await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
    await page.mouse.move(...screen(0.75, 0.25));
    await assertAt(page, 24, 30);

    await page.mouse.down();
    await page.mouse.move(...screen(0, 1), { steps: 4 });
    await page.mouse.up();
    await page.mouse.move(...screen(0.5, 0.5));
    await assertAt(page, 32, 24);
    await assertCertified(page, seen);
    await page.locator("#picture").screenshot({ path: "screenshots/deep-zoomed.png" });
    assert.equal(seen.size, 2);

    await page.locator("#viewer").press("ArrowRight");
    await assertAt(page, 33.6, 24);
    await page.click("#reset");
    await assertAt(page, 32, 24);
    await page.click("#zoom-in");
    await page.mouse.move(...(await screenOf(page))(0.25, 0.25));
    await assertAt(page, 24, 18);
  }));

test("on a phone, a tap reads a point and two fingers zoom", () =>
  withReport("deep.html", PHONE, async (page) => {
    const [screen, session] = [await screenOf(page), await page.context().newCDPSession(page)];
    await page.touchscreen.tap(...screen(0.25, 0.5));
    await assertAt(page, 16, 24);
    const fingers = (/** @type {number} */ apart) =>
      [screen(0.5 - apart, 0.5), screen(0.5 + apart, 0.5)].map(([x, y], id) => ({ x, y, id }));
    await session.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: fingers(0.125) });
    await session.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: fingers(0.25) });
    await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    await page.touchscreen.tap(...screen(0.25, 0.5));
    await assertAt(page, 24, 24);
  }));

test("without scripts, the statement and the picture still show", () =>
  withReport("julia.html", { javaScriptEnabled: false }, async (page) => {
    assert.match(await page.innerText("#statement"), /has these cycles, which all differ/);
    assert.deepEqual([await page.isVisible("#image"), await page.isVisible("#controls")], [true, false]);
  }));

test("text from a bundle stays text", async () => {
  const names = ["<img src=x onerror=console.log(1)>", "<script>console.log(2)", "{{digest}} &amp; <!--"];
  const directory = "<b id=bold>\"it's\"";
  mandelcert("point", "-1", "-o", directory);
  for (const name of names) writeFileSync(join(scratch, directory, name), "");
  mandelcert("report", directory, "--size", "64", "-o", "names.html");
  await withReport("names.html", {}, async (page) => {
    // The checker escapes spaces, so that no name can wrap into a line like a verdict.
    const shown = [...names, "made-by.json"].sort().map((name) => name.replaceAll(" ", "\\x20"));
    assert.deepEqual(await page.locator("#not-covered li").allInnerTexts(), shown);
    assert.ok((await page.innerText("#command")).startsWith("mandelcert-check '<b id=bold>\"it'\\''s\"' "));
    assert.equal(await page.locator("#bold, #not-covered li *").count(), 0);
    assert.equal(await page.locator("script").count(), 1);
  });
});
