// What is drawn over the picture: the selection, handles, the brush, the ruler, and names on the relief.

import { positionsOf } from "./recipes.js";
import { recipe } from "./store.js";
import { allThings, boxOnCanvas, isAPlace, lettered, thingById } from "./things.js";
import { colorOf } from "./toolbox.js";

/** @import { Thing } from "./pictures.js" */
/** @import { Gestures } from "./gestures.js" */
/** @import { Edit, EditList } from "./edit-list.js" */
/** @import { Viewer } from "./viewer.js" */

const PAPER = "#fffaf0";
const CHOSEN = "#d9480f";
const SECRET = "#6b3fa0";

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Gestures} gestures
 * @param {EditList} editList
 */
export function drawOverlay(context, gestures, { pointed }) {
  const { viewer, toolbox, card, uses, path, spot, usesKeys, hovered, carried } = gestures;
  const { list, values, color = "#7a3b22" } = toolbox.tool;
  const radius = (values.radius ?? 0) * Math.max(...viewer.span());
  const onCanvas = (/** @type {number[]} */ at) => viewer.toCanvas(at);
  Object.assign(context, { lineCap: "round", lineJoin: "round", textBaseline: "middle" });
  for (const { thing, box, font } of lettered(viewer)) {
    Object.assign(context, { font, lineWidth: 3, strokeStyle: "#1c2525bb", fillStyle: PAPER });
    context.strokeText(`• ${thing.name}`, box[0], (box[1] + box[3]) / 2);
    context.fillText(`• ${thing.name}`, box[0], (box[1] + box[3]) / 2);
  }
  markSecrets(context, viewer);
  if (hovered && hovered.thing !== card.thing) highlight(context, viewer, hovered.thing, `${CHOSEN}70`);
  for (const thing of [card.thing, uses.roadStart])
    if (thing && !carried) highlight(context, viewer, thing, CHOSEN);
  if (carried) drawCarried(context, viewer, carried);
  if (pointed) drawEdit(context, viewer, pointed);

  for (const curve of recipe().curve ?? []) {
    // Unless curves are being worked on, only their points show, so that the map can be judged.
    if (list !== "curve" && curve.uid !== toolbox.curve) continue;
    const points = curve.points.map(({ at }) => onCanvas(at));
    stroke(context, points, `${PAPER}cc`, 4.5);
    stroke(context, points, colorOf(curve.kind ?? "range"), 2);
  }
  for (const it of gestures.handles()) {
    const isChosen = it.uid === toolbox.curve;
    if (list || spot || isChosen || it.list === "settlement")
      handle(context, onCanvas(it.at), isChosen ? CHOSEN : PAPER, isChosen ? PAPER : "#35636b");
  }

  const measured = list === "ruler" && path.length > 1 ? [path[0], path[path.length - 1]] : uses.ruler.points;
  if (measured.length > 0) {
    polyline(context, measured.map(onCanvas), PAPER, 5);
    polyline(context, measured.map(onCanvas), CHOSEN, 2);
    for (const at of measured) handle(context, onCanvas(at), PAPER, CHOSEN);
  }
  if (path.length > 0 && list !== "ruler")
    stroke(context, path.map(onCanvas), radius ? `${color}88` : color, 2 * radius || 3);
  if (spot && (radius || usesKeys)) {
    ring(context, spot, radius || 8, "#1c2525aa", 3);
    ring(context, spot, radius || 8, PAPER, 1.2);
  }
}

/** The box round each symbol and name of a thing, on the canvas. @param {Viewer} viewer @param {Thing} thing */
function boxesOf(viewer, thing) {
  if (thing.class === "road") return [];
  const spots = viewer.pictureAt(thing.id ? viewer.toCanvas(thing.at) : viewer.middle())?.spots ?? [];
  return spots.filter(({ id }) => id === thing.id).map(({ boxes }) => boxOnCanvas(viewer, enclosing(boxes)));
}

/** @param {number[][]} boxes */
const enclosing = (boxes) =>
  [Math.min, Math.min, Math.max, Math.max].map((pick, side) => pick(...boxes.map((box) => box[side])));

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Viewer} viewer
 * @param {Thing} thing
 * @param {string} color
 */
function highlight(context, viewer, thing, color) {
  const finest = viewer.closeUps.at(-1)?.things.filter(({ id }) => id === thing.id) ?? [];
  for (const line of (finest.length > 0 ? finest : [thing]).flatMap(({ lines }) => lines))
    polyline(
      context,
      line.map((at) => viewer.toCanvas(at)),
      color,
      thing.class === "road" ? 3.5 : 2,
    );
  const boxes = boxesOf(viewer, thing);
  for (const [left, top, right, bottom] of boxes) {
    context.beginPath();
    context.roundRect(left - 2, top - 2, right - left + 4, bottom - top + 4, 4);
    Object.assign(context, { strokeStyle: color, lineWidth: 1.6 }).stroke();
  }
  if (boxes.length + thing.lines.length === 0) ring(context, viewer.toCanvas(thing.at), 10, color, 2);
}

/** The print shows no sign of secrecy, so the page does. @param {CanvasRenderingContext2D} context @param {Viewer} viewer */
function markSecrets(context, viewer) {
  context.setLineDash([4, 4]);
  for (const { line } of viewer.picture?.roads.filter(({ secret }) => secret) ?? [])
    if (viewer.closeUps.length === 0)
      polyline(
        context,
        line.map((at) => viewer.toCanvas(at)),
        SECRET,
        1.6,
      );
  context.setLineDash([]);
  for (const thing of new Map(
    allThings(viewer)
      .filter(({ secret }) => secret)
      .map((it) => [it.id, it]),
  ).values()) {
    highlight(context, viewer, thing, SECRET);
    const boxes = boxesOf(viewer, thing);
    const [x, y] = viewer.toCanvas(thing.at);
    const [left, top, right] = boxes.length > 0 ? enclosing(boxes) : [x, y - 6, x];
    context.beginPath();
    context.roundRect((left + right) / 2 - 18, top - 15, 36, 12, 6);
    Object.assign(context, { fillStyle: SECRET }).fill();
    Object.assign(context, { fillStyle: PAPER, font: "9.5px system-ui, sans-serif", textAlign: "center" });
    context.fillText("secret", (left + right) / 2, top - 8.5);
    context.textAlign = "start";
  }
}

/**
 * A cut-out of the picture follows the pointer.
 * @param {CanvasRenderingContext2D} context
 * @param {Viewer} viewer
 * @param {NonNullable<Gestures["carried"]>} carried
 */
function drawCarried(context, viewer, { thing, spot, shift }) {
  const from = spot?.label?.at ?? thing.at;
  const [start, end] = [from, from.map((coordinate, axis) => coordinate + shift[axis])].map((at) =>
    viewer.toCanvas(at),
  );
  polyline(context, [start, end], `${CHOSEN}99`, 1.5);
  const picture = viewer.pictureAt(start);
  if (!spot || !picture?.spots.includes(spot)) return ring(context, end, 8, CHOSEN, 2);
  const [left, top, right, bottom] = boxOnCanvas(viewer, picture.bounds);
  context.save();
  context.translate(end[0] - start[0], end[1] - start[1]);
  context.beginPath();
  for (const [x, y, toX, toY] of spot.boxes.map((box) => boxOnCanvas(viewer, box)))
    context.rect(x, y, toX - x, toY - y);
  Object.assign(context, { strokeStyle: CHOSEN, lineWidth: 3 }).stroke();
  context.clip();
  context.drawImage(picture.image, left, top, right - left, bottom - top);
  context.restore();
}

/**
 * Lights up an item of the list of edits.
 * @param {CanvasRenderingContext2D} context
 * @param {Viewer} viewer
 * @param {Edit} pointed
 */
function drawEdit(context, viewer, { list, item }) {
  const thing = item.id && thingById(viewer, item.id);
  if (thing) return highlight(context, viewer, thing, CHOSEN);
  const end = (id = "") => [thingById(viewer, id)].flatMap((it) => (it && isAPlace(it) ? [it.at] : []));
  const points = [...end(item.from), ...positionsOf(item), ...end(item.to)].map((at) => viewer.toCanvas(at));
  const usual = ["stroke", "territory"].includes(list) ? 0.03 : 0;
  const radius = item.outline ? 0 : (item.radius ?? usual);
  if (points.length > 0)
    stroke(
      context,
      points,
      `${CHOSEN}88`,
      2 * radius * Math.max(...viewer.span()) || (points.length > 1 ? 8 : 24),
    );
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {number[][]} points
 * @param {string} strokeStyle
 * @param {number} lineWidth
 */
function polyline(context, points, strokeStyle, lineWidth) {
  context.beginPath();
  for (const [x, y] of points) context.lineTo(x, y);
  Object.assign(context, { strokeStyle, lineWidth }).stroke();
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {number[]} spot
 * @param {number} radius
 * @param {string} strokeStyle
 * @param {number} lineWidth
 */
function ring(context, [x, y], radius, strokeStyle, lineWidth) {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  Object.assign(context, { strokeStyle, lineWidth }).stroke();
}

/**
 * A smooth line through the points.
 * @param {CanvasRenderingContext2D} context
 * @param {number[][]} points
 * @param {string} strokeStyle
 * @param {number} lineWidth
 */
function stroke(context, points, strokeStyle, lineWidth) {
  const at = (/** @type {number} */ index) => points[Math.min(Math.max(index, 0), points.length - 1)];
  /** @type {(index: number, way: number) => number[]} */
  const control = (index, way) =>
    [0, 1].map((axis) => at(index)[axis] + (way * (at(index + 1)[axis] - at(index - 1)[axis])) / 6);
  context.beginPath();
  context.moveTo(points[0][0] - 0.01, points[0][1]);
  context.lineTo(points[0][0], points[0][1]);
  for (let index = 1; index < points.length; index++) {
    const [leaving, arriving] = [control(index - 1, 1), control(index, -1)];
    context.bezierCurveTo(leaving[0], leaving[1], arriving[0], arriving[1], at(index)[0], at(index)[1]);
  }
  Object.assign(context, { strokeStyle, lineWidth }).stroke();
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {number[]} spot
 * @param {string} fillStyle
 * @param {string} strokeStyle
 */
function handle(context, [x, y], fillStyle, strokeStyle) {
  context.beginPath();
  context.arc(x, y, 4.5, 0, 2 * Math.PI);
  Object.assign(context, { fillStyle, strokeStyle, lineWidth: 1.8 }).fill();
  context.stroke();
}
