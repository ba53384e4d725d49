// What the pointer and the keyboard do on the map.

import { changeThing, isPinOf, labelPosition, moveThing } from "./changes.js";
import { tell } from "./dom.js";
import { isOnTheMap, tidy } from "./paths.js";
import { showReadout } from "./readout.js";
import { itemWith, itemsOf, positionsOf } from "./recipes.js";
import { change, endGesture, recipe } from "./store.js";
import { areaAt, drawnAt, featureAt, gap, isAPlace, isAtSea, isLocal } from "./things.js";

/** @import { Thing } from "./pictures.js" */
/** @import { Item, ListName } from "./recipes.js" */
/** @import { Hit } from "./things.js" */
/** @import { ToolUses } from "./tool-uses.js" */

/** How near the pointer must come to take something, and how far it must move to drag it. */
const REACH_PX = { mouse: 5, touch: 12 };
/** How near it must come to a handle. */
const GRIP_PX = 9;

/** How far beyond the map a curve's point may be dragged, in map coordinates. */
const CURVE_MARGIN = 0.2;
/** Half the length of a curve that is made with the keyboard, as a fraction of the view. */
const KEYED_CURVE_REACH = 0.08;

/** @typedef {{ list: ListName, uid?: string, point: number }} Handle */

export class Gestures {
  /** Where the tool is, on the canvas. @type {number[] | undefined} */
  spot;
  usesKeys = false;
  /** What a click would select. @type {Hit | undefined} */
  hovered;
  /** What is being drawn, or was drawn and is not yet in the picture. @type {number[][]} */
  path = [];
  /** The same for a symbol or a name that is dragged, with its shift in map coordinates. @type {(Hit & { shift: number[] }) | undefined} */
  carried;
  /** @type {{ start: number[], pans: boolean, handle?: Handle, hit?: Hit, hasMoved?: boolean } | undefined} */
  #drag;
  /** @type {Map<number, number[]>} */
  #pointers = new Map();
  #reach = REACH_PX.mouse;

  /** @param {ToolUses} uses */
  constructor(uses) {
    this.uses = uses;
    this.viewer = uses.viewer;
    this.toolbox = uses.toolbox;
    this.card = uses.card;
    const { canvas } = this.viewer;
    canvas.addEventListener("pointerdown", (event) => this.#press(event));
    // The mouse events that follow a tap would take the focus from the name of what has just been placed.
    canvas.addEventListener("touchend", (event) => event.cancelable && event.preventDefault());
    canvas.addEventListener("pointermove", (event) => this.#move(event));
    canvas.addEventListener("pointerup", (event) => this.#release(event));
    canvas.addEventListener("pointercancel", (event) => this.#release(event));
    canvas.addEventListener("pointerleave", () => this.#point(undefined));
    canvas.addEventListener("contextmenu", (event) => event.preventDefault());
    canvas.addEventListener("keydown", (event) => this.#key(event));
    canvas.addEventListener("cancel", () => this.settle());
  }

  /** Drops the path and what was carried, once the picture shows their effect. */
  settle() {
    if (!this.#drag) [this.path, this.carried, this.hovered] = [[], undefined, undefined];
    this.viewer.redraw();
  }

  /** The lists' items that are moved by handles: edits to the land, and pins that wait in the water. */
  handles() {
    const [inHand, things] = [this.toolbox.tool.list, this.viewer.picture?.things ?? []];
    const lists = /** @type {const} */ ([
      "curve",
      "volcano",
      "lake",
      "river",
      "river_source",
      "settlement",
    ]).filter(
      // A river's handles would lie in the way of clicks on the river itself.
      (list) => (inHand ? list === inHand : list !== "river"),
    );
    return lists.flatMap((list) =>
      itemsOf(recipe(), list).flatMap((item) => {
        if (list === "settlement" && things.some((thing) => thing.class === list && isPinOf(item, thing)))
          return [];
        return positionsOf(item).map((at, point) => ({ list, uid: item.uid, point, at }));
      }),
    );
  }

  /** @param {number[]} spot */
  #handleAt(spot) {
    return this.handles().find(
      ({ at }) => gap(this.viewer.toCanvas(at), spot) < Math.max(GRIP_PX, this.#reach),
    );
  }

  /** @param {number[]} spot @returns {Hit | undefined} */
  #hitAt(spot) {
    if (this.toolbox.tool.list) return undefined;
    const drawn = drawnAt(this.viewer, spot, this.#reach);
    const thing = drawn ? undefined : featureAt(this.viewer, spot, this.#reach);
    return drawn ?? (thing && { thing });
  }

  /** @param {number[] | undefined} spot */
  #point(spot) {
    this.spot = spot;
    this.hovered = spot && !this.#drag ? this.#hitAt(spot) : undefined;
    const grips = (spot && this.#handleAt(spot)) || (this.hovered && canDrag(this.hovered));
    this.viewer.canvas.style.cursor = grips
      ? "move"
      : this.hovered
        ? "pointer"
        : this.toolbox.tool.list
          ? "crosshair"
          : "";
    showReadout(this.viewer, spot, this.hovered?.thing);
    this.viewer.redraw();
  }

  /** @param {PointerEvent} event */
  #press(event) {
    const start = [event.offsetX, event.offsetY];
    this.#reach = event.pointerType === "touch" ? REACH_PX.touch : REACH_PX.mouse;
    this.viewer.canvas.setPointerCapture(event.pointerId);
    this.#pointers.set(event.pointerId, start);
    const isPlain = event.button === 0 && this.#pointers.size === 1;
    const handle = isPlain ? this.#handleAt(start) : undefined;
    const hit = isPlain && !handle ? this.#hitAt(start) : undefined;
    const pans = !isPlain || !(handle || this.toolbox.tool.list || (hit && canDrag(hit)));
    this.#drag = { start, pans, handle, hit, hasMoved: !isPlain };
    this.path = pans || handle || hit ? [] : [this.viewer.toMap(start)];
    if (!isPlain) this.carried = undefined;
    if (event.button === 0) this.toolbox.select(handle?.list === "curve" ? handle.uid : "");
  }

  /** @param {PointerEvent} event */
  #move(event) {
    const [spot, last] = [[event.offsetX, event.offsetY], this.#pointers.get(event.pointerId)];
    this.usesKeys = false;
    this.#point(spot);
    if (!this.#drag || !last) return;
    const [{ pans, handle, hit, start }, fingers] = [this.#drag, this.#pointers.size];
    const other = [...this.#pointers].find(([id]) => id !== event.pointerId)?.[1];
    this.#pointers.set(event.pointerId, spot);
    this.#drag.hasMoved ||= gap(spot, start) >= this.#reach;
    if (other) {
      const between = [(last[0] + other[0]) / 2, (last[1] + other[1]) / 2];
      this.viewer.zoomBy(gap(spot, other) / Math.max(gap(last, other), 1), between);
    }
    if (pans && gap(spot, last) === 0) return;
    if (pans) return this.viewer.panBy([(spot[0] - last[0]) / fingers, (spot[1] - last[1]) / fingers], false);
    const [from, to] = [start, spot].map((it) => this.viewer.toMap(it));
    if (!handle && !hit) return void this.path.push(to);
    if (!this.#drag.hasMoved) return;
    if (hit) this.carried = { ...hit, shift: [to[0] - from[0], to[1] - from[1]] };
    if (!handle) return;
    if (!isALine(handle.list) && !isOnTheMap(to)) return tell("It cannot go beyond the edge of the world.");
    change((draft) => {
      const point = itemWith(draft, "curve", handle.uid)?.points[handle.point];
      const river = itemWith(draft, "river", handle.uid);
      /** @type {Item | undefined} */
      const item = itemWith(draft, handle.list, handle.uid);
      if (point) point.at = tidy(to, CURVE_MARGIN);
      else if (river) river.points[handle.point] = tidy(to, CURVE_MARGIN);
      else if (item) item.at = tidy(to);
    }, "drag");
  }

  /** @param {PointerEvent} event */
  #release(event) {
    const drag = this.#drag;
    this.#pointers.delete(event.pointerId);
    this.#drag = undefined;
    endGesture();
    if (!drag) return;
    if (event.type === "pointercancel") return this.settle();
    if (this.path.length > 0) this.#use();
    else if (drag.hit && drag.hasMoved && !drag.pans) this.#putDown();
    else if (drag.hit?.spot && drag.hasMoved && isLocal(drag.hit.thing))
      tell("Only places of the whole map can be moved. Remove this one, and add your own.");
    else if (!drag.hasMoved && !drag.handle) this.#selectAt(drag.start);
  }

  #use() {
    if (!this.uses.use(this.path)) this.path = [];
    this.viewer.redraw();
  }

  /** A click beside everything first puts the open card away. @param {number[]} spot */
  #selectAt(spot) {
    const area = () => (this.card.thing ? undefined : areaAt(this.viewer, this.viewer.toMap(spot)));
    this.card.select(this.#hitAt(spot)?.thing ?? area());
  }

  #putDown() {
    if (!this.carried) return;
    const { thing, spot, shift } = this.carried;
    const shifted = (/** @type {number[]} */ at) => at.map((coordinate, axis) => coordinate + shift[axis]);
    const refusal = this.#refusal(this.carried, shifted(spot?.label?.at ?? thing.at));
    if (refusal) {
      tell(refusal);
      this.settle();
    } else if (spot?.label) {
      const { at, tether, angle, curve } = spot.label;
      const [centre, symbol, fraction] = [shifted(at), tether?.at ?? at, tether?.fraction ?? 1];
      const position = centre.map((it, axis) => symbol[axis] + (it - symbol[axis]) / fraction);
      const [turn, bend] = [Math.round(angle), Math.round(curve * 100) / 100].map((it) => it || undefined);
      changeThing(thing, { "label.at": labelPosition(position), "label.angle": turn, "label.curve": bend });
    } else moveThing(thing, shifted(thing.at));
    this.card.select(thing);
  }

  /** Why a symbol or a name cannot be put down at a position, or nothing if it can. @param {Hit} hit @param {number[]} at */
  #refusal({ thing, spot }, [x, y]) {
    const [west, north, east, south] = this.viewer.sheet;
    if (spot?.label)
      return x < west || x > east || y < north || y > south
        ? "That is off the sheet, so the name stays where it was."
        : "";
    const name = thing.name || "It";
    if (!isOnTheMap([x, y]))
      return `${name} cannot go beyond the edge of the world, so it stays where it was.`;
    // What is dropped just off the shore is moved onto it.
    const steps = [-0.012, 0, 0.012];
    const isWet = (/** @type {number[]} */ at) => isAtSea(this.viewer, tidy(at, -1e-4));
    const isAdrift =
      thing.class !== "marker" && steps.every((dx) => steps.every((dy) => isWet([x + dx, y + dy])));
    return isAdrift ? `${name} cannot stand in the sea. Drop it on land, or paint land there first.` : "";
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    const { viewer, toolbox } = this;
    const step = event.shiftKey ? 60 : 15;
    /** @param {number[]} shift */
    const pan = (shift) => () => viewer.panBy(shift, false);
    const use = () => {
      if (!toolbox.tool.list) return this.#selectAt(viewer.middle());
      const [x, y] = viewer.toMap(viewer.middle());
      const reach = KEYED_CURVE_REACH / viewer.zoom();
      this.path = (isALine(toolbox.tool.list) ? [-reach, reach] : [0]).map((east) => [x + east, y]);
      this.#use();
    };
    /** @type {Record<string, () => void>} */
    const actions = {
      ArrowLeft: pan([step, 0]),
      ArrowRight: pan([-step, 0]),
      ArrowUp: pan([0, step]),
      ArrowDown: pan([0, -step]),
      "+": () => viewer.zoomBy(1.4),
      "=": () => viewer.zoomBy(1.4),
      "-": () => viewer.zoomBy(1 / 1.4),
      0: () => viewer.fit(),
      Enter: use,
    };
    if (!actions[event.key] || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    this.usesKeys = true;
    actions[event.key]();
    this.#point(viewer.middle());
  }
}

/** Whether the items of a list are lines with a handle at each point. @param {string} list */
const isALine = (list) => list === "curve" || list === "river";

/** @param {Hit} hit */
const canDrag = ({ thing, spot }) => Boolean(spot?.label) || (isAPlace(thing) && !isLocal(thing));
