// Talks to the server, which keeps nothing that the browser cannot send again.

/** @import { Recipe } from "./store.js" */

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
 * @property {{ name: string, kind: string, at: number[], reach: number }[]} places
 * @property {{ name: string, box: number[] }[]} labels
 * @property {string[]} warnings What was guessed, and what in the recipe had no effect.
 * @property {Record<string, any>} usual What each key of the recipe would be if it were left out.
 */

export class Refusal extends Error {}

/** @type {Promise<IDBDatabase>} */
const database = new Promise((resolve, reject) => {
  const request = indexedDB.open("islewright");
  request.addEventListener("upgradeneeded", () => request.result.createObjectStore("inputs"));
  request.addEventListener("success", () => resolve(request.result));
  request.addEventListener("error", () => reject(request.error));
});

/**
 * @param {(inputs: IDBObjectStore) => IDBRequest} use
 * @returns {Promise<any>}
 */
async function withInputs(use) {
  const transaction = (await database).transaction("inputs", "readwrite");
  const request = use(transaction.objectStore("inputs"));
  return new Promise((resolve, reject) => {
    transaction.addEventListener("complete", () => resolve(request.result));
    transaction.addEventListener("abort", () => reject(transaction.error));
  });
}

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
    const kept = missing && attempt < 8 && (await withInputs((inputs) => inputs.get(missing)));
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
  await withInputs((inputs) => inputs.put(bytes, path));
  return path;
}

/**
 * Keeps the inputs of a recipe that the server has opened.
 * @param {{ recipe: Recipe, inputs: string[] }} opened
 */
export async function adopt({ recipe, inputs }) {
  for (const path of inputs) {
    const bytes = await (await call(`inputs?name=${encodeURIComponent(path)}`)).blob();
    await withInputs((kept) => kept.put(bytes, path));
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
