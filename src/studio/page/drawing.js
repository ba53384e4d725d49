// Keeps the picture up to date: a draft at once, and the full one when the user pauses.

import { call, pictureOf, watched } from "./api.js";
import { byId, worded } from "./dom.js";
import { LAND_EDITS, PLACE_EDITS } from "./keeping.js";
import { mapId, recipe } from "./store.js";

/** @import { Picture } from "./api.js" */

/** Before the full picture is asked for: after a draft, and after a change that needs none. */
const PAUSE_MS = { land: 220, looks: 40 };
/** The keys that change how the land is shown, but not the land. */
const LOOKS = ["map", "title", "names", "places", "settlement", "label", ...PLACE_EDITS];

export class Drawing {
  view = "map";
  /** How many times the usual pixels the zoom calls for. */
  detail = 1;
  /** Whether the picture in view is a full map. */
  isLabelled = false;
  #drafted = "";
  /** The map and the edits to its land, as the last draft had them. */
  #edited = "";
  #isDrafting = false;
  #timer = 0;
  #full = new AbortController();

  /**
   * @param {(picture: Picture, use: "replace" | "preview" | "full") => void} show A preview is a draft that may leave the map in view.
   * @param {(error: unknown) => void} fail
   */
  constructor(show, fail) {
    this.show = show;
    this.fail = fail;
  }

  #land() {
    return JSON.stringify([
      Object.entries(recipe()).filter(([key]) => !LOOKS.includes(key)),
      this.view === "uneroded",
    ]);
  }

  async refresh() {
    this.#full.abort();
    clearTimeout(this.#timer);
    this.report("drawing");
    // A draft under way is nearly done, so it is shown, and the next takes in every change since.
    if (this.#isDrafting) return;
    this.#isDrafting = true;
    let [isSound, pause] = [true, PAUSE_MS.looks];
    while (this.#drafted !== this.#land()) {
      const edited = JSON.stringify([mapId(), LAND_EDITS.map((list) => recipe()[list])]);
      const use = edited === this.#edited ? "preview" : "replace";
      [this.#drafted, this.#edited, pause] = [this.#land(), edited, PAUSE_MS.land];
      try {
        // Beside the map, natural colours show best what a setting does.
        const view = use === "preview" && this.view === "map" && this.isLabelled ? "relief" : this.view;
        const order = { recipe: recipe(), view, quality: "draft" };
        this.show(await pictureOf(await call("picture", order)), use);
        isSound = true;
      } catch (error) {
        isSound = false;
        if (this.#drafted === this.#land()) this.#stop(error);
      }
    }
    this.#isDrafting = false;
    if (isSound) this.#timer = setTimeout(() => this.#sharpen(), pause);
    else this.#drafted = "";
  }

  async #sharpen() {
    const { signal } = (this.#full = new AbortController());
    const order = { recipe: recipe(), view: this.view, quality: "full", detail: this.detail };
    try {
      const picture = await pictureOf(
        await watched("picture", order, (stage, done) => this.report(stage, done), signal),
      );
      if (signal.aborted) return;
      this.report("");
      this.show(picture, "full");
    } catch (error) {
      if (!signal.aborted) this.#stop(error);
    }
  }

  /** @param {unknown} error */
  #stop(error) {
    this.report("");
    this.fail(error);
  }

  /**
   * @param {string} stage Empty when all is done.
   * @param {number} [done]
   */
  report(stage, done = 0) {
    byId("status").classList.toggle("is-busy", stage !== "");
    byId("map").ariaBusy = String(stage !== "");
    byId("stage").textContent = worded(stage);
    if (done > 0) byId("progress").setAttribute("value", String(done));
    else byId("progress").removeAttribute("value");
  }
}
