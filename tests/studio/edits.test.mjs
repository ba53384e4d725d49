// What is typed or drawn goes to the thing that it was meant for, or is refused in words.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

import { downloaded, inPage, onTinyMap } from "./fixture.mjs";
import {
  card,
  change,
  click,
  drag,
  draw,
  gap,
  holdPictures,
  homesOf,
  pictureOf,
  press,
  recipeOf,
  settled,
  spotOf,
  told,
  warned,
} from "./support.mjs";

const editsOf = (page) => page.locator("#edit-list li > :first-child").allTextContents();
const takeBack = (page, words) => page.getByRole("button", { name: `Take back ${words}` }).click();
const drawnRoads = async (page) =>
  new Set((await pictureOf(page)).roads.map((it) => it.drawn).filter(Boolean));
const open = (page, name, text) =>
  page.locator("#file").setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(text) });

onTinyMap("a curve's height goes to the curve that it was typed for", async (page) => {
  await holdPictures(page);
  const curve = (y) => ({ kind: "range", points: [{ at: [0.4, y] }, { at: [0.6, y] }] });
  await change(page, { curve: [0.3, 0.5, 0.7].map(curve) });
  const field = page.getByLabel("Height in metres");
  const heights = async () => (await recipeOf(page)).curve.map((it) => it.height_m);
  await click(page, [0.4, 0.5]);
  await field.pressSequentially("700");
  await click(page, [0.4, 0.7]);
  assert.equal(await field.inputValue(), "");
  await field.pressSequentially("900");
  await click(page, [0.1, 0.1]);
  assert.deepEqual(await heights(), [undefined, 700, 900]);

  await click(page, [0.4, 0.5]);
  await takeBack(page, "Range 1");
  await field.fill("750");
  await page.keyboard.press("Enter");
  assert.deepEqual(await heights(), [750, 900]);
  await press(page, "Undo");
  assert.equal(await field.inputValue(), "700");
  await field.fill("99999");
  await page.locator("#options").getByText("from -2,000 to 20,000").waitFor();
  await click(page, [0.1, 0.1]);
  assert.deepEqual(await heights(), [700, 900]);
});

onTinyMap("what is typed is saved by Ctrl+S and outlasts a reload, in every kind of field", async (page) => {
  await page.locator("#title").pressSequentially("Mist");
  const [download] = await Promise.all([page.waitForEvent("download"), page.keyboard.press("Control+s")]);
  assert.equal(download.suggestedFilename(), "Mist.toml");
  assert.match(readFileSync(await download.path(), "utf8"), /^title = "Mist"$/m);

  const retyped = async (field, text) => {
    await field.fill(text);
    await page.reload();
    await settled(page);
    return recipeOf(page);
  };
  assert.equal((await retyped(page.locator("#title"), "Fog")).title, "Fog");
  await click(page, (await homesOf(page))[0].at);
  await page.locator("#card summary", { hasText: "Town plan" }).click();
  assert.equal((await retyped(card(page, "People"), "900")).change[0].population, 900);
  assert.equal((await retyped(page.locator("[id='terrain.age']"), "0.3")).terrain.age, "0.3");
  await page.locator("[id='terrain.age']").fill("0.4");
  const [zip] = await Promise.all([page.waitForEvent("download"), page.keyboard.press("Control+s")]);
  assert.ok(zip && (await recipeOf(page)).terrain.age === "0.4");
});

onTinyMap(
  "roads that are deleted before the map is drawn again are the ones that were clicked",
  async (page) => {
    const roads = [0.03, 0.06, 0.09].map((y) => ({
      points: [
        [0.1, y],
        [0.3, y],
      ],
    }));
    await change(page, { road: roads });
    await settled(page);
    await holdPictures(page);
    for (const y of [0.03, 0.06]) {
      await click(page, [0.2, y]);
      await page.keyboard.press("Delete");
    }
    await click(page, [0.2, 0.09]);
    await card(page, "Secret").check();
    assert.deepEqual((await recipeOf(page)).road, [{ ...roads[2], secret: true }]);
  },
);

onTinyMap("a removal that is taken back brings back a town's roads and a realm's land", async (page) => {
  const { things } = await pictureOf(page);
  const [capital, town, realm] = ["capital", "town", "realm"].map((kind) =>
    things.find((it) => it.kind === kind),
  );
  const own = {
    road: [{ from: capital.id, to: town.id }],
    territory: [{ realm: realm.id, points: [town.at] }],
  };
  await change(page, { ...own, change: [{ id: town.id, note: "Mine" }] });
  const before = await recipeOf(page);
  await page.locator("#names").evaluate((it) => (it.open = true));
  for (const { name } of [town, realm]) {
    await page.locator("#name-list").getByRole("button", { name, exact: true }).click();
    await press(page, "Remove");
  }
  await settled(page);
  assert.equal((await drawnRoads(page)).size, 0);
  assert.ok(await page.locator("#warnings").isHidden());
  for (const { name } of [town, realm]) await takeBack(page, `${name}: removed`);
  await settled(page);
  assert.deepEqual([await recipeOf(page), (await drawnRoads(page)).size], [before, 1]);
});

onTinyMap("undo stays in its map", async (page) => {
  await page.locator("#title").fill("Old");
  const old = await recipeOf(page);
  const id = await page.evaluate(async () => (await import("./store.js")).mapId());
  await press(page, "New island");
  const fresh = await recipeOf(page);
  await change(page, { title: "New" });
  for (let time = 0; time < 6; time++) await page.keyboard.press("Control+z");
  assert.deepEqual(await recipeOf(page), fresh);
  assert.ok(await page.locator("#undo").isDisabled());
  await page.evaluate(async (it) => (await import("./store.js")).open(it), id);
  assert.deepEqual(await recipeOf(page), old);
});

onTinyMap("a recipe that is saved and opened lists only what was changed", async (page) => {
  const [one, two, three] = await homesOf(page);
  const changes = [
    { id: one.id, name: "Home" },
    { id: two.id, wall: false, label: { size: 2 } },
    { id: three.id, remove: true },
  ];
  await change(page, { change: changes, marker: [{ id: "cave", at: [0.5, 0.5], name: "Pit" }] });
  await settled(page);
  const wanted = [
    "Home: renamed",
    `${two.name}: town plan, lettering`,
    `${three.name}: removed`,
    "Flag: Pit",
  ];
  assert.deepEqual(await editsOf(page), wanted);
  await page.locator("#file").setInputFiles(await downloaded(page, "Save recipe"));
  await page.locator("#undo:disabled").waitFor();
  await settled(page);
  assert.deepEqual(await editsOf(page), wanted);
  await takeBack(page, wanted[2]);
  assert.deepEqual((await recipeOf(page)).change, changes.slice(0, 2));
});

onTinyMap("typed pins of one name stay apart, and a renamed realm keeps its land", async (page) => {
  const pins = 'marker = [{ at = [0.2, 0.1], name = "Pit" }, { at = [0.4, 0.1], name = "Pit" }]';
  const realm =
    'realm = [{ name = "March" }]\nterritory = [{ realm = "March", radius = 0.1, points = [[0.5, 0.5]] }]';
  await open(
    page,
    "typed.toml",
    `format = 2\nseed = 42\nmesh.cells = 2000\nterrain.working_size = 128\n${pins}\n${realm}`,
  );
  await page.locator("#names").evaluate((it) => (it.open = true));
  await page.locator("#name-list").getByText("March").click();
  await card(page, "Name").fill("Mark");
  await click(page, [0.4, 0.1]);
  await card(page, "Name").fill("Well");
  await settled(page);
  assert.deepEqual(
    (await recipeOf(page)).marker.map((it) => it.name),
    ["Pit", "Well"],
  );
  assert.ok((await pictureOf(page)).things.find((it) => it.name === "Mark").lines.length > 0);
});

onTinyMap("a map of release 0.2 opens whole, and its roads and curves can be told apart", async (page) => {
  const [capital] = await homesOf(page);
  const road = [0.03, 0.06].map((y) => ({
    from: "",
    to: "",
    points: [
      [0.1, y],
      [0.3, y],
    ],
    secret: false,
  }));
  const curve = [0.4, 0.6].map((y) => ({ kind: "valley", points: [{ at: [0.4, y] }, { at: [0.6, y] }] }));
  const changed = { id: capital.id, name: "Eld", at: null, secret: null, lock: null, label: null };
  const past = [{ ...(await recipeOf(page)), road }];
  const work = { id: "of 0.2", revision: 3, changedAt: 1, past, future: [] };
  work.present = { ...past[0], curve, change: [changed] };
  await page.evaluate(async (saved) => {
    const { openDatabase, withStore } = await import("./database.js");
    await withStore(openDatabase("islewright-maps", []), "works", (it) => it.put(saved, saved.id));
    await (await import("./store.js")).open(saved.id);
  }, work);
  await settled(page);
  assert.deepEqual(await recipeOf(page), { ...work.present, change: [{ id: capital.id, name: "Eld" }] });
  await click(page, [0.2, 0.06]);
  await page.keyboard.press("Delete");
  await takeBack(page, "Valley 1");
  const left = await recipeOf(page);
  assert.deepEqual([left.road, left.curve], [[road[0]], [curve[1]]]);
  for (let time = 0; time < 3; time++) await press(page, "Undo");
  assert.deepEqual(await recipeOf(page), past[0]);
});

onTinyMap("a U keeps its shape at any zoom, with every tool that draws", async (page) => {
  await holdPictures(page);
  await page.emulateMedia({ reducedMotion: "reduce" });
  for (const zoom of [1, 10, 100]) {
    const centre = await page.evaluate(async (factor) => {
      const { viewer } = await import("./main.js");
      viewer.fit();
      viewer.zoomBy(factor);
      await new Promise(requestAnimationFrame);
      return viewer.centre();
    }, zoom);
    const corners = [
      [-1, -1],
      [-1, 1],
      [1, 1],
      [1, -1],
    ].map((it) => it.map((side, axis) => centre[axis] + (0.06 * side) / zoom));
    for (const [tool, list] of Object.entries({ Range: "curve", Road: "road", Height: "stroke" })) {
      await press(page, tool);
      await draw(page, corners);
      const points = (await recipeOf(page))[list].at(-1).points.map((it) => (list === "curve" ? it.at : it));
      const misses = corners
        .slice(1, 3)
        .map((corner) => zoom * Math.min(...points.map((at) => gap(at, corner))));
      assert.ok(
        Math.max(...misses) < 0.02 && points.length < 70,
        `${tool} at ${zoom}: ${misses}, ${points.length}`,
      );
      await press(page, "Undo");
    }
  }
});

inPage(
  "the name of a new town is typed, by mouse or by touch, before or after one is invented",
  async (page) => {
    const [{ seed }, homes] = [await recipeOf(page), await homesOf(page)];
    const inland = (index) => homes[index].at.map((it) => it + 0.3 * (0.5 - it));
    const ways = [(at) => click(page, at), async (at) => page.touchscreen.tap(...(await spotOf(page, at)))];
    for (const [index, name] of ["Newton", "Nether", "Norton"].entries()) {
      await press(page, "Town");
      await ways[index % 2](inland(index));
      if (index === 2) await settled(page);
      await page.keyboard.type(`${name}\n`);
      assert.equal(await card(page, "Name").inputValue(), name);
    }
    // With the card still open, or after a click that was refused, N is no command.
    await page.keyboard.type("n");
    await press(page, "Town");
    await click(page, [0.02, 0.02]);
    await page.keyboard.type("Newton");
    const recipe = await recipeOf(page);
    assert.deepEqual(
      [recipe.seed, recipe.change.map((it) => it.name)],
      [seed, ["Newton", "Nether", "Norton"]],
    );
  },
  { hasTouch: true },
);

onTinyMap("what cannot be done is refused in words, and changes nothing", async (page) => {
  await change(page, { marker: [{ id: "pit", at: [0.2, 0.1], name: "Pit" }] });
  await settled(page);
  const [before, { spots, bounds }] = [await recipeOf(page), await pictureOf(page)];
  await drag(page, [0.2, 0.1], [-0.03, 0.1]);
  await told(page, "Pit cannot go beyond the edge");
  await drag(page, spots.find((it) => it.id === "pit" && it.label).label.at, [bounds[2] + 0.03, 0.9]);
  await told(page, "off the sheet");
  await click(page, (await homesOf(page))[0].at);
  await page.locator("#card summary", { hasText: "Town plan" }).click();
  await card(page, "People").pressSequentially("500000");
  await page.locator("#card").getByText("People must be a whole number from 1 to 150,000.").waitFor();
  await page.keyboard.press("Escape");
  await told(page, "stays as it was");
  await press(page, "Road");
  await drag(page, [-0.03, 0.3], [-0.03, 0.6]);
  await told(page, "beyond the edge");
  assert.deepEqual(await recipeOf(page), before);

  await holdPictures(page);
  await change(page, {
    road: Array.from({ length: 500 }, () => ({
      points: [
        [0.1, 0.1],
        [0.2, 0.1],
      ],
    })),
  });
  await drag(page, [0.3, 0.3], [0.3, 0.6]);
  await told(page, "at most 500");
  assert.equal((await recipeOf(page)).road.length, 500);
});

onTinyMap("a name that the font cannot draw has a note by its field", async (page) => {
  const [capital] = await homesOf(page);
  await click(page, capital.at);
  await card(page, "Name").fill('The "☠️" of 龍');
  await page.locator("#card .problem:visible", { hasText: "☠" }).waitFor();
  assert.equal(await page.locator("#more").getAttribute("open"), null);
  await card(page, "Name").fill("Plain");
  await page.locator("#title").fill("龍");
  await page.locator("#title-problem:visible", { hasText: "龍" }).waitFor();
  assert.equal(await page.locator("#card .problem:visible").count(), 0);
});

onTinyMap("a map is drawn with a name that the font lacks", async (page) => {
  const [capital] = await homesOf(page);
  await change(page, { change: [{ id: capital.id, name: "☠ 龍" }] });
  await settled(page);
  assert.equal((await homesOf(page))[0].name, "☠ 龍");
  assert.ok(await page.locator("#notice").isHidden());
});

onTinyMap(
  "the things of a map that cannot be drawn can be selected and mended after a reload",
  async (page) => {
    const [capital] = await homesOf(page);
    const faults = [{ map: { font: "inputs/lost/font.otf" } }, { volcano: [{ at: [2, 2] }] }];
    for (const [index, fault] of faults.entries()) {
      await change(page, fault);
      await page.reload();
      await warned(page, "The map cannot be drawn");
      await settled(page);
      await click(page, capital.at);
      await card(page, "Name").fill(`Mended ${index}`);
      await page.evaluate(
        async (key) => (await import("./store.js")).change((it) => delete it[key]),
        Object.keys(fault)[0],
      );
      await settled(page);
      const { spots, things } = await pictureOf(page);
      assert.ok(spots.length > 0 && things[0].name === `Mended ${index}`);
    }
  },
);

onTinyMap("a new realm stays on the master's map when its capital is made secret", async (page) => {
  const realms = async () =>
    (await pictureOf(page)).things.filter((it) => it.class === "realm").map((it) => it.id);
  const [first, [capital]] = [await realms(), await homesOf(page)];
  await press(page, "Town");
  await page.getByLabel("Rank to add").selectOption("capital");
  await click(
    page,
    capital.at.map((it) => it + 0.7 * (0.5 - it)),
  );
  await settled(page);
  const founded = await realms();
  assert.equal(founded.length, first.length + 1);
  await card(page, "Secret").check();
  await settled(page);
  assert.deepEqual((await realms()).toSorted(), founded.toSorted());
  const { things, spots } = await pictureOf(page);
  const realm = things.find((it) => it.class === "realm" && !first.includes(it.id));
  assert.ok(realm.lines.length > 0 && spots.some((it) => it.id === realm.id), "it has its land and its name");
});

onTinyMap("a river is drawn by dragging, and moved by its points", async (page) => {
  await press(page, "River");
  await click(page, [0.5, 0.5]);
  await told(page, "Drag to draw a river");
  await page.getByRole("checkbox", { name: "Delta" }).check();
  await draw(page, [
    [0.5, 0.45],
    [0.45, 0.6],
    [0.5, 0.95],
  ]);
  await settled(page);
  const [river] = (await recipeOf(page)).river;
  assert.ok(river.delta && gap(river.points[0], [0.5, 0.45]) < 0.01);
  assert.deepEqual(await editsOf(page), ["River 1"]);

  await drag(page, river.points[0], [0.55, 0.42]);
  const rivers = (await recipeOf(page)).river;
  assert.equal(rivers.length, 1);
  assert.ok(gap(rivers[0].points[0], [0.55, 0.42]) < 0.01);
  assert.deepEqual(rivers[0].points.slice(1), river.points.slice(1));
});

onTinyMap("a ring gives a new realm just the land within it", async (page) => {
  await settled(page);
  const [home, ...others] = await homesOf(page);
  const reach = Math.min(0.06, ...others.map((it) => gap(it.at, home.at) / 2));
  await press(page, "Border");
  await page.getByLabel("Realm", { exact: true }).selectOption("new");
  await page.getByLabel("Exact outline").check();
  const corners = [0, 1, 2, 3, 4].map((it) => (it * Math.PI) / 2);
  await draw(
    page,
    corners.map((angle) => [home.at[0] + reach * Math.cos(angle), home.at[1] + reach * Math.sin(angle)]),
  );
  await page.locator("#name").fill("The Ring");
  await page.keyboard.press("Enter");
  await page.locator("#name-list").getByText("The Ring").waitFor({ state: "attached" });
  const [{ outline, points }] = (await recipeOf(page)).territory;
  assert.ok(!points && outline.length >= 4 && outline.every((at) => gap(at, home.at) < 1.1 * reach));
});
