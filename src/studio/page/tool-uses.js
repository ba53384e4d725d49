// What each tool adds to the recipe, once the user has clicked or drawn with it.

import { add, freshId } from "./changes.js";
import { askName, tell } from "./dom.js";
import { isOnTheMap, tidy, traced } from "./paths.js";
import { itemsOf, schemaOf } from "./recipes.js";
import { change, recipe } from "./store.js";
import { drawnAt, gap, heightAt, isAPlace, isAtSea, isLocal, realmAt, thingOf } from "./things.js";

/** @import { Card } from "./card.js" */
/** @import { Ruler } from "./ruler.js" */
/** @import { Thing } from "./pictures.js" */
/** @import { ListName } from "./recipes.js" */
/** @import { Toolbox } from "./toolbox.js" */
/** @import { Viewer } from "./viewer.js" */

/** How near a place the pointer must be to mean it. */
const SNAP_PX = 8;
/** The most that a click may move on the canvas, and that two points of a drawn road lie apart. */
const STEP_PX = 10;
/** The most that two points of a curve or a river lie apart on the canvas. They are its handles, so they are few. */
const CURVE_STEP_PX = 48;
/** How far beyond the map a stroke or a curve may run, in map coordinates. */
const MARGIN = 0.2;
/** From this zoom on, a curve's usual slopes would swallow the shape that was drawn. */
const NARROWING_ZOOM = 2;
/** A curve that is drawn closer has these widths, divided by the zoom, as fractions of the map's longer side. */
const SECTION = { slope: 0.05, plateau: 0.12 };
/** No slope is narrower than this fraction of the map, which is two cells of the usual ground. */
const LEAST_SLOPE = 0.004;
/** The rise over run of such a curve's slopes. */
const GRADE = 0.45;
/** The most that it rises or sinks, which a continent's slopes would far exceed. */
const MOST_RELIEF_M = 1500;

export class ToolUses {
  /** The place that a road is to start from, until its other end is clicked. @type {Thing | undefined} */
  roadStart;

  /** @param {Viewer} viewer @param {Toolbox} toolbox @param {Card} card @param {Ruler} ruler */
  constructor(viewer, toolbox, card, ruler) {
    this.viewer = viewer;
    this.toolbox = toolbox;
    this.card = card;
    this.ruler = ruler;
  }

  /** Tells whether the path is to stay in view until the picture shows its effect. @param {number[][]} path */
  use(path) {
    const { list, values } = this.toolbox.tool;
    if (!path.some(isOnTheMap)) {
      tell("That is beyond the edge of the world.");
      return false;
    }
    if (list === "ruler") return this.#measure(path);
    if (list === "road") return this.#drawRoad(path);
    if (list === "territory") return this.#paintRealm(path);
    if (list === "curve") return this.#drawCurve(path);
    if (list === "river") return this.#drawRiver(path);
    if (list === "stroke") return add(list, { ...values, points: this.#brushed(list, path) });
    void this.#pin(path[0]);
    return false;
  }

  /** The points of a path, for an item of a list. @param {ListName} list @param {number[][]} path @param {number} spacingPx */
  #points(list, path, spacingPx, margin = MARGIN) {
    const { maxItems } = schemaOf(list).items.properties.points;
    return traced(this.viewer, path, spacingPx, maxItems).map((at) => tidy(at, margin));
  }

  /** The same for a brush, whose points lie half its radius apart at most. @param {ListName} list @param {number[][]} path */
  #brushed(list, path) {
    return this.#points(list, path, (this.toolbox.tool.values.radius / 2) * Math.max(...this.viewer.span()));
  }

  /** @param {number[][]} path */
  #drawCurve(path) {
    const [{ kind }, zoom] = [this.toolbox.tool.values, this.viewer.zoom()];
    const points = this.#points("curve", path, CURVE_STEP_PX);
    const curve =
      zoom < NARROWING_ZOOM ? { points: points.map((at) => ({ at })) } : this.#narrowed(points, kind, zoom);
    if (!add("curve", { kind, ...curve })) return false;
    this.toolbox.select(itemsOf(recipe(), "curve").at(-1)?.uid);
    return true;
  }

  /** @param {number[][]} path */
  #drawRiver(path) {
    if (this.#isAClick(path)) {
      tell("Drag to draw a river, from its source to its mouth.");
      return false;
    }
    const { delta } = this.toolbox.tool.values;
    return add("river", { points: this.#points("river", path, CURVE_STEP_PX), ...(delta && { delta }) });
  }

  /** A curve that is as much narrower and lower as the map is zoomed in. @param {number[][]} points @param {string} kind @param {number} zoom */
  #narrowed(points, kind, zoom) {
    const rounded = (/** @type {number} */ width) => Number(width.toPrecision(2));
    const slope_size = rounded(Math.max(SECTION.slope / zoom, LEAST_SLOPE));
    const reliefM = Math.min(
      GRADE * slope_size * Math.max(...(this.viewer.picture?.extent_m ?? [0])),
      MOST_RELIEF_M,
    );
    const groundM = points.map((at) => Math.max(heightAt(this.viewer, at), 0));
    const heightOver = (/** @type {number} */ ground) =>
      kind === "valley"
        ? Math.max(ground - reliefM, 1)
        : (kind === "plateau" ? Math.max(...groundM) : ground) + reliefM;
    return {
      slope_size,
      ...(kind === "plateau" && { plateau: rounded(SECTION.plateau / zoom) }),
      points: points.map((at, index) => ({ at, height_m: Math.round(heightOver(groundM[index])) })),
    };
  }

  /** @param {number[]} at */
  #placeAt(at) {
    const thing = drawnAt(this.viewer, this.viewer.toCanvas(at), SNAP_PX)?.thing;
    return thing && isAPlace(thing) ? thing : undefined;
  }

  /** @param {number[][]} path */
  #isAClick(path) {
    return path.every((at) => gap(this.viewer.toCanvas(at), this.viewer.toCanvas(path[0])) < STEP_PX);
  }

  /** A click adds a point, and a drag starts a new line. @param {number[][]} path */
  #measure(path) {
    const ends = [path[0], path[path.length - 1]].map((at) => this.#placeAt(at)?.at ?? at);
    const last = this.ruler.points.at(-1);
    if (!this.#isAClick(path)) void this.ruler.lay(ends);
    else if (!last || !this.#isAClick([last, ends[0]])) void this.ruler.lay([...this.ruler.points, ends[0]]);
    return false;
  }

  /** @param {number[][]} path */
  #drawRoad(path) {
    const ends = [path[0], path[path.length - 1]].map((at) => this.#placeAt(at));
    const [from, to] = ends.map((thing) => (thing && !isLocal(thing) ? thing : undefined));
    const kind = Object.fromEntries(Object.entries(this.toolbox.tool.values).filter(([, isSet]) => isSet));
    const start = this.roadStart;
    this.roadStart = undefined;
    if (!this.#isAClick(path)) {
      const points = this.#points("road", path, STEP_PX, 0);
      const between = points.slice(from ? 1 : 0, to ? -1 : undefined);
      return add("road", {
        ...(from && { from: from.id }),
        ...(to && { to: to.id }),
        points: between,
        ...kind,
      });
    }
    if (start && from && start.id !== from.id) add("road", { from: start.id, to: from.id, ...kind });
    else if (from) {
      this.roadStart = from;
      tell(`Now click where the road from ${from.name || "there"} leads.`);
    } else tell("Drag to draw a road, or click two places to join them.");
    return false;
  }

  /** @param {number[][]} path */
  #paintRealm(path) {
    const { realm, radius, outline } = this.toolbox.tool.values;
    const id = realm || realmAt(this.viewer, path[0])?.id;
    const points = outline ? this.#points("territory", path, STEP_PX) : this.#brushed("territory", path);
    if (outline && points.length < 3) {
      tell("Drag a ring round the land that the realm is to have.");
      return false;
    }
    const stroke = outline ? { outline: points } : { radius, points };
    if (id === "new") void this.#foundRealm(stroke);
    else if (id) return add("territory", { realm: id, ...stroke });
    else tell("Start inside the realm that is to grow, or choose one above the map.");
    return Boolean(id);
  }

  /** @param {{ radius?: number, points?: number[][], outline?: number[][] }} stroke */
  async #foundRealm(stroke) {
    const { maxItems } = schemaOf("realm");
    const hasRoom = itemsOf(recipe(), "realm").length < maxItems;
    if (!hasRoom) tell(`A map takes at most ${maxItems} realms of your own.`);
    const [name, id] = [hasRoom && (await askName("What is the new realm called?", "")), freshId("realm")];
    if (!name) return void this.viewer.canvas.dispatchEvent(new Event("cancel"));
    this.toolbox.tool.values.realm = id;
    change((draft) => {
      (draft.realm ??= []).push({ id, name });
      (draft.territory ??= []).push({ realm: id, ...stroke });
    });
  }

  /** @param {number[]} spot In map coordinates. */
  async #pin(spot) {
    const [{ list, values }, at] = [this.toolbox.tool, tidy(spot)];
    if (list === "" || list === "ruler") return;
    if (!isOnTheMap(spot)) return tell("That is beyond the edge of the world.");
    if (isAtSea(this.viewer, at) && !["volcano", "label", "marker"].includes(list))
      return tell("That is in the sea. Paint land there first.");
    if (list === "label") {
      const name = await askName("What does the label say?", "");
      if (name) add(list, { id: freshId("label"), at, name });
    } else if (list === "marker" || list === "settlement") {
      const id = freshId(list === "marker" ? list : "place");
      if (!add(list, { id, at, ...values, secret: values.secret || undefined })) return;
      this.toolbox.take();
      this.card.select(thingOf({ id, at, class: list, kind: values.kind ?? values.rank }), true);
    } else add(list, { at, ...values });
  }
}
