// Puts the studio together.

import { Refusal, adopt, call } from "./api.js";
import { CloseUps } from "./close-ups.js";
import { byId, messageOf, notify, warn } from "./dom.js";
import { Drawing } from "./drawing.js";
import { saveRecipe, setUpFiles } from "./files.js";
import { Gestures } from "./gestures.js";
import { listEdits, listNames, withSeed } from "./lists.js";
import { Orbit } from "./orbit.js";
import { drawOverlay } from "./overlay.js";
import { biomeNames } from "./readout.js";
import { Settings } from "./settings.js";
import * as store from "./store.js";
import { drawThumbs, newThumbs, pauseThumbs } from "./thumbs.js";
import { Toolbox } from "./toolbox.js";
import { Viewer } from "./viewer.js";
import { Views } from "./views.js";

/** @import { Picture } from "./api.js" */

const start = await (await call("start")).json();
biomeNames.push(...start.biomes);
store.restore();
// The recipe from the command line is taken once, so that a reload does not undo the work on it.
if (start.opened && localStorage.getItem("opened") !== start.opened.id) {
  const opened = await adopt(start.opened);
  store.change(() => opened);
  localStorage.setItem("opened", start.opened.id);
}

const viewer = new Viewer(/** @type {HTMLCanvasElement} */ (byId("map")));
const orbit = new Orbit(/** @type {HTMLCanvasElement} */ (byId("orbit")));
const toolbox = new Toolbox(start.schema);
const gestures = new Gestures(viewer, toolbox);
const settings = new Settings(start);
const views = new Views(start.schema.properties.map.properties.style.enum, start.views, redraw);
const drawing = new Drawing(show, fail);
const closeUps = new CloseUps(viewer, (stage, done) => drawing.report(stage, done), fail);

/**
 * @param {Picture} picture
 * @param {boolean} isDraft
 */
function show(picture, isDraft) {
  viewer.picture?.image.close();
  viewer.picture = picture;
  gestures.settle();
  viewer.redraw();
  settings.blame("");
  const lacksWebGl = views.chosen === "3d" && !orbit.show(picture);
  if (lacksWebGl) notify("This browser has no WebGL 2, which the 3D view needs.");
  requestAnimationFrame(() => setTimeout(() => performance.mark(isDraft ? "draft" : "full")));
  if (isDraft) return;
  warn(picture.warnings);
  settings.follow(picture.usual);
  listNames(picture);
  closeUps.start(views.chosen);
  void drawThumbs();
}

/** @param {unknown} error */
function fail(error) {
  gestures.settle();
  viewer.redraw();
  if (!(error instanceof Refusal && settings.blame(error.message))) notify(messageOf(error));
}

function detail() {
  const needed = viewer.pixels() / (views.chosen === "map" ? 1900 : 1100);
  // From there on, the map and the relief get close-ups.
  const most = ["map", "relief"].includes(views.chosen) ? 2 : 3;
  return views.chosen === "3d" ? 2 : Math.min(Math.ceil(needed), most);
}

function redraw() {
  pauseThumbs();
  closeUps.clear();
  notify("");
  Object.assign(drawing, { view: views.chosen === "3d" ? "relief" : views.chosen, detail: detail() });
  void drawing.refresh();
}

function update() {
  byId("undo").toggleAttribute("disabled", !store.canUndo());
  byId("redo").toggleAttribute("disabled", !store.canRedo());
  if (!store.recipe().curve?.[toolbox.curve] && toolbox.curve >= 0) toolbox.select(-1);
  settings.show();
  views.show();
  listEdits();
  viewer.redraw();
  redraw();
}

const newIsland = () => store.change(() => withSeed(store.freshSeed()));
const zoom = (/** @type {number} */ factor) =>
  views.chosen === "3d" ? orbit.move(0, 0, factor) : viewer.zoomBy(factor);

for (const [id, action] of Object.entries({
  new: newIsland,
  undo: store.undo,
  redo: store.redo,
  "zoom-in": () => zoom(1.5),
  "zoom-out": () => zoom(1 / 1.5),
  "zoom-fit": () => (views.chosen === "3d" ? orbit : viewer).fit(),
  "more-thumbs": () => {
    newThumbs();
    void drawThumbs();
  },
})) {
  byId(id).addEventListener("click", action);
}

addEventListener("keydown", (event) => {
  const isTyping =
    event.target instanceof Element &&
    event.target.matches("input:not([type=range], [type=checkbox]), select, dialog *");
  /** @type {Record<string, () => void>} */
  const actions =
    event.ctrlKey || event.metaKey
      ? { z: event.shiftKey ? store.redo : store.undo, y: store.redo, s: saveRecipe }
      : { n: newIsland, escape: () => toolbox.take() };
  const action = actions[event.key?.toLowerCase()];
  if (!action || isTyping) return;
  event.preventDefault();
  action();
});

viewer.overlay = (/** @type {CanvasRenderingContext2D} */ context) => drawOverlay(context, gestures);
viewer.onMove = () => (detail() > drawing.detail ? redraw() : closeUps.follow());
setUpFiles(start.targets, viewer);
newThumbs();
store.onChange(update);
update();
