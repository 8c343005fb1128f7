// Makes bundles and their reports, and opens them as a reader with no network would.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

/** @typedef {import("playwright-core").Page} Page */

export const scratch = mkdtempSync(join(tmpdir(), "mandelcert-report-"));
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args: ["--disable-quic"] });

after(async () => {
  await browser.close();
  rmSync(scratch, { recursive: true });
});

/** @param {string[]} words */
export function mandelcert(...words) {
  const program = process.env.MANDELCERT ?? "mandelcert";
  return execFileSync(program, words, { cwd: scratch, encoding: "utf8", stdio: "pipe" });
}

/**
 * Runs `visit` on a report, which must ask for nothing else and raise no error.
 *
 * @param {string} file
 * @param {import("playwright-core").BrowserContextOptions} options
 * @param {(page: Page) => Promise<void>} visit
 */
export async function withReport(file, options, visit) {
  const viewport = { width: 1000, height: 800 };
  const context = await browser.newContext({ offline: true, viewport, ...options });
  const page = await context.newPage();
  const address = pathToFileURL(join(scratch, file)).href;
  /** @type {string[]} */
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => faults.push(message.text()));
  page.on("request", (request) => {
    if (request.url() !== address && !request.url().startsWith("data:")) faults.push(request.url());
  });
  await page.goto(address);
  await visit(page);
  await context.close();
  assert.deepEqual(faults, []);
}

/**
 * The red of each pixel of a bundle's certified picture, row by row.
 *
 * @param {Page} page
 * @param {string} bundle
 */
export function certifiedReds(page, bundle) {
  return page.evaluate(async (png) => {
    const image = new Image();
    image.src = `data:image/png;base64,${png}`;
    await image.decode();
    const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
    context?.drawImage(image, 0, 0);
    const { data = [] } = context?.getImageData(0, 0, image.width, image.height) ?? {};
    return [...data].filter((_, index) => index % 4 === 0);
  }, readFileSync(join(scratch, bundle, "image.png")).toString("base64"));
}

/**
 * A decimal, in units of 10^-places.
 *
 * @param {string} text
 * @param {number} places
 */
export function units(text, places) {
  const [whole, fraction = ""] = text.split(".");
  return BigInt(whole + fraction.padEnd(places, "0"));
}

/**
 * What the page says of the point under the pointer.
 *
 * @param {Page} page
 */
export async function readout(page) {
  const text = await page.innerText("#coordinates");
  const [, variable, re, im] = /^(\w) = (-?[\d.]+)([+-][\d.]+)i$/.exec(text) ?? assert.fail(text);
  return { variable, re, im, status: await page.innerText("#status") };
}

/**
 * Scrolls to the picture, and gives the screen position of shares of its width and height.
 *
 * @param {Page} page
 * @returns {Promise<(x: number, y: number) => [number, number]>}
 */
export async function screenOf(page) {
  await page.locator("#viewer").evaluate((viewer) => viewer.scrollIntoView({ block: "center" }));
  const box = (await page.locator("#viewer").boundingBox()) ?? assert.fail("no viewer");
  return (x, y) => [box.x + x * box.width, box.y + y * box.height];
}
