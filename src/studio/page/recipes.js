// The lists of a recipe, and the recipes of other islands.

import { description } from "./api.js";
import { tell } from "./dom.js";
import { create, mapId, open, recipe, setAt } from "./store.js";

/** @import { Recipe } from "./editor.js" */

/** The lists of edits to the land. */
export const LAND_EDITS = /** @type {const} */ ([
  "curve",
  "stroke",
  "volcano",
  "lake",
  "river",
  "river_source",
]);
/** The lists of what the author has pinned, added or changed among the places. */
export const PLACE_EDITS = /** @type {const} */ ([
  "settlement",
  "label",
  "change",
  "marker",
  "road",
  "realm",
  "territory",
  "people",
]);

/** @typedef {(typeof LAND_EDITS | typeof PLACE_EDITS)[number]} ListName */

/**
 * An item of a list of the recipe.
 * @template {ListName} List
 * @typedef {NonNullable<Recipe[List]>[number]} ItemOf
 */

/**
 * The type of `Key` in those members of a union that have it.
 * @template Union
 * @template {PropertyKey} Key
 * @typedef {Union extends unknown ? (Key extends keyof Union ? Union[Key] : never) : never} FieldOf
 */

/**
 * The keys of all the members of a union.
 * @template Union
 * @typedef {Union extends unknown ? keyof Union : never} KeysOf
 */

/** An item of any list, for code that treats the lists alike. @typedef {{ [Key in KeysOf<ItemOf<ListName>>]?: FieldOf<ItemOf<ListName>, Key> }} Item */

/** The items of a list, which may be missing. @param {Recipe} tree @param {ListName} list @returns {Item[]} */
export const itemsOf = (tree, list) => tree[list] ?? [];

/**
 * The item of a list that has this uid.
 * @template {ListName} List
 * @param {Recipe} tree
 * @param {List} list
 * @param {string | undefined} uid
 */
export const itemWith = (tree, list, uid) =>
  /** @type {ItemOf<List> | undefined} */ (
    uid ? itemsOf(tree, list).find((it) => it.uid === uid) : undefined
  );

/** The schema of a list, which has the limits on it and on its items. @param {ListName} list */
export const schemaOf = (list) => description.schema.properties[list];

/** The position of each point of an item, or else the item's own. @param {Item} item */
export const positionsOf = ({ points, outline, at }) =>
  outline ?? points?.map((point) => (Array.isArray(point) ? point : point.at)) ?? (at ? [at] : []);

/** The open recipe's settings with another seed, and nothing that belongs to its island. @param {string} seed */
export function withSeed(seed) {
  const next = { ...structuredClone(recipe()), seed };
  for (const key of description.island_keys) setAt(next, key, undefined);
  return next;
}

/** Starts the map of another seed, and says so. @param {string} seed */
export function startIsland(seed) {
  const last = mapId();
  create(withSeed(seed));
  tell(
    "A new island, whose places start afresh. The last one is in My maps.",
    () => open(last),
    "Back to it",
  );
}
