// Shows the sketch, the heightmap or the imported map that the land comes from, and takes it off again.

import { inputAt } from "./api.js";
import { byId, make } from "./dom.js";
import { draftOf } from "./pictures.js";
import { change, recipe, setAt, valueAt } from "./store.js";

/** The keys that name what the land comes from, and what the page calls each. */
const KEYS = { "island.sketch": "sketch", "base.heightmap": "heightmap", "import.file": "imported map" };
const SIDE_PX = 128;

let shown = "";

/** A file that the browser cannot draw is shown by the land that it gives. @param {string} path */
async function imageOf(path) {
  const drawn = async () => (await draftOf(recipe(), "uneroded", "thumbnail")).image;
  return createImageBitmap((await inputAt(path)) ?? new Blob(), {
    resizeWidth: SIDE_PX,
    resizeQuality: "high",
  }).catch(drawn);
}

export async function showSource() {
  const [key, kind] = Object.entries(KEYS).find(([it]) => valueAt(recipe(), it)) ?? [];
  const path = key ? valueAt(recipe(), key) : "";
  if (path === shown) return;
  shown = path;
  byId("source").hidden = !key;
  if (!key) return;
  const canvas = make("canvas", { role: "img", ariaLabel: `Your ${kind}` });
  const takeOff = make(
    "button",
    { onclick: () => change((draft) => setAt(draft, key, undefined)) },
    `Take the ${kind} off`,
  );
  byId("source").replaceChildren(canvas, make("div", {}, make("p", {}, path.split("/").pop()), takeOff));
  // If the file is at fault, the map tells so.
  const image = await imageOf(path).catch(() => undefined);
  if (image)
    Object.assign(canvas, { width: image.width, height: image.height })
      .getContext("2d")
      ?.drawImage(image, 0, 0);
}
