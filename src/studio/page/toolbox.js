// The tools, and the options of the one in hand.

import { takeBack } from "./changes.js";
import { byId, make, optionsOf, worded } from "./dom.js";
import { itemWith, schemaOf } from "./recipes.js";
import { change, recipe } from "./store.js";
import { finishTyping, numberField } from "./typing.js";

/** @import { Viewer } from "./viewer.js" */

/**
 * @typedef {object} Tool
 * @property {string} name
 * @property {"" | "stroke" | "curve" | "volcano" | "lake" | "river" | "river_source" | "settlement" | "label" | "marker" | "road" | "territory" | "ruler"} list The recipe's list that it adds to, if it adds to one.
 * @property {string} hint How to use it.
 * @property {string} icon A path in a square of 24.
 * @property {Record<string, any>} values The keys of what it adds.
 * @property {string} [color]
 */

/** @type {Tool[]} */
const TOOLS = [
  {
    name: "Select",
    list: "",
    values: {},
    hint: "Click anything to change it. Drag towns, markers and names.",
    icon: "M6 3v16l4.5-4 3 6 2.5-1.2-3-5.8h6z",
  },
  {
    name: "Town",
    list: "settlement",
    values: { rank: "town" },
    hint: "Click to add a settlement.",
    icon: "M3 20v-8l5-4 5 4v8zM13 20h7V8l-2.5-4L15 8v6M8 20v-4",
  },
  {
    name: "Marker",
    list: "marker",
    values: { kind: "cave", secret: false },
    hint: "Click to mark a cave, an inn, a wreck or the like.",
    icon: "M12 21c-4-5-6.5-8-6.5-11.5a6.5 6.5 0 0 1 13 0C18.5 13 16 16 12 21zM12 7.5a2 2 0 1 0 .1 0",
  },
  {
    name: "Road",
    list: "road",
    values: { minor: false, secret: false },
    hint: "Drag to draw a road, or click two places to join them.",
    icon: "M9 3L4 21M15 3l5 18M12 4v3M12 10v4M12 17v4",
  },
  {
    name: "Border",
    list: "territory",
    values: { realm: "", radius: 0.03, outline: false },
    color: "#a23b32",
    hint: "Drag to give land to a realm. For an exact outline, draw a ring round the land.",
    icon: "M3 19l3-3M8.5 15l3.5-1M14 12l1-4M17 6l4-2M6 11V3l5 2-5 2",
  },
  {
    name: "Label",
    list: "label",
    values: {},
    hint: "Click to write a name of your own.",
    icon: "M5 20l7-16 7 16M8 14h8",
  },
  {
    name: "Ruler",
    list: "ruler",
    values: {},
    hint: "Drag, or click point after point, for the distance, the heights and the travel time.",
    icon: "M2 16L16 2l6 6L8 22zM6 12l2 2M9.5 8.5l3 3M13 5l2 2",
  },
  {
    name: "Land",
    hint: "Drag to paint new land.",
    list: "stroke",
    values: { brush: "land", radius: 0.035 },
    color: "#7da453",
    icon: "M4 13c-1-5 4-8 7-7s4-2 7 0 0 5 2 8-3 6-7 4-8 1-9-5z",
  },
  {
    name: "Water",
    hint: "Drag to paint sea or lake.",
    list: "stroke",
    values: { brush: "water", radius: 0.02 },
    color: "#3f8fc0",
    icon: "M3 7q2-2 4.5 0t4.5 0 4.5 0 4.5 0M3 12q2-2 4.5 0t4.5 0 4.5 0 4.5 0M3 17q2-2 4.5 0t4.5 0 4.5 0 4.5 0",
  },
  {
    name: "Height",
    hint: "Drag to raise or lower the ground.",
    list: "stroke",
    values: { brush: "height", radius: 0.05, change_m: 500 },
    color: "#9a6b3f",
    icon: "M2 20c5 0 5-7 10-7s5 7 10 7M12 9V3M9 6l3-3 3 3",
  },
  {
    name: "Moisture",
    hint: "Drag to make it wetter or drier.",
    list: "stroke",
    values: { brush: "moisture", radius: 0.07, change: 0.4 },
    color: "#2f9c86",
    icon: "M12 3c3 5 6 8 6 12a6 6 0 0 1-12 0c0-4 3-7 6-12z",
  },
  {
    name: "Warmth",
    hint: "Drag to make it warmer or colder.",
    list: "stroke",
    values: { brush: "temperature", radius: 0.07, change: -0.3 },
    color: "#d9773a",
    icon: "M10 14V5a2 2 0 0 1 4 0v9a4 4 0 1 1-4 0zM12 10v7",
  },
  {
    name: "Biome",
    hint: "Drag to paint forest, desert or the like.",
    list: "stroke",
    values: { brush: "biome", radius: 0.05, biome: "deciduous-forest" },
    color: "#3c7a43",
    icon: "M12 3l5 7h-2l4 7H5l4-7H7zM12 17v4",
  },
  {
    name: "Range",
    hint: "Drag to draw a range of mountains, then move its points.",
    list: "curve",
    values: { kind: "range" },
    color: "#7a3b22",
    icon: "M2 19L9 6l4 8 3-4 6 9zM7 10l2 2 2-2",
  },
  {
    name: "Valley",
    hint: "Drag to draw a valley, then move its points.",
    list: "curve",
    values: { kind: "valley" },
    color: "#1f6b8f",
    icon: "M2 6h3l5 12h4l5-12h3",
  },
  {
    name: "Plateau",
    hint: "Drag to draw a plateau, then move its points.",
    list: "curve",
    values: { kind: "plateau" },
    color: "#a8742a",
    icon: "M2 19l3-3 2-8h10l2 8 3 3z",
  },
  {
    name: "Volcano",
    hint: "Click to raise a volcano.",
    list: "volcano",
    values: {},
    icon: "M3 20l6-10h6l6 10zM12 7V3M9 7L7 4M15 7l2-3",
  },
  {
    name: "Lake",
    hint: "Click to add a lake.",
    list: "lake",
    values: { radius: 0.025 },
    icon: "M3 12c0-7 18-7 18 0s-18 7-18 0zM8 12q2-2 4 0t4 0",
  },
  {
    name: "River",
    hint: "Drag from its source to the sea, a lake or another river. Drag a point to move it.",
    list: "river",
    values: { delta: false },
    color: "#2f7fb5",
    icon: "M5 3c8 2-1 7 6 9s3 4 3 9M14 16q3 2 6 4M13 16q-2 3-5 5",
  },
  {
    name: "Spring",
    hint: "Click where a river is to rise.",
    list: "river_source",
    values: {},
    icon: "M6 5a1.5 1.5 0 1 0 .1 0M8 7c12 1-3 8 5 10s6 2 7 4",
  },
];

/** The slider for each key of a tool's values. @type {Record<string, { label: string, min: string, max: string, step: string }>} */
const SLIDERS = {
  radius: { label: "Size", min: "0.005", max: "0.15", step: "0.005" },
  change_m: { label: "Metres", min: "-1500", max: "1500", step: "50" },
  change: { label: "Less or more", min: "-1", max: "1", step: "0.05" },
};

/** @type {Record<string, string>} */
const CHECKBOXES = { secret: "Secret", minor: "Lane", delta: "Delta", outline: "Exact outline" };

/** @param {string} kind A brush, or a kind of curve. */
export const colorOf = (kind) =>
  TOOLS.find(({ values }) => (values.brush ?? values.kind) === kind)?.color ?? "#7a3b22";

export class Toolbox {
  tool = TOOLS[0];
  /** The uid of the curve that was last touched, if one is selected. */
  curve = "";
  /** Puts the selected curve's height into its field. */
  #showHeight = () => {};

  /** @type {() => void} */
  onTake = () => {};

  /** @param {any} schema The recipe's. @param {Viewer} viewer */
  constructor(schema, viewer) {
    this.schema = schema;
    this.viewer = viewer;
    for (const tool of TOOLS) {
      const [svg, path] = ["svg", "path"].map((tag) =>
        document.createElementNS("http://www.w3.org/2000/svg", tag),
      );
      svg.setAttribute("viewBox", "0 0 24 24");
      path.setAttribute("d", tool.icon);
      svg.append(path);
      byId("tools").append(
        make("button", { title: tool.hint, onclick: () => this.take(tool) }, svg, tool.name),
      );
    }
    this.take();
  }

  take(tool = TOOLS[0]) {
    this.tool = tool;
    [...byId("tools").children].forEach(
      (button, index) => (button.ariaPressed = String(TOOLS[index] === tool)),
    );
    this.select();
    this.onTake();
  }

  /** Follows a new picture, which may have other realms. */
  refresh() {
    if (this.tool.list === "territory") this.select();
  }

  /** Follows a change of the recipe, which may have changed the selected curve or taken it away. */
  followCurve() {
    if (itemWith(recipe(), "curve", this.curve)) this.#showHeight();
    else if (this.curve) this.select();
  }

  /** Shows the options of the curve with this uid, or else those of the tool. */
  select(curve = "") {
    finishTyping();
    this.curve = curve;
    const options = curve
      ? this.#curveOptions(curve)
      : Object.keys(this.tool.values).flatMap((key) => this.#option(key));
    const isTouched = matchMedia("(pointer: coarse)").matches;
    const hint = isTouched ? this.tool.hint.replace("Click", "Tap") : this.tool.hint;
    byId("options").replaceChildren(...options, make("span", { className: "hint" }, hint));
  }

  /**
   * @param {string} key
   * @returns {HTMLElement[]}
   */
  #option(key) {
    const { values, list } = this.tool;
    if (CHECKBOXES[key]) {
      const box = make("input", {
        type: "checkbox",
        checked: values[key],
        onchange: () => (values[key] = box.checked),
      });
      return [make("label", {}, box, CHECKBOXES[key])];
    }
    if (key === "realm") return [this.#realmChoice()];
    if (key === "biome" || key === "rank" || (key === "kind" && list === "marker")) {
      /** @type {string[]} */
      const names = this.schema.properties[list].items.properties[key].enum;
      const select = make(
        "select",
        { ariaLabel: key === "kind" ? "Kind of marker" : `${worded(key)} to add` },
        ...optionsOf(names.filter((name) => name && !["ocean", "lake", "ice"].includes(name))),
      );
      select.value = values[key];
      select.addEventListener("change", () => (values[key] = select.value));
      return [select];
    }
    if (!SLIDERS[key]) return [];
    const { label, min, max, step } = SLIDERS[key];
    const slider = make("input", { type: "range", min, max, step, value: values[key] });
    const shown = make("span", {}, key === "radius" ? "" : slider.value);
    slider.addEventListener("input", () => {
      values[key] = slider.valueAsNumber;
      if (key !== "radius") shown.textContent = slider.value;
    });
    return [make("label", {}, label, slider, shown)];
  }

  #realmChoice() {
    const { values } = this.tool;
    const realms = (this.viewer.picture?.things ?? []).filter((it) => it.class === "realm");
    const choices = [
      ["", "The realm where I start"],
      ...realms.map(({ id, name }) => [id, name || "Unnamed realm"]),
      ["new", "A new realm…"],
    ];
    if (!choices.some(([id]) => id === values.realm) && !recipe().realm?.some((it) => it.id === values.realm))
      values.realm = "";
    const select = make(
      "select",
      { ariaLabel: "Realm" },
      ...choices.map(([value, text]) => make("option", { value }, text)),
    );
    select.value = values.realm;
    select.addEventListener("change", () => (values.realm = select.value));
    return select;
  }

  /** @param {string} uid */
  #curveOptions(uid) {
    const height = numberField("The height", schemaOf("curve").items.properties.height_m, (height_m) =>
      change((draft) => {
        const curve = itemWith(draft, "curve", uid);
        if (curve) curve.height_m = height_m;
        for (const point of curve?.points ?? []) delete point.height_m;
      }),
    );
    Object.assign(height.input, { step: "50", placeholder: "to suit" });
    this.#showHeight = () => {
      const curve = itemWith(recipe(), "curve", uid);
      height.show(curve?.height_m ?? curve?.points[0].height_m);
    };
    this.#showHeight();
    return [
      make("label", {}, "Height in metres", height.input),
      make("button", { onclick: () => this.removeCurve() }, "Remove"),
      height.problem,
    ];
  }

  removeCurve() {
    if (this.curve) takeBack("curve", { uid: this.curve });
  }
}
