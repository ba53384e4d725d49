// What lies at a spot on the canvas: its height, its biome and its name.

import { byId, worded } from "./dom.js";
import { recipe } from "./store.js";

/** @import { Viewer } from "./viewer.js" */

/** By their ids. @type {string[]} */
export const biomeNames = [];

/** The type sizes of the names on a picture that has none of its own. @type {Record<string, number>} */
const SIZES = { capital: 16, port: 13, town: 13, village: 12, hamlet: 11, farm: 11 };

/**
 * @param {number[]} a
 * @param {number[]} b
 */
const overlap = (a, b) => a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];

/** The names to write on the relief, each with its box on the canvas. @param {Viewer} viewer */
export function lettered(viewer) {
  /** @type {{ name: string, box: number[], font: string }[]} */
  const names = [];
  if (!viewer.picture || viewer.picture.labels.length > 0 || viewer.picture.bounds[0] !== 0) return names;
  for (const { name, kind, at } of [...viewer.picture.places, ...(viewer.closeUps.at(-1)?.places ?? [])]) {
    const [size, [x, y]] = [SIZES[kind], viewer.toCanvas(at)];
    if (!size || (kind === "village" && viewer.span()[0] < 1000)) continue;
    const box = [x - 3, y - 0.6 * size, x + 0.5 * size * (name.length + 1), y + 0.6 * size];
    if (!names.some((other) => overlap(box, other.box)))
      names.push({ name, box, font: `${size}px Libertinus, serif` });
  }
  return names;
}

/**
 * @param {Viewer} viewer
 * @param {number[]} spot
 */
export function labelAt(viewer, spot) {
  const printed = (viewer.pictureAt(spot)?.labels ?? []).map(({ name, box }) => ({
    name,
    box: [...viewer.toCanvas(box), ...viewer.toCanvas(box.slice(2))],
  }));
  const area = (/** @type {{ box: number[] }} */ { box }) => (box[2] - box[0]) * (box[3] - box[1]);
  // Only the whole world's names can be changed.
  const written = lettered(viewer).filter(({ name }) =>
    viewer.picture?.places.some((it) => it.name === name),
  );
  const hits = [...printed, ...written].filter(({ box }) =>
    overlap(box, [spot[0] - 2, spot[1] - 2, spot[0] + 2, spot[1] + 2]),
  );
  return hits.toSorted((a, b) => area(a) - area(b))[0]?.name;
}

/**
 * @param {Viewer} viewer
 * @param {number[] | undefined} spot
 */
export function showReadout(viewer, spot) {
  byId("readout").textContent = "";
  const picture = spot && viewer.pictureAt(spot);
  if (!picture || !spot) return;
  const [{ area, size, heights, biomes, places }, [x, y]] = [picture, viewer.toMap(spot)];
  if (Math.min(x, y) < 0 || Math.max(x, y) >= 1) return;
  const [column, row] = [x, y].map((share, axis) =>
    Math.floor(((share - area[axis]) / (area[axis + 2] - area[axis])) * size[axis]),
  );
  const cell = row * size[0] + column;
  const isSea = biomeNames[biomes[cell]] === "ocean";
  const near = places.filter(
    ({ at, reach, kind }) => Math.hypot(at[0] - x, at[1] - y) < reach && (kind !== "island" || !isSea),
  );
  const name = labelAt(viewer, spot) ?? near.toSorted((a, b) => a.reach - b.reach)[0]?.name;
  const [unit, length] = recipe().map?.units === "miles" ? ["ft", 0.3048] : ["m", 1];
  const rounded = Math.round((isSea ? -heights[cell] : heights[cell]) / length) + 0;
  const height = `${rounded.toLocaleString("en")} ${unit}${isSea ? " deep" : ""}`;
  byId("readout").textContent = [name, worded(biomeNames[biomes[cell]]), height].filter(Boolean).join(" · ");
}
