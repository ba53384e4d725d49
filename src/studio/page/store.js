// The open map's recipe and its history. Every change is saved in the browser at once.

import { byId, messageOf, notify, tell } from "./dom.js";
import { allMaps, changeCover, leaveUnsaved, loadWork, saveWork, tidyUp, workOf } from "./saved-maps.js";

/** @import { Work } from "./saved-maps.js" */

/** @typedef {Record<string, any>} Recipe The settings that differ from the preset, and the edits. */

const MOST_STEPS = 200;
/** Each step is a whole recipe, so fewer of them outlive the tab. */
const KEPT_STEPS = 25;

let work = workOf({ format: 2, seed: freshSeed() });
/** The maps that Undo and Redo lead to when the open one has no steps left. @type {Work[][]} */
let [earlierMaps, laterMaps] = [[], []];
/** Changes of one gesture make one step. */
let gesture = "";
/** @type {Set<Work>} */
const unsaved = new Set();
/** @type {Promise<void>} */
let saving = Promise.resolve();
/** @type {(() => void)[]} */
const listeners = [];
/** @type {((before: Recipe, next: Recipe) => void)[]} */
const amenders = [];
const otherTabs = new BroadcastChannel("maps");

export function freshSeed() {
  return String(100_000 + Math.floor(Math.random() * 900_000));
}

export const recipe = () => work.present;
export const mapId = () => work.id;
export const canUndo = () => work.past.length + earlierMaps.length > 0;
export const canRedo = () => work.future.length + laterMaps.length > 0;
/** Waits until every change so far is in the browser's storage. */
export const saved = () => saving;

/** @param {() => void} listener */
export const onChange = (listener) => listeners.push(listener);

/** An amender may add to a change, within the same step. @param {(typeof amenders)[0]} amender */
export const beforeChange = (amender) => amenders.push(amender);

/**
 * @param {Recipe} tree
 * @param {string} key Such as `island.shape`.
 * @returns {any}
 */
export const valueAt = (tree, key) => key.split(".").reduce((branch, part) => branch?.[part], tree);

/**
 * @param {Recipe} tree
 * @param {string} key
 * @param {unknown} value `undefined` takes the key out.
 */
export function setAt(tree, key, value) {
  const [first, ...rest] = key.split(".");
  if (rest.length > 0) setAt((tree[first] ??= {}), rest.join("."), value);
  else tree[first] = value;
  if (tree[first] === undefined || (rest.length > 0 && Object.keys(tree[first]).length === 0))
    delete tree[first];
}

/**
 * @param {(draft: Recipe) => void} edit Changes a copy.
 * @param {string} [during] The gesture that this is part of.
 */
export function change(edit, during = "") {
  const next = structuredClone(work.present);
  edit(next);
  if (JSON.stringify(next) === JSON.stringify(work.present)) return;
  for (const amend of amenders) amend(work.present, next);
  if (!during || during !== gesture) work.past = [...work.past.slice(-MOST_STEPS), work.present];
  [work.present, work.future, laterMaps, gesture] = [next, [], [], during];
  keep();
  announce();
}

export function endGesture() {
  gesture = "";
}

export const undo = () => step([work.past, work.future], [earlierMaps, laterMaps]);
export const redo = () => step([work.future, work.past], [laterMaps, earlierMaps]);

/**
 * @param {Recipe[][]} steps Those to take one from, and those to add one to.
 * @param {Work[][]} maps The same.
 */
function step([from, to], [fromMaps, toMaps]) {
  const [next, other] = [from.pop(), fromMaps.at(-1)];
  if (next) {
    to.push(work.present);
    [work.present, gesture] = [next, ""];
    keep();
    announce();
  } else if (other) {
    toMaps.push(work);
    fromMaps.pop();
    show(other);
    void follow(other.id);
  }
}

/** Starts a map of its own, and leaves the open one as it is. @param {Recipe} present */
export function create(present) {
  [earlierMaps, laterMaps] = [[...earlierMaps, work], []];
  show(workOf(present));
  keep();
}

/** @param {string} id */
export async function open(id) {
  await saving;
  const stored = id === work.id ? undefined : await loadWork(id);
  if (!stored) return;
  [earlierMaps, laterMaps] = [[], []];
  show(stored);
}

/** Keeps Undo and Redo from leading to a map that has been deleted. @param {string} id */
export function forget(id) {
  [earlierMaps, laterMaps] = [earlierMaps, laterMaps].map((maps) => maps.filter((it) => it.id !== id));
}

/** @param {Work} next */
function show(next) {
  [work, gesture] = [next, ""];
  remember();
  announce();
}

/** A reload opens the tab's own map, and a new tab the one that was last opened anywhere. */
function remember() {
  for (const storage of [sessionStorage, localStorage]) storage.setItem("map", work.id);
}

function announce() {
  // Its button would now undo something else.
  if (byId("toast").querySelector("button")) byId("toast").hidden = true;
  for (const listener of listeners) listener();
}

/** @param {Work} it @returns {Work} */
const trimmed = (it) => ({ ...it, past: it.past.slice(-KEPT_STEPS), future: it.future.slice(-KEPT_STEPS) });

function keep() {
  const changed = work;
  changed.changedAt = Date.now();
  unsaved.add(changed);
  saving = saving.then(() => (unsaved.has(changed) ? write(changed) : undefined));
}

/** @param {Work} changed */
async function write(changed) {
  const { id, present } = changed;
  try {
    const stored = await saveWork(trimmed(changed));
    Object.assign(changed, { id: stored.id, revision: stored.revision });
    if (changed.present === present) unsaved.delete(changed);
    if (stored.id !== id) {
      remember();
      tell("Another tab changed this map at the same time, so yours is now a copy. Both are in My maps.");
    }
    await changeCover(stored.id, { deletedAt: undefined });
    // oxlint-disable-next-line require-post-message-target-origin
    otherTabs.postMessage(stored.id);
  } catch (error) {
    notify(`The browser could not save your map (${messageOf(error)}). Press Save recipe to keep it.`);
  }
}

/** Shows what another tab has made of the open map. @param {string} id */
async function follow(id) {
  const stored = await loadWork(id);
  if (stored?.id === work.id && stored.revision > work.revision && !unsaved.has(work)) show(stored);
}

/** Opens the map that was last worked on, unless there is a recipe to start from. @param {Recipe} [given] */
export async function restore(given) {
  try {
    await navigator.locks.request("maps", tidyUp);
    const works = (await allMaps()).filter(({ cover }) => !cover.deletedAt).map((it) => it.work);
    const ids = [sessionStorage, localStorage].map((storage) => storage.getItem("map"));
    const last = ids.map((id) => works.find((it) => it.id === id)).find(Boolean) ?? works[0];
    work = given ? workOf(given) : (last ?? work);
  } catch (error) {
    notify(`The browser could not read your maps: ${messageOf(error)}`);
  }
  if (work.revision === 0) keep();
  remember();
  // Without this, a browser that is short of room may clear the storage by itself.
  void navigator.storage.persist?.();
}

otherTabs.addEventListener("message", ({ data }) => follow(data));
addEventListener("pagehide", () => unsaved.forEach((it) => leaveUnsaved(trimmed(it))));
