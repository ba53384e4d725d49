// One studio and one browser for a file of tests.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, test } from "node:test";

import { press, settled, startBrowser, startStudio } from "./support.mjs";

export const desk = mkdtempSync(join(tmpdir(), "studio-"));
const recipeFile = join(desk, "small.toml");
writeFileSync(recipeFile, "format = 2\nseed = 42\nterrain.working_size = 256\n");
let browser, studio;

before(async () => {
  [browser, studio] = await Promise.all([startBrowser(), startStudio(recipeFile, "--port", "0")]);
});

after(async () => {
  await Promise.all([browser.close(), studio.stop()]);
  rmSync(desk, { recursive: true });
});

export async function restartStudio() {
  await studio.stop();
  studio = await startStudio(recipeFile, "--port", new URL(studio.address).port);
}

export async function newTab(context) {
  const page = await context.newPage();
  await page.goto(studio.address);
  await settled(page);
  return page;
}

/** Each test has a browser's storage to itself, and fails on any error in the page or request elsewhere. */
export function inPage(name, use, options = {}) {
  test(name, async () => {
    const context = await browser.newContext({ viewport: { width: 1280, height: 720 }, ...options });
    const faults = [];
    const isOwn = (url) => url.includes(new URL(studio.address).host) || url.includes(desk);
    context.setDefaultTimeout(90_000);
    context.on("weberror", (fault) => faults.push(fault.error().message));
    context.on("request", (request) => isOwn(request.url()) || faults.push(request.url()));
    await use(await newTab(context), context);
    assert.deepEqual(faults, []);
    await context.close();
  });
}

export async function downloaded(page, button) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, button)]);
  const file = join(desk, download.suggestedFilename());
  await download.saveAs(file);
  return file;
}

/** Unpacks a zip, and gives the path of one file in it. */
export function unzipped(zip, name) {
  const folder = mkdtempSync(join(desk, "zip-"));
  execFileSync("python3", ["-m", "zipfile", "--extract", zip, folder]);
  return join(folder, name);
}
