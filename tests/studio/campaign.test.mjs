// Makes a map one's own in a browser, as a game master would, and loses none of it.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";

import { desk, downloaded, inPage, newTab, restartStudio, unzipped } from "./fixture.mjs";
import {
  PROGRAM,
  card,
  click,
  drag,
  gap,
  homesOf,
  mapNames,
  showMyMaps,
  pictureOf,
  press,
  recipeOf,
  settled,
  spotOf,
} from "./support.mjs";

async function rename(page, thing, name) {
  await click(page, thing.at);
  await card(page, "Name").fill(name);
  await page.keyboard.press("Escape");
  await settled(page);
}

async function retitle(page, title) {
  await page.locator("#title").fill(title);
  await page.keyboard.press("Enter");
  await settled(page);
}

inPage(
  "a campaign map outlasts new rain and a restart, and the command line gives the same",
  async (page, context) => {
    const before = await homesOf(page);
    const [capital, town, village] = ["capital", "town", "village"].map((rank) =>
      before.find(({ kind }) => kind === rank),
    );
    await retitle(page, "Mist: a/b");
    await rename(page, capital, "Queen's Rest");
    const goal = town.at.map((share) => share + 0.2 * (0.5 - share));
    await drag(page, town.at, goal);
    await settled(page);
    await click(page, village.at);
    await page.keyboard.press("Delete");
    await settled(page);
    await press(page, "Marker");
    await click(page, [0.5, 0.5]);
    await page.keyboard.type("The Drowned Stair");
    await card(page, "Note").fill("<b>Wet</b> steps");
    await card(page, "Secret").check();
    await settled(page);

    await page.getByLabel("Rain slider").first().fill("0.85");
    await page.locator("#preview").waitFor();
    assert.ok((await pictureOf(page)).spots.length > 0, "the labelled map stays in view");
    await settled(page);
    // The wider rivers move some places, and the list that says so lies over the map.
    await page.locator("#warnings").evaluate((list) => (list.open = false));
    await page.mouse.move(...(await spotOf(page, capital.at)));
    await page.mouse.wheel(0, -900);
    await page.waitForFunction(() => performance.getEntriesByName("close-up").length > 0);
    await page.mouse.move(...(await spotOf(page, capital.at)));
    assert.match(await page.locator("#readout").textContent(), /^Queen's Rest/);

    await press(page, "New island");
    await page.close();
    await restartStudio();
    const again = await newTab(context);
    await showMyMaps(again);
    await press(again, "Open Mist: a/b");
    await again.locator("#name-list").getByText("Queen's Rest").waitFor({ state: "attached" });
    await settled(again);
    const after = await homesOf(again);
    const wanted = before
      .filter((it) => it !== village)
      .map((it) => [it.id, it === capital ? "Queen's Rest" : it.name]);
    assert.deepEqual(after.map(({ id, name }) => [id, name]).toSorted(), wanted.toSorted());
    assert.ok(gap(after.find(({ id }) => id === town.id).at, goal) < 0.015);
    for (const warning of await again.locator("#warning-list li").allTextContents())
      assert.match(warning, /had to move to dry ground|that the sea has left/);

    const recipe = unzipped(await downloaded(again, "Save recipe"), "recipe.toml");
    await press(again, "Download");
    await again.locator("#print").getByLabel("Paper").fill("300 mm");
    assert.ok(await again.getByLabel("Players' copy").isChecked());
    await again.getByLabel("Players' copy").uncheck();
    const masters = readFileSync(await downloaded(again, "Download map"));
    const book = unzipped(await downloaded(again, "Download zip"), "index.html");
    await again.getByLabel("Players' copy").check();
    const players = await downloaded(again, "Download map");
    assert.equal(basename(players), "Mist a b (players).pdf");

    const [world, file] = [join(desk, "campaign"), join(desk, "campaign.pdf")];
    execFileSync(PROGRAM, ["generate", recipe, "--only", "features", "-o", world]);
    const rendered = (name, ...flags) => {
      execFileSync(PROGRAM, ["render", world, ...flags, "-o", name]);
      return readFileSync(name);
    };
    assert.ok(rendered(file).equals(masters) && rendered(file, "--players").equals(readFileSync(players)));
    const tells = (...flags) => rendered(join(desk, "campaign.svg"), ...flags).includes("The Drowned Stair");
    assert.deepEqual([tells(), tells("--players")], [true, false]);

    await again.goto(pathToFileURL(book).href);
    await again.getByLabel("Search names and notes").fill("wet STEPS");
    assert.deepEqual(await again.locator("article:visible .note").allTextContents(), ["<b>Wet</b> steps"]);
    await again.locator("#map").getByTitle("Queen's Rest").first().click();
    await again.locator("article:target:visible").getByRole("heading", { name: "Queen's Rest" }).waitFor();
  },
);

inPage("towns of one name or none stay apart, names can be dragged, and locks hold", async (page) => {
  const [one, other, third] = await homesOf(page);
  await rename(page, one, other.name);
  await rename(page, other, "");
  await rename(page, other, "Found");
  await click(page, third.at);
  await card(page, "Locked").check();
  await page.keyboard.press("Escape");
  await settled(page);
  const labelOf = async () =>
    (await pictureOf(page)).spots.find((it) => it.id === third.id && it.label).label.at;
  const from = await labelOf();
  await drag(page, from, [from[0], from[1] + 0.05]);
  await settled(page);
  assert.ok(gap(await labelOf(), [from[0], from[1] + 0.05]) < 0.003);

  const before = await homesOf(page);
  for (const button of ["New names", "New places"]) {
    await press(page, button);
    await settled(page);
    const same = (await homesOf(page)).filter((it) =>
      before.some(({ id, name }) => id === it.id && name === it.name),
    );
    assert.deepEqual(
      same.map(({ name }) => name),
      [other.name, "Found", third.name],
    );
  }
});

inPage("roads, borders and the ruler", async (page) => {
  const [capital, ...others] = await homesOf(page);
  const realmOf = async (id) =>
    Object.fromEntries((await homesOf(page)).find((it) => it.id === id).facts).Realm;
  const village = others.at(-1);
  await press(page, "Road");
  await click(page, capital.at);
  await click(page, village.at);
  assert.deepEqual((await recipeOf(page)).road, [{ from: capital.id, to: village.id }]);
  await press(page, "Border");
  await page.getByLabel("Realm", { exact: true }).selectOption("new");
  await click(page, village.at);
  await page.locator("#name").fill("The March");
  await page.keyboard.press("Enter");
  await page.locator("#name-list").getByText("The March").waitFor({ state: "attached" });
  assert.equal(await realmOf(village.id), "The March");

  await press(page, "Ruler");
  await drag(page, capital.at, village.at);
  const kilometres = Number.parseFloat(await page.locator("#measures h2").textContent());
  assert.ok(Math.abs(kilometres - 40 * gap(capital.at, village.at)) < 0.6, String(kilometres));
  await page.locator("#measures").getByText("By road").waitFor();
  await page.locator("summary", { hasText: /^\s*Edits/ }).click();
  for (const row of await page.locator("#edit-list li").all()) await row.hover();
});

inPage("every island is kept, whatever another tab or release 0.1 has done", async (page, context) => {
  await retitle(page, "First");
  const edited = { seed: "7", title: "Old", names: { rename: { A: "B" } } };
  const work = { past: [{ seed: "7" }, edited], present: { seed: "8", title: "Newer" }, future: [] };
  await page.evaluate((text) => localStorage.setItem("work", text), JSON.stringify(work));
  const second = await newTab(context);
  await second.locator("#map").press("n");
  await retitle(second, "Second");
  assert.equal((await recipeOf(page)).title, "First");

  await showMyMaps(second);
  assert.deepEqual((await mapNames(second)).toSorted(), ["First", "Newer", "Old", "Second"]);
  await press(second, "Open First");
  await settled(second);
  // A change that the other tab has not heard of yet must not be written over.
  await page.evaluate(async () => {
    const [store, maps] = await Promise.all([import("./store.js"), import("./saved-maps.js")]);
    const stored = await maps.loadWork(store.mapId());
    await maps.saveWork({ ...stored, present: { ...stored.present, title: "Theirs" } });
  });
  await retitle(second, "Mine");
  await showMyMaps(second);
  await press(second, "Duplicate Old");
  await press(second, "Delete Old (copy)");
  await second.locator("#maps").getByRole("button", { name: "Undo" }).click();
  await second.getByRole("button", { name: "Open Old (copy)" }).waitFor();
  assert.deepEqual((await mapNames(second)).toSorted(), [
    "Mine",
    "Newer",
    "Old",
    "Old (copy)",
    "Second",
    "Theirs",
  ]);
  await press(second, "Open Old");
  await second.locator("#maps").waitFor({ state: "hidden" });
  assert.deepEqual(await recipeOf(second), edited);
});

inPage(
  "on a phone the map has room, a tap selects, and the relief downloads as the relief",
  async (page) => {
    const box = await page.locator("#map").boundingBox();
    assert.ok(box.width === 390 && box.height > 300, JSON.stringify(box));
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390);
    const [capital] = await homesOf(page);
    await page.touchscreen.tap(...(await spotOf(page, capital.at)));
    assert.equal(await card(page, "Name").inputValue(), capital.name);
    await press(page, "Relief");
    await settled(page);
    await press(page, "Download");
    assert.equal(
      basename(await downloaded(page, "Download map")),
      `${(await pictureOf(page)).name}-relief.png`,
    );
  },
  { viewport: { width: 390, height: 800 }, hasTouch: true },
);

inPage(
  "a pinch keeps the place between the fingers where it is",
  async (page, context) => {
    const [at, touch] = [[0.3, 0.35], await context.newCDPSession(page)];
    const [[x, y], [farX]] = [await spotOf(page, at), await spotOf(page, [0.4, 0.35])];
    const fingers = (type, half) =>
      touch.send("Input.dispatchTouchEvent", {
        type,
        touchPoints: half ? [x - half, x + half].map((east, id) => ({ x: east, y, id })) : [],
      });
    await fingers("touchStart", 40);
    for (const half of [50, 60, 70, 80, 90, 100]) await fingers("touchMove", half);
    await fingers("touchEnd");
    const [[nowX, nowY], [nowFarX]] = [await spotOf(page, at), await spotOf(page, [0.4, 0.35])];
    assert.ok(Math.hypot(nowX - x, nowY - y) < 8, `it slid from ${[x, y]} to ${[nowX, nowY]}`);
    assert.ok(nowFarX - nowX > 2 * (farX - x));
  },
  { viewport: { width: 820, height: 1100 }, hasTouch: true },
);

inPage("a town's card asks for its plan, and zooming to it shows its notable buildings", async (page) => {
  const [capital] = await homesOf(page);
  await click(page, capital.at);
  await page.locator("#card summary", { hasText: "Town plan" }).click();
  await card(page, "People").fill("900");
  await card(page, "Wall").selectOption("Open");
  await press(page, "Another plan");
  assert.deepEqual((await recipeOf(page)).change, [
    { id: capital.id, population: 900, wall: false, plan: 1 },
  ]);
  await settled(page);
  await press(page, "Zoom to it");
  await page.evaluate(async () => (globalThis.viewer = (await import("./main.js")).viewer));
  await page.waitForFunction(() =>
    globalThis.viewer.closeUps.some(({ things }) => things.some((it) => it.class === "building")),
  );
});
