// The recipe and its history. Every change is kept in the browser at once.

/** @typedef {Record<string, any>} Recipe The settings that differ from the preset, and the edits. */

const MOST_STEPS = 200;
/** A browser keeps only a few megabytes, so fewer steps outlive the tab. */
const KEPT_STEPS = 25;

/** @type {Recipe[]} */
let past = [];
/** @type {Recipe[]} */
let future = [];
/** @type {Recipe} */
let present = { format: 2, seed: freshSeed() };
/** Changes of one gesture make one step. */
let gesture = "";
/** @type {(() => void)[]} */
const listeners = [];

export function freshSeed() {
  return String(100_000 + Math.floor(Math.random() * 900_000));
}

export const recipe = () => present;
export const canUndo = () => past.length > 0;
export const canRedo = () => future.length > 0;

/** @param {() => void} listener */
export const onChange = (listener) => listeners.push(listener);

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
 * @param {(draft: Recipe) => Recipe | void} edit Changes a copy, or returns another recipe.
 * @param {string} [during] The gesture that this is part of.
 */
export function change(edit, during = "") {
  const draft = structuredClone(present);
  const next = edit(draft) ?? draft;
  if (JSON.stringify(next) === JSON.stringify(present)) return;
  if (!during || during !== gesture) past = [...past.slice(-MOST_STEPS), present];
  [present, future, gesture] = [next, [], during];
  announce();
}

export function endGesture() {
  gesture = "";
}

export const undo = () => step(past, future);
export const redo = () => step(future, past);

/**
 * @param {Recipe[]} from
 * @param {Recipe[]} to
 */
function step(from, to) {
  const next = from.pop();
  if (!next) return;
  to.push(present);
  [present, gesture] = [next, ""];
  announce();
}

function announce() {
  keep();
  for (const listener of listeners) listener();
}

function keep() {
  for (const steps of [KEPT_STEPS, 2, 0]) {
    const last = (/** @type {Recipe[]} */ list) => list.slice(Math.max(list.length - steps, 0));
    try {
      return localStorage.setItem(
        "work",
        JSON.stringify({ past: last(past), present, future: last(future) }),
      );
    } catch {
      // There is no room for so many steps.
    }
  }
}

export function restore() {
  try {
    const work = JSON.parse(localStorage.getItem("work") ?? "");
    if (work.present && work.past && work.future) ({ past, present, future } = work);
  } catch {
    keep();
  }
}

// Another tab shows the same work, so that neither overwrites the other's.
addEventListener("storage", (event) => {
  if (event.key !== "work") return;
  restore();
  for (const listener of listeners) listener();
});
