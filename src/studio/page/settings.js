// A control for each setting, made from the recipe's schema.

import { byId, make, optionsOf, worded } from "./dom.js";
import { chooseInput } from "./files.js";
import { startIsland } from "./recipes.js";
import { change, endGesture, recipe, setAt, valueAt } from "./store.js";
import { isBeingTypedIn, whenTyped } from "./typing.js";
import { inPlainWords, keyNames, remarksOn } from "./wording.js";

/** @import { Description, Recipe } from "./editor.js" */

/** Each main setting's label, and for a number the part of its range that a slider covers. @type {Record<string, { label: string, least?: number, most?: number }>} */
const MAIN = {
  title: { label: "Title" },
  seed: { label: "Seed" },
  preset: { label: "Preset" },
  "island.shape": { label: "Shape" },
  "island.land_share": { label: "Land", least: 0.08, most: 0.65 },
  "elevation.mountain_share": { label: "Mountains" },
  "terrain.summit_m": { label: "Summit in metres", least: 50, most: 5000 },
  "terrain.age": { label: "Age" },
  "climate.rainfall": { label: "Rain" },
  "climate.temperature": { label: "Warmth", least: 0.1, most: 1.2 },
};

export class Settings {
  /** @type {{ key: string, row: HTMLElement, input: HTMLElement, problem: HTMLElement, show: (value: any) => void }[]} */
  #fields = [];

  /** What the last picture's keys would be if left out, which follows its format and extent. @type {Recipe | undefined} */
  #usual;

  /** @param {Description} description */
  constructor({ schema, presets, files }) {
    this.presets = presets;
    this.files = files;
    const schemaOf = (/** @type {string} */ key) =>
      key.split(".").reduce((branch, part) => branch.properties[part], schema);
    byId("main-settings").append(...Object.keys(MAIN).map((key) => this.#field(key, schemaOf(key))));
    byId("all-settings").append(...this.#branch(schema, ""));
  }

  /**
   * @param {any} schema
   * @param {string} prefix
   * @returns {HTMLElement[]}
   */
  #branch(schema, prefix) {
    return Object.entries(schema.properties).flatMap(
      /** @returns {HTMLElement[]} */ ([name, inner]) => {
        const key = prefix + name;
        // These have controls of their own, or are not the user's to set.
        if (["map.hide", "map.colors", "import.defaults"].includes(key)) return [];
        if (inner.properties)
          return [
            make(
              "details",
              {},
              make("summary", { title: inner.description }, worded(name)),
              ...this.#branch(inner, `${key}.`),
            ),
          ];
        const isForTheMap = inner.type === "object" || inner.items?.type === "object";
        return key in MAIN || key === "version" || isForTheMap ? [] : [this.#field(key, inner)];
      },
    );
  }

  /**
   * @param {string} key
   * @param {any} schema
   */
  #field(key, schema) {
    const {
      label = worded(key.split(".").pop() ?? ""),
      least = schema.minimum,
      most = schema.maximum,
    } = MAIN[key] ?? {};
    keyNames.set(key, key in MAIN ? label : key.split(".").map(worded).join(" › "));
    const { input, show } = this.#control(key, schema);
    const problem = make("p", { className: "problem", id: `${key}-problem`, role: "alert", hidden: true });
    input.id = key;
    input.setAttribute("aria-describedby", problem.id);
    const row = make(
      "div",
      { className: "field", title: schema.description },
      make("label", { htmlFor: key }, label),
      input,
    );
    const slider = make("input", { type: "range", ariaLabel: `${label} slider`, min: least, max: most });
    if (least !== undefined && (key in MAIN || most - least <= 500)) {
      slider.step =
        most - least > 500
          ? "50"
          : [schema.type].flat().includes("integer")
            ? "1"
            : most - least > 0.5
              ? "0.01"
              : "any";
      slider.addEventListener("input", () => change((draft) => setAt(draft, key, slider.valueAsNumber), key));
      slider.addEventListener("change", endGesture);
      row.append(slider);
    }
    row.classList.toggle("is-number", least !== undefined);
    row.append(problem);
    const showBoth = (/** @type {any} */ value) => {
      show(value);
      slider.value = value ?? "";
    };
    this.#fields.push({ key, row, input, problem, show: showBoth });
    return row;
  }

  /**
   * @param {string} key
   * @param {any} schema
   * @returns {{ input: HTMLElement, show: (value: any) => void }}
   */
  #control(key, schema) {
    const set = (/** @type {unknown} */ value) => change((draft) => setAt(draft, key, value));
    if (this.files.includes(key)) {
      const input = make("button", {
        onclick: () => (valueAt(recipe(), key) ? set(undefined) : chooseInput(key)),
      });
      return { input, show: (path) => (input.textContent = path ? `× ${path.split("/").pop()}` : "Choose…") };
    }
    if (schema.type === "boolean") {
      const input = make("input", { type: "checkbox", onchange: () => set(input.checked) });
      return { input, show: (value) => (input.checked = value) };
    }
    // Text goes to the editor as it was typed, which checks it as it would a recipe. Empty text restores the preset's value.
    const input = schema.enum
      ? make("select", {}, ...optionsOf(schema.enum.filter(Boolean)))
      : make("input", { placeholder: schema.type === "string" ? "" : "auto", autocomplete: "off" });
    // A title changes no land, so it is saved and drawn as it is typed.
    if (key === "title") {
      input.addEventListener("input", () =>
        change((draft) => setAt(draft, key, input.value || undefined), key),
      );
      input.addEventListener("blur", endGesture);
    }
    whenTyped(input, () => {
      if (key === "seed" && input.value && input.value !== recipe().seed) startIsland(input.value);
      else if (key !== "seed") set(input.value === "" ? undefined : input.value);
      this.show();
    });
    return { input, show: (value) => (input.value = [value ?? ""].flat().join(", ")) };
  }

  /** @param {Recipe} usual @param {string} name The island's own, which an empty title stands for. */
  follow(usual, name) {
    if (name) byId("title").setAttribute("placeholder", name);
    const known = this.#usual ?? this.presets[usual.preset ?? "island"];
    this.#usual = usual;
    if (JSON.stringify(known) !== JSON.stringify(usual)) this.show();
  }

  /** Puts the present values in the controls, but for one that is being typed in. */
  show() {
    const name = recipe().preset ?? "island";
    const usual = this.#usual;
    const preset = usual && usual.preset === name ? usual : (this.presets[name] ?? this.presets.island);
    for (const { key, row, input, show } of this.#fields) {
      const own = valueAt(recipe(), key);
      row.classList.toggle(
        "is-changed",
        own !== undefined && !["title", "seed", "preset", "format"].includes(key),
      );
      if (!isBeingTypedIn(input)) show(own ?? valueAt(preset, key));
    }
  }

  /** Puts the messages that quote the title or its second line beside those fields. @param {string[]} messages */
  remark(messages) {
    for (const { key, problem } of this.#fields.filter((it) => ["title", "map.subtitle"].includes(it.key))) {
      const remarks = remarksOn(valueAt(recipe(), key) ?? "", messages);
      if (remarks.length > 0) Object.assign(problem, { textContent: remarks.join(" "), hidden: false });
    }
  }

  /** Puts a message beside the control that it names. Tells whether that is a main one, which is easily seen. @param {string} message */
  blame(message) {
    // What follows a semicolon is advice, which may name a key that is not at fault.
    const words = message.split(";")[0].split(/[\s,:]+/);
    const named = this.#fields.filter(({ key }) => {
      const file = this.files.includes(key) && valueAt(recipe(), key);
      return file
        ? message.includes(file)
        : words.includes(key) && (key.includes(".") || message.startsWith(key));
    });
    const [culprit] = named.toSorted((a, b) => message.indexOf(a.key) - message.indexOf(b.key));
    for (const field of this.#fields) {
      field.problem.hidden = field !== culprit;
      field.problem.textContent = field === culprit ? inPlainWords(message) : "";
      field.input.ariaInvalid = String(field === culprit);
    }
    for (
      let fold = culprit?.row.closest("details");
      fold;
      fold = fold.parentElement?.closest("details") ?? null
    )
      fold.open = true;
    culprit?.problem.scrollIntoView({ block: "nearest" });
    return culprit !== undefined && culprit.key in MAIN;
  }
}
