// What lies at a spot on the canvas: its height, its biome and its name.

import { byId, worded } from "./dom.js";
import { recipe } from "./store.js";

/** @import { Viewer } from "./viewer.js" */

/** By their ids. @type {string[]} */
export const biomeNames = [];

/** The type sizes of the names on a picture that has none of its own. @type {Record<string, number>} */
const SIZES = { capital: 16, port: 13, town: 13, village: 12 };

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
  for (const { name, kind, at } of viewer.picture.places) {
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
  const printed = (viewer.picture?.labels ?? []).map(({ name, box }) => ({
    name,
    box: [...viewer.toCanvas(box), ...viewer.toCanvas(box.slice(2))],
  }));
  const area = (/** @type {{ box: number[] }} */ { box }) => (box[2] - box[0]) * (box[3] - box[1]);
  const hits = [...printed, ...lettered(viewer)].filter(({ box }) =>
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
  if (!viewer.picture || !spot) return;
  const [{ size, heights, biomes, places }, [x, y]] = [viewer.picture, viewer.toMap(spot)];
  if (Math.min(x, y) < 0 || Math.max(x, y) >= 1) return;
  const cell = Math.floor(y * size[1]) * size[0] + Math.floor(x * size[0]);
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
