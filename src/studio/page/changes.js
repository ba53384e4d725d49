// Writes the author's changes to things into the recipe.

import { tell } from "./dom.js";
import { change, recipe, setAt, undo } from "./store.js";
import { gap } from "./things.js";

/** @import { Thing } from "./api.js" */
/** @import { Recipe } from "./store.js" */

/** For each class of thing, the list that the author's own are in. @type {Record<string, string>} */
const LISTS = { settlement: "settlement", landmark: "label", marker: "marker", realm: "realm" };
/** The keys that are changed in such an entry itself. All others go into a change. @type {Record<string, string[]>} */
const OWN_KEYS = {
  settlement: ["at"],
  landmark: [],
  marker: ["name", "at", "kind", "note", "secret"],
  realm: ["name", "color"],
};
/** As far as the library moves a pin to find dry ground. */
const PIN_REACH = 0.03;

/** @param {string} kind */
export const freshId = (kind) => `${kind}-${crypto.randomUUID().slice(0, 6)}`;

/**
 * Whether an entry of the recipe is the one that made a thing. One that was typed may have no id.
 * @param {Recipe} entry
 * @param {Thing} thing
 */
export function isPinOf(entry, thing) {
  if (entry.id) return entry.id === thing.id;
  return entry.name
    ? entry.name === thing.name || (thing.class === "marker" && gap(entry.at, thing.at) < 1e-5)
    : gap(entry.at, thing.at) < (thing.class === "marker" ? 1e-5 : PIN_REACH / 6);
}

/** @param {Recipe} tree @param {Thing} thing @returns {Recipe | undefined} */
const pinOf = (tree, thing) =>
  tree[LISTS[thing.class]]?.find((/** @type {Recipe} */ it) => isPinOf(it, thing));

/** @param {Recipe} tree @param {string} id @returns {Recipe[]} */
const changesOf = (tree, id) => (tree.change ?? []).filter((/** @type {Recipe} */ it) => it.id === id);

/** What the recipe says of a thing now, which the picture may not show yet. @param {Thing} thing @returns {Recipe} */
export function authored(thing) {
  if (thing.class === "title") return { name: recipe().title ?? "", subtitle: recipe().map?.subtitle ?? "" };
  if (thing.class === "road") return { ...recipe().road?.[thing.drawn ?? -1] };
  const { name, ...pin } = pinOf(recipe(), thing) ?? {};
  const named = name || thing.class === "marker" ? { name: name ?? "" } : {};
  return Object.assign({}, pin, named, ...changesOf(recipe(), thing.id));
}

/**
 * Takes the items that `goes` picks out of a list, and the list out of the recipe once it is empty.
 * @param {Recipe} draft
 * @param {string} list
 * @param {(item: Recipe, index: number) => boolean} goes
 */
export function drop(draft, list, goes) {
  const left = (draft[list] ?? []).filter(
    (/** @type {Recipe} */ it, /** @type {number} */ index) => !goes(it, index),
  );
  setAt(draft, list, left.length > 0 ? left : undefined);
}

/**
 * @param {Recipe} draft
 * @param {Thing} thing
 * @param {Recipe} keys Such as `name` or `label.size`. `undefined` takes a key out.
 */
function write(draft, thing, keys) {
  const pin = pinOf(draft, thing);
  const merged = Object.assign({ id: thing.id }, ...changesOf(draft, thing.id));
  for (const [key, value] of Object.entries(keys)) {
    const isOwn = pin && OWN_KEYS[thing.class].includes(key);
    // The id must outlast a new position or name.
    if (pin && (isOwn || key === "name")) pin.id = thing.id;
    if (isOwn) setAt(pin, key, key === "name" ? (value ?? "") : value);
    setAt(merged, key, isOwn ? undefined : value);
  }
  const place = (draft.change ?? []).findIndex((/** @type {Recipe} */ it) => it.id === thing.id);
  drop(draft, "change", (it) => it.id === thing.id);
  if (Object.keys(merged).length > 1) (draft.change ??= []).splice(place < 0 ? Infinity : place, 0, merged);
  if (!("name" in keys)) return;
  const renames = Object.entries(draft.names?.rename ?? {}).filter(([, name]) => name !== thing.name);
  setAt(draft, "names.rename", renames.length > 0 ? Object.fromEntries(renames) : undefined);
}

/**
 * @param {Thing} thing
 * @param {Recipe} keys
 * @param {string} [during] The gesture that this is part of.
 */
export function changeThing(thing, keys, during) {
  change((draft) => {
    if (thing.class === "title") {
      for (const [key, text] of Object.entries(keys))
        setAt(draft, key === "name" ? "title" : "map.subtitle", text || undefined);
    } else if (thing.class === "road") {
      for (const [key, value] of Object.entries(keys)) setAt(draft.road[thing.drawn ?? -1], key, value);
    } else write(draft, thing, keys);
  }, during);
}

/** A position as the recipe holds it: on the map, and to a few centimetres. @param {number[]} at */
export const onTheMap = (at) => at.map((share) => Math.round(Math.min(Math.max(share, 0), 1) * 1e6) / 1e6);

/** A name that was put beside it moves with it. @param {Thing} thing @param {number[]} to */
export function moveThing(thing, to) {
  const label = authored(thing).label?.at;
  const beside = label?.map(
    (/** @type {number} */ share, /** @type {number} */ axis) => share + to[axis] - thing.at[axis],
  );
  changeThing(thing, { at: onTheMap(to), ...(label && { "label.at": labelPosition(beside) }) });
}

/** A name may lie a little beyond the land's own map. @param {number[]} at */
export const labelPosition = (at) =>
  at.map((share) => Math.round(Math.min(Math.max(share, -0.5), 1.5) * 1e6) / 1e6);

/** @param {Thing} thing */
export function removeThing(thing) {
  if (thing.class === "title") return;
  change((draft) => {
    if (thing.class === "road" && thing.drawn !== undefined)
      return drop(draft, "road", (_, index) => index === thing.drawn);
    if (thing.class === "road")
      return void (draft.road ??= []).push({
        remove: true,
        points: [onTheMap(thing.at)],
        ...(thing.secret && { secret: true }),
      });
    drop(draft, "road", (it) => [it.from, it.to].includes(thing.id));
    drop(draft, "territory", (it) => [thing.id, thing.name].includes(it.realm));
    const pin = pinOf(draft, thing);
    if (!pin) return write(draft, thing, { remove: true });
    drop(draft, LISTS[thing.class], (it) => it === pin);
    drop(draft, "change", (it) => it.id === thing.id);
  });
  const what = thing.name || `the ${thing.kind}`;
  tell(["river", "lake"].includes(thing.class) ? `Took the name off ${what}.` : `Removed ${what}.`, undo);
}
