// A map of Azgaar's generator is dropped on the page, and later a newer export of it.
import assert from "node:assert/strict";

import { onTinyMap } from "./fixture.mjs";
import { change, homesOf, recipeOf, settled, warned } from "./support.mjs";

const SIDE = 12;
const CELL_PX = 50;

/** The export of a round island, with a town of each of these names. */
function exportOf(names) {
  const cells = Array.from({ length: SIDE * SIDE }, (_, index) => {
    const [x, y] = [(index % SIDE) + 0.5, Math.floor(index / SIDE) + 0.5];
    const h = Math.max(5, Math.round(55 - 8 * Math.hypot(x - SIDE / 2, y - SIDE / 2)));
    return { p: [x * CELL_PX, y * CELL_PX], h, biome: 6, state: h < 20 ? 0 : 1 };
  });
  const burgs = names.map((name, index) => ({ name, x: 200 + 100 * index, y: 220, state: 1 }));
  return {
    info: { mapName: "Rounde", seed: "9", width: SIDE * CELL_PX, height: SIDE * CELL_PX },
    settings: { distanceUnit: "km", distanceScale: 0.2 },
    pack: { cells, burgs: [0, ...burgs], states: [{}, { name: "Roundland", capital: 1 }] },
  };
}

const drop = (page, content) =>
  page.evaluate((text) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], "Rounde.json"));
    dispatchEvent(new DragEvent("drop", { dataTransfer }));
  }, JSON.stringify(content));

const namesOf = async (page) => (await homesOf(page)).map((it) => it.name).sort();

onTinyMap("a dropped export is a new map, and a newer one keeps the changes", async (page) => {
  await drop(page, { ...exportOf([]), pack: {} });
  await warned(page, /was not used.*"minimal" export/);

  await drop(page, exportOf(["Ashby", "Birch"]));
  await page.getByRole("img", { name: "Your imported map" }).waitFor();
  await settled(page);
  assert.deepEqual(await namesOf(page), ["Ashby", "Birch"]);
  assert.equal((await recipeOf(page)).terrain.extent_km, 120);

  await change(page, { change: [{ id: "place-no2", name: "Beech" }] });
  await drop(page, exportOf(["Ashby", "Birch", "Cole"]));
  await page.getByText("has taken the place of the earlier export").waitFor();
  await settled(page);
  assert.deepEqual(await namesOf(page), ["Ashby", "Beech", "Cole"]);
});
