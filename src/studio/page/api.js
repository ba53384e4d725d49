// Talks to the server, which keeps nothing that the browser cannot send again.

import { openDatabase, withStore } from "./database.js";

/** @import { Recipe } from "./store.js" */

/**
 * Something that can be selected. The page makes its own for a road and for the title.
 * @typedef {object} Thing
 * @property {string} id
 * @property {string} name
 * @property {number | null} [plan] How far a settlement's plan reaches from it, in shares of the map.
 * @property {string} class `settlement`, `marker`, `landmark`, `building`, `river`, `lake`, `realm`, `road` or `title`.
 * @property {string} kind Such as `village` or `cave`.
 * @property {number[]} at
 * @property {number} reach How far a landmark reaches from there.
 * @property {number[][][]} lines Its course or its outlines.
 * @property {string} [color]
 * @property {number} [drawn] A road's index among those of the recipe.
 * @property {string} note
 * @property {boolean} secret
 * @property {string[][]} facts Each a heading and its words.
 */

/**
 * Where a thing's symbol or name is drawn. A name that has a `tether` is drawn at only a `share` of its distance from that.
 * @typedef {object} Spot
 * @property {string} id
 * @property {number[][]} boxes
 * @property {{ at: number[], angle: number, curve: number, tether: { at: number[], share: number } | null } | null} label
 */

/**
 * Positions and boxes are shares of the map.
 * @typedef {object} Picture
 * @property {ImageBitmap} image
 * @property {number[]} bounds Where the image lies: west, north, east and south.
 * @property {number[]} area Where `heights` and `biomes` lie.
 * @property {number[]} extent_m Of the whole map.
 * @property {number[]} size Of `heights` and `biomes`.
 * @property {Float32Array} heights
 * @property {number} floor_m The height of the sea, or else of the lowest ground.
 * @property {Uint8Array} biomes
 * @property {string} name The island's.
 * @property {Thing[]} things
 * @property {Spot[]} spots
 * @property {{ line: number[][], drawn: number | null, secret: boolean }[]} roads
 * @property {{ path: string, text: string } | null} kept The generated places, as a file for `places.keep`.
 * @property {Record<string, string>} colors
 * @property {string[]} warnings What was guessed, and what in the recipe had no effect.
 * @property {Record<string, any>} usual What each key of the recipe would be if it were left out.
 */

export class Refusal extends Error {}

const database = openDatabase("islewright", ["inputs"]);

/** The browser's copy of a file that a recipe names. @param {string} path @returns {Promise<Blob>} */
export const inputAt = (path) => withStore(database, "inputs", (inputs) => inputs.get(path));

/** Keeps a file, which the server gets when it asks for it. @param {string} path @param {Blob} bytes */
export const hold = (path, bytes) => withStore(database, "inputs", (inputs) => inputs.put(bytes, path));

/**
 * @param {string} route
 * @param {Blob | object} [body]
 * @param {AbortSignal} [signal]
 * @returns {Promise<Response>}
 */
export async function call(route, body, signal) {
  const sent = body && { method: "POST", body: body instanceof Blob ? body : JSON.stringify(body) };
  for (let attempt = 0; ; attempt++) {
    const response = await fetch(`api/${route}`, { ...sent, signal }).catch((error) => {
      throw signal?.aborted
        ? error
        : new Error("The studio has stopped. Your work is kept: start it again, and reload.");
    });
    if (response.ok) return response;
    const { error, missing } = await response.json().catch(() => ({ error: response.statusText }));
    const kept = missing && attempt < 8 && (await inputAt(missing));
    if (!kept) throw response.status < 429 ? new Refusal(error) : new Error(error);
    await upload(missing.split("/").pop(), kept);
  }
}

/**
 * Gives the path by which a recipe names the file.
 * @param {string} name
 * @param {Blob} file
 * @returns {Promise<string>}
 */
export async function upload(name, file) {
  const { path } = await (await call(`inputs?name=${encodeURIComponent(name)}`, file)).json();
  const bytes = new Blob([await file.arrayBuffer()]);
  await hold(path, bytes);
  return path;
}

/**
 * Keeps the inputs of a recipe that the server has opened.
 * @param {{ recipe: Recipe, inputs: string[] }} opened
 */
export async function adopt({ recipe, inputs }) {
  for (const path of inputs) {
    const bytes = await (await call(`inputs?name=${encodeURIComponent(path)}`)).blob();
    await hold(path, bytes);
  }
  return recipe;
}

/**
 * Runs long work, and tells `report` the running stage and its share that is done.
 * @param {string} route
 * @param {object} order
 * @param {(stage: string, done: number) => void} report
 * @param {AbortSignal} [signal]
 */
export async function watched(route, order, report, signal) {
  const job = Math.floor(Math.random() * 2 ** 31);
  let isRunning = true;
  const timer = setInterval(async () => {
    const progress = await call(`progress?job=${job}`).then(
      (response) => response.json(),
      () => null,
    );
    if (progress && isRunning) report(progress.stage, progress.done);
  }, 200);
  try {
    return await call(route, { ...order, job }, signal);
  } finally {
    isRunning = false;
    clearInterval(timer);
  }
}

/**
 * The answer is the length of its JSON, the JSON, the heights, the biomes, and a PNG.
 * @param {Response} response
 * @returns {Promise<Picture>}
 */
export async function pictureOf(response) {
  const bytes = await response.arrayBuffer();
  const start = 4 + new DataView(bytes).getUint32(0, true);
  const facts = JSON.parse(new TextDecoder().decode(bytes.slice(4, start)));
  const cells = facts.size[0] * facts.size[1];
  return {
    ...facts,
    heights: new Float32Array(bytes.slice(start, start + 4 * cells)),
    biomes: new Uint8Array(bytes, start + 4 * cells, cells),
    image: await createImageBitmap(new Blob([new Uint8Array(bytes, start + 5 * cells)])),
  };
}
