// The list of edits, where each can be taken back.

import { mergedChanges, removedIds, takeBack } from "./changes.js";
import { byId, make, worded } from "./dom.js";
import { LAND_EDITS, PLACE_EDITS, itemsOf } from "./recipes.js";
import { recipe } from "./store.js";
import { generatedNames, thingById } from "./things.js";

/** @import { Thing } from "./pictures.js" */
/** @import { Item, ListName } from "./recipes.js" */
/** @import { Viewer } from "./viewer.js" */

/** @typedef {{ list: ListName, item: Item }} Edit */

/** What a change does to its thing, in words. @param {Item} change */
function effectsOf({ name, at, rank, population, wall, plan, color, note, secret, lock, label, ...told }) {
  const { people, ruler, faith, arms, makes, text, hook, year } = told;
  const effects = [
    name !== undefined && "renamed",
    at && "moved",
    rank && "new rank",
    (population || wall !== undefined || plan) && "town plan",
    color && "coloured",
    (note || told.secret_note) && "note",
    people && "folk",
    [ruler, faith, arms, makes, text, hook, year].some((it) => it !== undefined) && "story",
    secret && "secret",
    lock && "locked",
    Object.keys(label ?? {}).length > 0 && "lettering",
  ];
  return effects.filter(Boolean).join(", ") || "no change";
}

export class EditList {
  /** The edit that the pointer is on. @type {Edit | undefined} */
  pointed;
  /** All that the rows were made from. */
  #shown = "";

  /** @param {Viewer} viewer @param {(thing: Thing) => void} select */
  constructor(viewer, select) {
    this.viewer = viewer;
    this.select = select;
  }

  /** What the thing of an id is called, or nothing if it is unknown. */
  #nameOf(id = "") {
    const thing = thingById(this.viewer, id);
    const typed = [...(recipe().change ?? []), ...(recipe().realm ?? [])].findLast(
      (it) => it.id === id && it.name,
    );
    return typed?.name || thing?.name || generatedNames.get(id) || (thing ? `Unnamed ${thing.kind}` : "");
  }

  /** @param {Edit} edit @param {number} number Its number in its list, by which warnings call it. */
  #words({ list, item }, number) {
    if (list === "change" && /^(event|relation)-/.test(item.id ?? ""))
      return `History: ${item.remove ? "a line removed" : (item.text ?? "a line changed")}`;
    if (list === "change")
      return `${this.#nameOf(item.id) || "A place that is not in view"}: ${item.remove ? "removed" : effectsOf(item)}`;
    if (list === "territory") return `Land for ${this.#nameOf(item.realm) || item.realm}`;
    if (list === "road" && item.remove) return "A road removed";
    if (list === "road") {
      const ends = /** @type {const} */ (["from", "to"])
        .filter((end) => item[end])
        .map((end) => ` ${end} ${this.#nameOf(item[end]) || "a place"}`);
      return `Road${ends.join("") || ` ${number}`}`;
    }
    const kinds = {
      curve: item.kind ?? "range",
      marker: item.kind ?? "flag",
      stroke: `${item.brush} stroke`,
      river_source: "spring",
      settlement: item.rank ?? "town",
    };
    const name = (item.id && this.#nameOf(item.id)) || item.name;
    return worded(new Map(Object.entries(kinds)).get(list) ?? list) + (name ? `: ${name}` : ` ${number}`);
  }

  /** @param {Edit & { text: string, thingId?: string }} row */
  #row({ list, item, text, thingId }) {
    const select = () => {
      const thing = thingById(this.viewer, thingId ?? "");
      if (thing) this.select(thing);
    };
    const row = make(
      "li",
      {},
      thingId ? make("button", { onclick: select }, text) : make("span", {}, text),
      make(
        "button",
        { ariaLabel: `Take back ${text}`, title: "Take this edit back", onclick: () => takeBack(list, item) },
        "×",
      ),
    );
    const present = () => (item.uid && itemsOf(recipe(), list).find(({ uid }) => uid === item.uid)) || item;
    for (const type of ["pointerenter", "focusin", "pointerleave", "focusout"]) {
      row.addEventListener(type, () => {
        this.pointed = ["pointerenter", "focusin"].includes(type) ? { list, item: present() } : undefined;
        this.viewer.redraw();
      });
    }
    return row;
  }

  show() {
    const removed = removedIds(recipe());
    const rows = [...LAND_EDITS, ...PLACE_EDITS].flatMap((list) =>
      (list === "change" ? mergedChanges(recipe()) : itemsOf(recipe(), list)).map(
        (/** @type {Item} */ item, index) => {
          const waits = [item.from, item.to, item.realm].some((id) => id && removed.has(id));
          const remarks = [item.secret && list !== "change" && " (secret)", waits && " (hidden with it)"];
          const text = [this.#words({ list, item }, index + 1), ...remarks].filter(Boolean).join("");
          return { list, item, text, thingId: thingById(this.viewer, item.id ?? item.realm ?? "")?.id };
        },
      ),
    );
    // Rows that were replaced between a press and its release would lose the click.
    const wanted = JSON.stringify(rows.map(({ item, text, thingId }) => [item.uid, item.id, text, thingId]));
    if (wanted === this.#shown) return;
    [this.#shown, this.pointed] = [wanted, undefined];
    byId("edit-count").textContent = rows.length > 0 ? String(rows.length) : "";
    byId("edit-list").replaceChildren(
      ...(rows.length > 0
        ? rows.map((row) => this.#row(row))
        : [make("li", { className: "hint" }, "What you change on the map is listed here.")]),
    );
  }
}
