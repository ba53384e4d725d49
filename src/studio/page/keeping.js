// Keeps the places when the land changes, and draws them anew only when that is asked for.

import { hold } from "./api.js";
import { tell } from "./dom.js";
import { beforeChange, change, freshSeed, recipe, setAt, undo, valueAt } from "./store.js";

/** @import { Recipe } from "./store.js" */

/**
 * The generated places of one world, as a file that a recipe can name.
 * @typedef {{ world: string, path: string, text: string }} Snapshot
 */

export const LAND_EDITS = ["curve", "stroke", "volcano", "lake", "river_source"];
export const PLACE_EDITS = ["change", "marker", "road", "realm", "territory"];
/** A change to one of these gives another island, whose old places are worth keeping only for the author's work on them. */
const OF_ANOTHER_ISLAND = [
  "preset",
  "format",
  "size",
  "base",
  "mesh",
  "island.shape",
  "island.sketch",
  "terrain.extent_km",
];
const MOST_SNAPSHOTS = 30;

/** @type {Snapshot[]} */
let snapshots = [];

/** All of a recipe that the generated places depend on. @param {Recipe} it */
export function worldOf(it) {
  const ignored = [...PLACE_EDITS, "map", "title", "vegetation", "names"];
  const names = ["languages", "list", "seed"].map((key) => it.names?.[key]);
  return JSON.stringify([Object.entries(it).filter(([key]) => !ignored.includes(key)), names]);
}

/** @param {Snapshot} snapshot */
export function addSnapshot(snapshot) {
  snapshots = [snapshot, ...snapshots.filter((it) => it.world !== snapshot.world)].slice(0, MOST_SNAPSHOTS);
}

/** @param {Recipe} it */
const snapshotOf = (it) => snapshots.find(({ world }) => world === worldOf(it));

let parsed = { text: "", things: /** @type {{ id: string, name: string, kind?: string }[]} */ ([]) };

/** The things as they were generated, those that the author has removed among them. */
export function generatedThings() {
  const text = (snapshotOf(recipe()) ?? snapshots[0])?.text;
  if (text && text !== parsed.text) {
    const { places, rivers, lakes } = JSON.parse(text);
    parsed = { text, things: [places.settlements, places.realms, places.landmarks, rivers, lakes].flat() };
  }
  return parsed.things;
}

let hasExplained = false;

beforeChange((before, next) => {
  const differs = (/** @type {string} */ key) =>
    JSON.stringify(valueAt(before, key)) !== JSON.stringify(valueAt(next, key));
  const isAuthored = PLACE_EDITS.some((list) => next[list]?.length > 0) || next.names?.rename;
  if (differs("places.keep")) return;
  if (OF_ANOTHER_ISLAND.some(differs) && !isAuthored) return setAt(next, "places.keep", undefined);
  // After a new draw, a lock must hold what the user now sees and not what was there before.
  const isRedrawn = before.places?.seed || before.names?.seed;
  const snapshot = (isRedrawn || worldOf(before) !== worldOf(next)) && snapshotOf(before);
  if (snapshot) {
    void hold(snapshot.path, new Blob([snapshot.text]));
    setAt(next, "places.keep", snapshot.path);
  }
  if (isAuthored && !hasExplained && ["climate", "terrain"].some(differs)) {
    hasExplained = true;
    tell("The land is eroded anew, so lakes, rivers and peaks may shift. Your places and names stay.");
  }
  if (next.places?.keep && ["names.languages", "names.list"].some(differs)) drawNames(next);
});

/** A rename goes by the generated name, which is about to change, so it becomes a change by id. @param {Recipe} draft */
function pinRenames(draft) {
  for (const [old, name] of Object.entries(draft.names?.rename ?? {})) {
    const thing = generatedThings().find((it) => it.name.toLowerCase() === old.trim().toLowerCase());
    if (!thing) continue;
    (draft.change ??= []).unshift({ id: thing.id, name });
    delete draft.names.rename[old];
  }
}

/** @param {Recipe} draft */
function drawNames(draft) {
  pinRenames(draft);
  setAt(draft, "names.seed", freshSeed());
}

export function newNames() {
  change(drawNames);
  tell("New names, but for those that you have typed or locked.", undo);
}

export function newPlaces() {
  const isDrawnAnew = (/** @type {string} */ id) =>
    generatedThings().some(
      (it) => it.id === id && ("rank" in it || "capital" in it || ["ruin", "tower"].includes(it.kind ?? "")),
    );
  change((draft) => {
    pinRenames(draft);
    setAt(draft, "places.seed", freshSeed());
    // What was removed goes with the old places.
    if (draft.change)
      draft.change = draft.change.filter((/** @type {Recipe} */ it) => !(it.remove && isDrawnAnew(it.id)));
    if (draft.road) draft.road = draft.road.filter((/** @type {Recipe} */ it) => !it.remove);
  });
  tell("New places, but for those that you have changed or locked.", undo);
}

/** The recipe's settings with another seed. Edits, places and titles belong to the old island. @param {string} seed */
export function withSeed(seed) {
  /** @type {Recipe} */
  const next = { ...structuredClone(recipe()), seed };
  const own = [
    "settlement",
    "label",
    "title",
    "map.subtitle",
    "names.rename",
    "names.seed",
    "places.keep",
    "places.seed",
  ];
  for (const key of [...LAND_EDITS, ...PLACE_EDITS, ...own]) setAt(next, key, undefined);
  return next;
}
